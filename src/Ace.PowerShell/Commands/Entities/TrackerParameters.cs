using System.Management.Automation;
using Ace.Entities;
using Ace.Records;

namespace Ace.PowerShell.Commands;

// A tracker's settings. The build gives FindHeavyEntityCommand the same: see Ace.PowerShell.csproj.
public sealed partial class NewHeavyEntityTrackerCommand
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
}
