using System.Management.Automation;
using Ace.Detection;

namespace Ace.PowerShell.Commands;

/// <summary>Makes a differentially private copy of a detector.</summary>
[Cmdlet(VerbsSecurity.Protect, "AceDetector")]
[OutputType(typeof(Detector))]
public sealed class ProtectAceDetectorCommand : PSCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public Detector Detector { get; set; } = null!;

    [Parameter(Position = 1)]
    public double Epsilon { get; set; } = 1;

    [Parameter]
    public double Delta { get; set; }

    protected override void ProcessRecord()
    {
        Detector copy = this.CheckSettings(() => Detector.Protect(new(Epsilon, Delta)));
        if (!copy.HasThresholds)
        {
            WriteWarning("The copy has no thresholds, because those learned from the private records would leak. It gives Score and Estimate, and verdicts with -Alpha. "
                + "Its list of fields was chosen from those records, and has no noise. To avoid both, protect a twin (New-AceDetector -Like) of a detector that learned public data.");
        }

        WriteObject(copy);
    }
}
