using System.Management.Automation;
using Ace.PowerShell.Reading;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>Makes a detector forget records that it learned.</summary>
[Cmdlet(VerbsCommon.Remove, "AcePoint", DefaultParameterSetName = ObjectSet)]
[OutputType(typeof(PSObject))]
public sealed class RemoveAcePointCommand : DetectorCommand
{
    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected override bool ChoosesFields => false;

    protected override void BeginProcessing()
    {
        this.CheckSettings(Detector.RequireRemover);
        base.BeginProcessing();
    }

    private protected override void Use(LogRecord record, PSObject? piped)
    {
        Detector.Remove(record);
        if (PassThru)
        {
            WriteObject(RecordObjects.Behind(record, piped));
        }
    }
}
