using System.Management.Automation;
using Ace.PowerShell.Reading;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>Teaches a detector what is normal.</summary>
[Cmdlet(VerbsCommon.Add, "AcePoint", DefaultParameterSetName = ObjectSet)]
[OutputType(typeof(PSObject))]
public sealed class AddAcePointCommand : DetectorCommand
{
    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected override bool ChoosesFields => true;

    protected override void BeginProcessing()
    {
        this.CheckSettings(Detector.RequireLearner);
        base.BeginProcessing();
    }

    private protected override void Use(LogRecord record, PSObject? piped)
    {
        Detector.Add(record);
        if (PassThru)
        {
            WriteObject(RecordObjects.Behind(record, piped));
        }
    }
}
