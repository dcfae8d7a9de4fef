using System.Management.Automation;
using Ace.Entities;
using Ace.PowerShell.Reading;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>Gives records to a tracker to count.</summary>
[Cmdlet(VerbsCommon.Add, "HeavyEntityPoint", DefaultParameterSetName = ObjectSet)]
[OutputType(typeof(PSObject))]
public sealed class AddHeavyEntityPointCommand : TrackerCommand
{
    [Parameter(Mandatory = true, Position = 0)]
    public EntityTracker Tracker { get; set; } = null!;

    [Parameter(Mandatory = true, Position = 1, ParameterSetName = PathSet)]
    [SupportsWildcards]
    public override string[] Path { get; set; } = [];

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected override EntityTracker GetTracker() => Tracker;

    private protected override void UseWithSource(LogRecord record, PSObject? source)
    {
        base.UseWithSource(record, source);
        if (PassThru)
        {
            WriteObject(RecordObjects.Behind(record, source));
        }
    }
}
