using System.Management.Automation;
using Ace.Classification;

namespace Ace.PowerShell.Commands;

/// <summary>Learns to label records as these are labelled.</summary>
[Cmdlet(VerbsCommon.New, "SketchClassifier", DefaultParameterSetName = ObjectSet)]
[OutputType(typeof(Classifier))]
public sealed class NewSketchClassifierCommand : WholeInputCommand
{
    private TensorSketch _sketch = null!;

    [Parameter(Mandatory = true)]
    public string Label { get; set; } = "";

    [Parameter]
    public int Degree { get; set; } = TensorSketch.DefaultDegree;

    [Parameter]
    public double Offset { get; set; } = TensorSketch.DefaultOffset;

    [Parameter]
    public int Size { get; set; } = TensorSketch.DefaultSize;

    [Parameter]
    public long Seed { get; set; }

    private protected override string[] ContextFields => [Label];

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        _sketch = this.CheckSettings(() => new TensorSketch(Degree, Offset, Size, Seed));
    }

    protected override void EndProcessing()
    {
        Classifier classifier = this.CheckSettings(() => Classifier.Train(AllRecords(), Label, _sketch, new(Property, [.. ExcludeProperty, Label]), Culture, Refuse, Cancellation));
        Reporter.Finish();
        Array.ForEach([.. classifier.Schema.Warnings], WriteWarning);
        WriteObject(classifier);
    }
}
