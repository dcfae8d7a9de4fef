using System.Management.Automation;
using Ace.Common;
using Ace.Entities;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>Gives what keeps happening in its input, or in what a tracker has counted, densest first.</summary>
[Cmdlet(VerbsCommon.Find, "HeavyEntity", DefaultParameterSetName = ObjectSet)]
[OutputType(typeof(HeavyEntity))]
public sealed partial class FindHeavyEntityCommand : TrackerCommand, ITrackerParameters
{
    private const string TrackerSet = "Tracker";

    private EntityQuery _query;

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = PathSet)]
    [SupportsWildcards]
    public override string[] Path { get; set; } = [];

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = TrackerSet)]
    public EntityTracker? Tracker { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int? Top { get; set; }

    [Parameter]
    public double? Separation { get; set; }

    protected override void EndProcessing()
    {
        base.EndProcessing();
        IReadOnlyList<Entity> entities = this.CheckSettings(() => Target.Find(_query));
        WriteNotices();
        string choice = DescribeDistance();
        WriteVerbose(
            $"{Wording.Count(Target.PointCount)} records; {choice}; {Wording.Count(Target.SampleCount)} samples"
        );
        if (entities.Count == 0 && Target.PointCount > 0)
        {
            WriteWarning(
                $"Nothing recurs often enough by {choice}. "
                    + "Try fewer fields with -Property, a larger -Radius, or a smaller -MinFraction."
            );
        }

        WriteObject(entities.Select(entity => new HeavyEntity(entity)), enumerateCollection: true);
    }

    private protected override EntityTracker GetTracker()
    {
        _query = new EntityQuery
        {
            MinFraction = MinFraction,
            Radius = Radius,
            Separation = Separation,
            Top = Top,
        }.Validated();
        this.RefuseBeside(nameof(Tracker), nameof(MinFraction), nameof(Radius), nameof(Separation), nameof(Top));
        if (MinFraction < Tracker?.Options.MinFraction)
        {
            WriteWarning(
                $"The tracker was made for shares of {Wording.Number(Tracker.Options.MinFraction)} and up, "
                    + "so smaller entities may be missed."
            );
        }

        return Tracker ?? ((ITrackerParameters)this).NewTracker();
    }

    private string DescribeDistance()
    {
        IEnumerable<double> endRadii = Target.Radii.Take(1).Union(Target.Radii.TakeLast(1));
        string range = string.Join(" to ", endRadii.Select(radius => Wording.Number(radius)));
        return $"{Target.Metric} distance on {Wording.Names(Target.Fields)}, within {range}";
    }
}
