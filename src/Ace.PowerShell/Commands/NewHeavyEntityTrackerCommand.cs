using System.Globalization;
using System.Management.Automation;
using Ace.Entities;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>Makes an empty tracker.</summary>
[Cmdlet(VerbsCommon.New, "HeavyEntityTracker")]
[OutputType(typeof(EntityTracker))]
public sealed class NewHeavyEntityTrackerCommand : PSCmdlet, ITrackerParameters
{
    [Parameter]
    public double? MinFraction { get; set; }

    [Parameter]
    public double Epsilon { get; set; } = TrackerOptions.DefaultEpsilon;

    [Parameter]
    public double Delta { get; set; } = TrackerOptions.DefaultDelta;

    [Parameter]
    public EntityMetric Metric { get; set; }

    [Parameter]
    [ValidateNotNull]
    public ScriptBlock? Distance { get; set; }

    [Parameter]
    public double? Radius { get; set; }

    [Parameter]
    public double? MinRadius { get; set; }

    [Parameter]
    public double? MaxRadius { get; set; }

    [Parameter]
    [HalfLife]
    public HalfLife? HalfLife { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? TimeProperty { get; set; }

    [Parameter]
    public long Seed { get; set; }

    [Parameter]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    public string[] Property { get; set; } = [];

    [Parameter]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    public string[] ExcludeProperty { get; set; } = [];

    [Parameter]
    [ValidateNotNull]
    public CultureInfo? Culture { get; set; }

    [Parameter]
    [ValidateNotNull]
    public EntityTracker? Like { get; set; }

    protected override void EndProcessing() => WriteObject(this.CheckSettings(() =>
    {
        this.RefuseBeside(nameof(Like));
        return Like?.CreateTwin() ?? ((ITrackerParameters)this).NewTracker();
    }));
}
