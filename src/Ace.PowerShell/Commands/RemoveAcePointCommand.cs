using System.Management.Automation;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>Makes a detector forget records that it learned.</summary>
[Cmdlet(VerbsCommon.Remove, "AcePoint")]
[OutputType(typeof(PSObject))]
public sealed class RemoveAcePointCommand : DetectorCommand
{
    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected override bool Learns => false;

    private protected override void Take(LogRecord record, PSObject? input, long index)
    {
        Detector.Remove(record);
        if (PassThru)
        {
            WriteObject(input);
        }
    }
}
