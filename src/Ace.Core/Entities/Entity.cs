using Ace.Common;
using Ace.Records;

namespace Ace.Entities;

/// <summary>Something that keeps happening: a real record, and how many others lie near it.</summary>
public sealed class Entity
{
    private const double MinOccurrences = 2;

    // The paper's own ratio, 0.65 to 0.5. Twice the radius would merge distinct entities in many dimensions.
    private const double SeparationInRadii = 1.3;

    // Rare wordings of an established template, which turned out to have its pattern.
    private readonly List<Point> _variants = [];

    private Entity(HopSamples samples, Site site, int rung, double reach)
    {
        Space = samples.Space;
        Point = site.Point;
        Radius = samples.Space.Radii[rung];
        Reach = reach;
        IsLowerBound = !samples.IsEstimated;
        Fraction = Math.Min(1, site.Within(rung) / samples.Total);
        Occurrences = (long)Math.Min(1e18, site.Within(rung) + 1e-6);
    }

    /// <summary>One of the records.</summary>
    public LogRecord Representative => Point.Record;

    /// <summary>Its text, with <c>&lt;*&gt;</c> for what varies. Null for numbers alone.</summary>
    public string? Pattern { get; private set; }

    /// <summary>
    /// The share of all records that were counted within <see cref="Radius"/> of the representative; by weight, under a
    /// half-life.
    /// </summary>
    public double Fraction { get; private set; }

    /// <summary>Their number, or their weight.</summary>
    public long Occurrences { get; private set; }

    /// <summary>The radius.</summary>
    public double Radius { get; }

    /// <summary>The true share and number are at least these. False after a merge that had to estimate.</summary>
    public bool IsLowerBound { get; }

    internal MetricSpace Space { get; }

    internal Point Point { get; }

    /// <summary>Whatever is this near is the same entity.</summary>
    internal double Reach { get; }

    /// <summary>
    /// The paper's query, with its two ways of removing duplicates: section 2.5 for one radius, and theorem 2.4 for a
    /// ladder.
    /// </summary>
    internal static List<Entity> Find(HopSamples samples, EntityQuery query)
    {
        MetricSpace space = samples.Space;
        Site[] sites = samples.Sites;
        int? onlyRung = query.RungIn(space);
        List<Entity> kept = [];
        if (samples.Total <= 0)
        {
            return kept;
        }

        double least = LeastWeight(samples, query, hasOneRadius: onlyRung is not null);
        double reachInRadii = onlyRung is null ? 1 : SeparationInRadii;
        IEnumerable<Entity> dense =
            from site in sites
            let rung = onlyRung ?? FirstDenseRung(site)
            where site.Within(rung) >= least
            orderby rung, site.Within(rung) descending, site.Counts[0] descending, WordCount(site.Point)
            select new Entity(samples, site, rung, query.Separation ?? (reachInRadii * space.Radii[rung]));
        bool ballsMustNotMeet = onlyRung is null && query.Separation is null;
        foreach (Entity entity in dense.TakeWhile(_ => kept.Count != query.Top))
        {
            double ownReach = ballsMustNotMeet ? entity.Reach : 0;
            if (
                !kept.Exists(denser =>
                    denser.DistanceTo(entity.Point) <= MetricSpace.Tolerance * (denser.Reach + ownReach)
                )
            )
            {
                entity.Pattern = entity.PatternAmong(sites);
                if (kept.Find(entity.IsVariantOf) is { } usual)
                {
                    usual.Absorb(entity);
                }
                else
                {
                    kept.Add(entity);
                }
            }
        }

        return kept.Exists(entity => entity._variants.Count > 0)
            ? [.. kept.OrderByDescending(entity => entity.Fraction)]
            : kept;

        int FirstDenseRung(Site site) =>
            Enumerable.Range(0, space.Radii.Length).FirstOrDefault(rung => site.Within(rung) >= least);

        static int WordCount(Point point) => point.Words.Sum(words => words.Length);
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
            if (point is null || !ReferenceEquals(entity.Space, entities[i - 1].Space))
            {
                point = entity.Space.PointOf(record, source);
            }

            double distance = entity.DistanceTo(point);
            bool belongs = distance <= MetricSpace.Tolerance * Math.Max(entity.Reach, entity.Radius);
            if (belongs && (nearest.Distance is null || distance < nearest.Distance))
            {
                nearest = (entity, distance);
            }
        }

        return nearest;
    }

    /// <summary>The weight that a site needs around it to be an entity.</summary>
    private static double LeastWeight(HopSamples samples, EntityQuery query, bool hasOneRadius)
    {
        TrackerOptions options = samples.Space.Options;
        bool takesAnyShare = query.Top is not null && hasOneRadius;
        double fraction = query.MinFraction ?? (takesAnyShare ? 0 : options.MinFraction);
        double byShare = (1 - options.Epsilon) * fraction * samples.Total;
        return Math.Max(Math.Min(MinOccurrences, samples.Total), byShare) - 1e-9;
    }

    private double DistanceTo(Point other)
    {
        double nearest = Space.Distance(Point, other);
        foreach (Point variant in _variants)
        {
            nearest = Math.Min(nearest, Space.Distance(variant, other));
        }

        return nearest;
    }

    /// <summary>Points of different essence share no neighbours, so their counts can be added.</summary>
    private bool IsVariantOf(Entity other) =>
        Space.Parts.Length == 1
        && Pattern == other.Pattern
        && other._variants.Append(other.Point).All(point => point.Essence != Point.Essence);

    private void Absorb(Entity variant)
    {
        _variants.Add(variant.Point);
        Fraction = Math.Min(1, Fraction + variant.Fraction);
        Occurrences += variant.Occurrences;
    }

    private bool IsWithin(double distance, Point other) =>
        Space.Distance(Point, other) <= MetricSpace.Tolerance * distance;

    private string? PatternAmong(Site[] sites)
    {
        if (Space.IsVector || Space.Parts.Length == 0)
        {
            return Space.PatternOf(Point, []);
        }

        Point[] near = [.. sites.Select(site => site.Point).Where(point => IsWithin(Radius, point))];
        return Space.PatternOf(Point, near);
    }
}
