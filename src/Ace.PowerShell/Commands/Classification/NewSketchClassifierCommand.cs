using System.Management.Automation;
using Ace.Classification;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>Learns to label records as these are labelled.</summary>
[Cmdlet(VerbsCommon.New, "SketchClassifier", DefaultParameterSetName = ObjectSet)]
[OutputType(typeof(Classifier))]
public sealed partial class NewSketchClassifierCommand : WholeInputCommand
{
    // Making this share of a blind guess's errors, or more, is within the hold-out's noise of having learned nothing.
    private const double UselessErrors = 0.8;

    private TensorSketch _sketch = null!;

    [Parameter(Mandatory = true)]
    public string Label { get; set; } = "";

    private protected override string[] ContextFields => [Label];

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        _sketch = this.CheckSettings(() => new TensorSketch(Degree, Offset, Size, Seed));
    }

    protected override void EndProcessing()
    {
        Classifier classifier = this.CheckSettings(() =>
            Classifier.Train(AllRecords(), Label, _sketch, FieldsBesideLabel(), Culture, Refuse, Cancellation)
        );
        Reporter.Finish();
        WriteWarnings(classifier.Schema.Warnings);
        WarnIfUseless(classifier);
        WriteObject(classifier);
    }

    private FieldSelection FieldsBesideLabel()
    {
        string[] included =
            Property.Length > 1 ? [.. Property.Except([Label], StringComparer.OrdinalIgnoreCase)] : Property;
        return new(included, [.. ExcludeProperty, Label]);
    }

    private void WarnIfUseless(Classifier classifier)
    {
        if (classifier.Accuracy is { } accuracy && 1 - accuracy >= UselessErrors * (1 - classifier.BaselineAccuracy))
        {
            WriteWarning(
                FormattableString.Invariant($"The classifier is right for {accuracy:0%} of held-out records, ")
                    + "and always giving the commonest label "
                    + FormattableString.Invariant($"would be right for {classifier.BaselineAccuracy:0%}. ")
                    + "See its Fields for those that were left out, and name the ones that matter in -Property."
            );
        }
    }
}
