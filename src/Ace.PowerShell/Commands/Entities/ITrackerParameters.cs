using System.Globalization;
using System.Management.Automation;
using Ace.Entities;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>The parameters of every command that makes a tracker.</summary>
internal interface ITrackerParameters
{
    double? MinFraction { get; }

    double Epsilon { get; }

    double Delta { get; }

    EntityMetric Metric { get; }

    ScriptBlock? Distance { get; }

    double? Radius { get; }

    double? MinRadius { get; }

    double? MaxRadius { get; }

    HalfLife? HalfLife { get; }

    string? TimeProperty { get; }

    long Seed { get; }

    string[] Property { get; }

    string[] ExcludeProperty { get; }

    CultureInfo? Culture { get; }

    /// <exception cref="ArgumentException">A setting is impossible.</exception>
    EntityTracker NewTracker() =>
        new(
            new()
            {
                MinFraction = MinFraction ?? TrackerOptions.DefaultMinFraction,
                Epsilon = Epsilon,
                Delta = Delta,
                Metric = Distance is not null && Metric == EntityMetric.Auto ? EntityMetric.Custom : Metric,
                Distance = Distance is null ? null : new ScriptDistance(Distance).Measure,
                Radius = Radius,
                MinRadius = MinRadius,
                MaxRadius = MaxRadius,
                HalfLife = HalfLife,
                TimeProperty = TimeProperty,
                Seed = Seed,
                IncludeFields = Property,
                ExcludeFields = ExcludeProperty,
                Culture = Culture,
            }
        );
}
