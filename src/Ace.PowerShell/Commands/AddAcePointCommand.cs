using System.Management.Automation;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>Teaches a detector what is normal.</summary>
[Cmdlet(VerbsCommon.Add, "AcePoint")]
[OutputType(typeof(PSObject))]
public sealed class AddAcePointCommand : DetectorCommand
{
    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected override bool Learns => true;

    private protected override void Take(LogRecord record, PSObject? input, long index)
    {
        Detector.Add(record);
        if (PassThru)
        {
            WriteObject(input);
        }
    }
}
