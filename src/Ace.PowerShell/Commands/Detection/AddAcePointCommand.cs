using System.Management.Automation;
using Ace.PowerShell.Reading;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>Teaches a detector what is normal.</summary>
[Cmdlet(VerbsCommon.Add, "AcePoint", DefaultParameterSetName = ObjectSet)]
[OutputType(typeof(PSObject))]
public sealed class AddAcePointCommand : DetectorCommand
{
    // A question to the detector, as from a later command in the pipeline, ends what ExpectMany began.
    private const int LongRun = 1024;

    private long _added;

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected override bool ChoosesFields => true;

    protected override void BeginProcessing()
    {
        this.CheckSettings(Detector.RequireLearner);
        base.BeginProcessing();
    }

    private protected override void Release()
    {
        if (_added >= LongRun)
        {
            Detector.CatchUp();
        }
    }

    private protected override void Use(LogRecord record, PSObject? piped)
    {
        Detector.Add(record);
        _added++;
        if (_added % LongRun == 0)
        {
            Detector.ExpectMany();
        }

        if (PassThru)
        {
            WriteObject(RecordObjects.Behind(record, piped));
        }
    }
}
