using System.Management.Automation;
using Ace.Common;
using Ace.Entities;
using Ace.PowerShell.Reading;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>Says which of a tracker's entities each record belongs to, or that it is noise.</summary>
[Cmdlet(VerbsDiagnostic.Test, "HeavyEntity", DefaultParameterSetName = ObjectSet)]
[OutputType(typeof(HeavyEntityMatch), typeof(bool))]
public sealed class TestHeavyEntityCommand : TrackerCommand
{
    private IReadOnlyList<Entity> _entities = [];
    private Dictionary<Entity, HeavyEntity> _results = [];

    [Parameter(Mandatory = true, Position = 0)]
    public EntityTracker Tracker { get; set; } = null!;

    [Parameter(Mandatory = true, Position = 1, ParameterSetName = PathSet)]
    [SupportsWildcards]
    public override string[] Path { get; set; } = [];

    [Parameter]
    public double? MinFraction { get; set; }

    [Parameter]
    public SwitchParameter NoiseOnly { get; set; }

    [Parameter]
    public SwitchParameter Quiet { get; set; }

    private protected override bool ChoosesFields => false;

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        _entities = this.CheckSettings(() => Tracker.Find(new() { MinFraction = MinFraction }));
        _results = _entities.ToDictionary(entity => entity, entity => new HeavyEntity(entity));
        if (_entities.Count == 0)
        {
            WriteWarning(
                $"The tracker has no entities among its {Wording.Count(Tracker.PointCount)} records, "
                    + "so every record is noise. Fill it first with Add-HeavyEntityPoint."
            );
        }
    }

    private protected override EntityTracker GetTracker() => Tracker;

    private protected override void UseWithSource(LogRecord record, PSObject? source)
    {
        (Entity? entity, double? distance) = Entity.Nearest(_entities, record, source);
        if (entity is not null && NoiseOnly)
        {
            return;
        }

        if (Quiet)
        {
            WriteObject(entity is not null);
            return;
        }

        HeavyEntity? match = entity is null ? null : _results[entity];
        WriteObject(new HeavyEntityMatch(match, distance, record.Index, RecordObjects.Behind(record, source)));
    }
}
