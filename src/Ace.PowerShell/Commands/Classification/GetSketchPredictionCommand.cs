using System.Globalization;
using System.Management.Automation;
using Ace.Classification;
using Ace.PowerShell.Reading;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>Labels each record.</summary>
[Cmdlet(VerbsCommon.Get, "SketchPrediction", DefaultParameterSetName = ObjectSet)]
[OutputType(typeof(SketchPrediction))]
public sealed class GetSketchPredictionCommand : EachRecordCommand
{
    private readonly HashSet<Field> _warned = [];
    private ObjectReader? _reader;

    [Parameter(Mandatory = true, Position = 0)]
    public Classifier Classifier { get; set; } = null!;

    [Parameter(Mandatory = true, Position = 1, ParameterSetName = PathSet)]
    [SupportsWildcards]
    public override string[] Path { get; set; } = [];

    private protected override CultureInfo? ModelCulture => Classifier.Schema.Culture;

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        RequireLearnedFields(Classifier.Schema.Columns.Select(field => field.Name), Selection);
    }

    private protected override LogRecord Read(PSObject? piped)
    {
        _reader ??= new(Selection, Notation);
        return _reader.Read(piped, Classifier.Schema);
    }

    private protected override void Use(LogRecord record, PSObject? piped)
    {
        PSObject? input = RecordObjects.Behind(record, piped);
        SketchPrediction prediction = new(Classifier.Predict(record), record.Index, input);
        foreach (Field field in Classifier.NovelGaps(record).Where(_warned.Add))
        {
            WriteWarning(
                $"Record {record.Index} has no '{field}', which every learned record had. "
                    + "Such records are labelled by their other fields, "
                    + "so their labels may be wrong whatever the score."
            );
        }

        WriteObject(prediction);
    }
}
