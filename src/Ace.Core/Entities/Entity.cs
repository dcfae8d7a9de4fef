using Ace.Common;
using Ace.Records;

namespace Ace.Entities;

/// <summary>Something that keeps happening: a real record, and how many others lie near it.</summary>
public sealed class Entity
{
    private const double MinOccurrences = 2;

    // The paper's own ratio, 0.65 to 0.5. Twice the radius would merge distinct entities in many dimensions.
    private const double SeparationInRadii = 1.3;

    private Entity(HopSamples samples, Site site, int rung, double reach)
    {
        (Space, Point, Radius, Reach, IsLowerBound) = (
            samples.Space,
            site.Point,
            samples.Space.Radii[rung],
            reach,
            !samples.IsEstimated
        );
        (Fraction, Occurrences) = (
            Math.Min(1, site.Within(rung) / samples.Total),
            (long)Math.Min(1e18, site.Within(rung) + 1e-6)
        );
    }

    /// <summary>One of the records.</summary>
    public LogRecord Representative => Point.Record;

    /// <summary>Its text, with <c>&lt;*&gt;</c> for what varies. Null for numbers alone.</summary>
    public string? Pattern { get; private set; }

    /// <summary>The share of all records that were counted within <see cref="Radius"/> of the representative; by weight, under a half-life.</summary>
    public double Fraction { get; }

    /// <summary>Their number, or their weight.</summary>
    public long Occurrences { get; }

    /// <summary>The radius.</summary>
    public double Radius { get; }

    /// <summary>The true share and number are at least these. False after a merge that had to estimate.</summary>
    public bool IsLowerBound { get; }

    internal MetricSpace Space { get; }

    internal Point Point { get; }

    /// <summary>Whatever is this near is the same entity.</summary>
    internal double Reach { get; }

    /// <summary>The paper's query, with its two ways of removing duplicates: section 2.5 for one radius, and theorem 2.4 for a ladder.</summary>
    internal static List<Entity> Find(HopSamples samples, EntityQuery query)
    {
        (MetricSpace space, Site[] sites) = (samples.Space, samples.Sites);
        int? only = query.RungIn(space);
        double fraction = query.MinFraction ?? (query.Top is null || only is null ? space.Options.MinFraction : 0);
        double least =
            Math.Max(Math.Min(MinOccurrences, samples.Total), (1 - space.Options.Epsilon) * fraction * samples.Total)
            - 1e-9;
        IEnumerable<Entity> dense =
            from site in samples.Total > 0 ? sites : []
            let rung = only
                ?? Enumerable.Range(0, space.Radii.Length).FirstOrDefault(rung => site.Within(rung) >= least)
            where site.Within(rung) >= least
            orderby rung, site.Within(rung) descending, site.Counts[0] descending, site.Point.Words.Sum(words =>
                words.Length
            )
            select new Entity(
                samples,
                site,
                rung,
                query.Separation ?? (only is null ? space.Radii[rung] : SeparationInRadii * space.Radii[rung])
            );
        bool ballsMustNotMeet = only is null && query.Separation is null;
        List<Entity> kept = [];
        foreach (Entity entity in dense.TakeWhile(_ => kept.Count != query.Top))
        {
            if (
                !kept.Exists(other =>
                    space.Distance(entity.Point, other.Point)
                    <= MetricSpace.Tolerance * (other.Reach + (ballsMustNotMeet ? entity.Reach : 0))
                )
            )
            {
                Point[] near =
                    space.IsVector || space.Parts.Length == 0
                        ? []
                        :
                        [
                            .. sites
                                .Select(site => site.Point)
                                .Where(point =>
                                    space.Distance(entity.Point, point) <= MetricSpace.Tolerance * entity.Radius
                                ),
                        ];
                entity.Pattern = space.PatternOf(entity.Point, near);
                kept.Add(entity);
            }
        }

        return kept;
    }

    /// <summary>The nearest of these entities that the record belongs to, or null if it is noise.</summary>
    /// <exception cref="RecordException">The record cannot be measured.</exception>
    internal static (Entity? Entity, double? Distance) Nearest(
        IReadOnlyList<Entity> entities,
        LogRecord record,
        object? source
    )
    {
        (Entity? Entity, double? Distance) nearest = default;
        Point? point = null;
        for (int i = 0; i < entities.Count && nearest.Distance != 0; i++)
        {
            Entity entity = entities[i];
            point =
                i > 0 && ReferenceEquals(entity.Space, entities[i - 1].Space)
                    ? point!
                    : entity.Space.PointOf(record, source);
            double distance = entity.Space.Distance(entity.Point, point);
            nearest =
                distance <= MetricSpace.Tolerance * Math.Max(entity.Reach, entity.Radius)
                && !(distance >= nearest.Distance)
                    ? (entity, distance)
                    : nearest;
        }

        return nearest;
    }
}

/// <summary>What to ask of a tracker. The default gives every entity with the tracker's own least fraction.</summary>
public readonly record struct EntityQuery
{
    /// <summary>The least share. Below the tracker's own, entities may be missed.</summary>
    public double? MinFraction { get; init; }

    /// <summary>On a ladder: use the greatest radius up to this for every entity, in place of each one's least.</summary>
    public double? Radius { get; init; }

    /// <summary>Entities this near a denser one are duplicates of it.</summary>
    public double? Separation { get; init; }

    /// <summary>Give this many of the densest. With one radius and no <see cref="MinFraction"/>, they may be of any share.</summary>
    public int? Top { get; init; }

    internal EntityQuery Validated() =>
        MinFraction is not (null or (> 0 and <= 1)) || Separation is < 0 or double.NaN || Top < 1
            ? throw new ArgumentException(
                "MinFraction must be above 0 and at most 1, Separation 0 or more, and Top 1 or more."
            )
            : this;

    /// <summary>Null where each entity takes its own.</summary>
    internal int? RungIn(MetricSpace space)
    {
        if (Radius is not { } radius)
        {
            return space.Radii.Length == 1 ? 0 : null;
        }

        return radius * MetricSpace.Tolerance >= space.Radii[0] && radius <= space.Radii[^1] * MetricSpace.Tolerance
            ? Array.FindLastIndex(space.Radii, rung => rung <= radius * MetricSpace.Tolerance)
            : throw new ArgumentException(
                $"The tracker has counted within {string.Join(" to ", new[] { space.Radii[0], space.Radii[^1] }.Distinct().Select(end => Wording.Number(end)))} only. For other radii, make it with -MinRadius and -MaxRadius."
            );
    }
}
