using System.Management.Automation;
using Ace.Classification;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>Labels each record.</summary>
[Cmdlet(VerbsCommon.Get, "SketchPrediction", DefaultParameterSetName = ObjectSet)]
[OutputType(typeof(SketchPrediction))]
public sealed class GetSketchPredictionCommand : EachRecordCommand
{
    private readonly HashSet<Field> _warned = [];

    [Parameter(Mandatory = true, Position = 0)]
    public Classifier Classifier { get; set; } = null!;

    [Parameter(Mandatory = true, Position = 1, ParameterSetName = PathSet)]
    [SupportsWildcards]
    public override string[] Path { get; set; } = [];

    private protected override Schema Schema => Classifier.Schema;

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        if (
            Schema.Columns.Select(field => field.Name).Where(name => !Selection.Includes(name)).ToArray() is
            { Length: > 0 } lost
        )
        {
            ThrowTerminatingError(Errors.LearnedFieldLeftOut(lost));
        }
    }

    private protected override object ResultFor(LogRecord record, PSObject? input)
    {
        SketchPrediction prediction = new(Classifier.Predict(record), record.Index, input);
        foreach (Field field in Classifier.NovelGaps(record).Where(_warned.Add))
        {
            WriteWarning(
                $"Record {record.Index} has no '{field}', which every learned record had. Such records are labelled by their other fields, so their labels may be wrong whatever the score."
            );
        }

        return prediction;
    }
}
