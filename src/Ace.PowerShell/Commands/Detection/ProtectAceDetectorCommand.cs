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
        WriteWarning(Disclosure.Of(copy.SettledSpace!));

        WriteObject(copy);
    }
}
