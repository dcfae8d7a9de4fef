using System.Management.Automation;
using Ace.PowerShell.Reading;
using Ace.Records;
using Ace.Similarity;
using Ace.Storage;

namespace Ace.PowerShell.Commands;

/// <summary>Estimates how alike two sketched sets are.</summary>
[Cmdlet(VerbsData.Compare, "OddSketch")]
[OutputType(typeof(SketchComparison))]
public sealed class CompareOddSketchCommand : PSCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    public PSObject ReferenceSketch { get; set; } = null!;

    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true)]
    public PSObject DifferenceSketch { get; set; } = null!;

    private OddSketch Reference => field ??= this.CheckSettings(() => ToSketch(ReferenceSketch));

    protected override void ProcessRecord()
    {
        OddSketch reference = Reference;
        try
        {
            WriteObject(reference.Compare(ToSketch(DifferenceSketch)));
        }
        catch (ModelException fault)
        {
            // Among piped sketches one bad one costs only itself.
            Action<ErrorRecord> report = MyInvocation.ExpectingInput ? WriteError : ThrowTerminatingError;
            report(Errors.Refused(fault, null));
        }
    }

    /// <summary>Takes a sketch, its text, or a record that holds either.</summary>
    private static OddSketch ToSketch(PSObject given)
    {
        if (given.BaseObject is OddSketch sketch)
        {
            return sketch;
        }

        LogRecord record = new ObjectReader(FieldSelection.All, null).Read(given);
        return OddSketch.Parse(RecordSets.SketchIn(record, FieldSelection.All) ?? $"{given}");
    }
}
