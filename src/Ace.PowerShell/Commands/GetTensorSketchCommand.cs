using System.Management.Automation;
using Ace.Classification;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>Maps each record to features whose inner products are a polynomial kernel's.</summary>
[Cmdlet(VerbsCommon.Get, "TensorSketch", DefaultParameterSetName = ObjectSet)]
[OutputType(typeof(TensorFeatures))]
public sealed class GetTensorSketchCommand : EachRecordCommand
{
    private TensorSketch _sketch = null!;

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = PathSet)]
    [SupportsWildcards]
    public override string[] Path { get; set; } = [];

    [Parameter]
    public int Degree { get; set; } = TensorSketch.DefaultDegree;

    [Parameter]
    public double Offset { get; set; } = TensorSketch.DefaultOffset;

    [Parameter]
    public int Size { get; set; } = TensorSketch.DefaultSize;

    [Parameter]
    public long Seed { get; set; }

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        _sketch = this.CheckSettings(() => new TensorSketch(Degree, Offset, Size, Seed));
    }

    private protected override object ResultFor(LogRecord record, PSObject? input) =>
        _sketch.Of(RecordVectors.AsGiven(record, Selection), null) is var features && Array.TrueForAll(features, double.IsFinite)
            ? new TensorFeatures(features, input)
            : throw new RecordException(RecordFault.InvalidValue, $"Its numbers are too large to raise to the power {Degree}. Scale them down.");
}
