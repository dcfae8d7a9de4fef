using System.Management.Automation;
using Ace.Classification;
using Ace.PowerShell.Reading;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>Maps each record to features whose inner products are a polynomial kernel's.</summary>
[Cmdlet(VerbsCommon.Get, "TensorSketch", DefaultParameterSetName = ObjectSet)]
[OutputType(typeof(TensorFeatures))]
public sealed partial class GetTensorSketchCommand : EachRecordCommand
{
    private TensorSketch _sketch = null!;
    private ObjectReader? _reader;
    private bool _hasWarned;

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = PathSet)]
    [SupportsWildcards]
    public override string[] Path { get; set; } = [];

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        _sketch = this.CheckSettings(() => new TensorSketch(Degree, Offset, Size, Seed));
    }

    private protected override LogRecord Read(PSObject? piped)
    {
        _reader ??= new(Selection, Notation);
        return _reader.Read(piped);
    }

    private protected override void Use(LogRecord record, PSObject? piped)
    {
        Coordinate[] vector = RecordVectors.AsGiven(record, Selection);
        if (vector.Length == 0 && !_hasWarned)
        {
            _hasWarned = true;
            WriteWarning(
                $"Record {record.Index} has no values to sketch, so its features are those of any empty record. "
                    + "Check -Property and -ExcludeProperty."
            );
        }

        double[] features = _sketch.Of(vector, null);
        if (!Array.TrueForAll(features, double.IsFinite))
        {
            throw new RecordException(
                RecordFault.InvalidValue,
                $"Its numbers are too large to raise to the power {Degree}. Scale them down."
            );
        }

        WriteObject(new TensorFeatures(features, RecordObjects.Behind(record, piped)));
    }
}
