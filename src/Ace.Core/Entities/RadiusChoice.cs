using Ace.Common;
using Ace.Records;

namespace Ace.Entities;

/// <summary>
/// Chooses a radius from a tracker's first records. Around the densest points the number of neighbours grows with the
/// radius until their entities are used up, and then stands still. The radius is where it first does so, or else where
/// it slows most.
/// </summary>
internal static class RadiusChoice
{
    private const int MaxPoints = 400;
    private const int MaxCustomPoints = 100;
    private const double MaxRadius = 1e18;
    private const double Step = 1.05;

    // With fewer, points that are close by luck look like an entity.
    private const int MinNeighbours = 8;

    /// <summary>0 where there are no clusters, so that only exact repeats count.</summary>
    public static double For(MetricSpace space, IReadOnlyList<(LogRecord Record, object? Source)> sample)
    {
        int most = space.Metric == EntityMetric.Custom ? MaxCustomPoints : MaxPoints;
        Point[] points =
        [
            .. sample
                .Where((_, place) => sample.Count <= most || SeededRandom.At(0, place, sample.Count) < most)
                .Select(entry => TryPointOf(space, entry.Record, entry.Source))
                .OfType<Point>(),
        ];
        if (points.Length < 3)
        {
            return 0;
        }

        int fewest = Math.Clamp(points.Length / 10, 1, MinNeighbours);
        int neighbour = Math.Clamp((int)(space.Options.MinFraction * points.Length / 2), fewest, points.Length - 1);
        double[][] dense =
        [
            .. points
                .Select(point => points.Select(other => space.Distance(point, other)).Order().ToArray())
                .OrderBy(distances => distances[neighbour])
                .Take(1 + (points.Length / 3)),
        ];
        double start = dense[^1][neighbour];
        if (start == 0)
        {
            // Exact repeats: reach half way to whatever is nearest.
            IEnumerable<double> apart = dense.SelectMany(distances => distances).Where(distance => distance > 0);
            return Math.Min(MaxRadius, apart.DefaultIfEmpty().Min() / 2);
        }

        return WhereGrowthSlows(space, dense, start);
    }

    /// <param name="space">The space.</param>
    /// <param name="dense">For each of the densest points, its distances to all the points.</param>
    /// <param name="start">The least radius to try.</param>
    private static double WhereGrowthSlows(MetricSpace space, double[][] dense, double start)
    {
        // A cosine distance is the square of an angle, so it needs a wider look.
        double ahead = space.Metric == EntityMetric.Cosine ? 1.32 : 1.15;
        int pointCount = dense[0].Length;
        double fastest = 0;
        double radius = start;
        (double Growth, double Radius) slowest = (double.MaxValue, 0);
        while (radius < MaxRadius && Neighbours(radius) < 0.95 * pointCount)
        {
            double growth = (Neighbours(ahead * radius) / Neighbours(radius)) - 1;
            if (growth < 0.02)
            {
                return Step * radius;
            }

            fastest = Math.Max(fastest, growth);
            if (growth < Math.Min(slowest.Growth, fastest / 3) && Neighbours(radius) < 0.6 * pointCount)
            {
                slowest = (growth, radius);
            }

            radius *= Step;
        }

        if (slowest.Radius > 0)
        {
            return slowest.Radius;
        }

        // One even cloud is an entity if it is small beside its own values, as readings of 10 to 11 are. Otherwise it
        // is noise.
        return radius < SizeOfValues(space) / 2 ? Math.Min(MaxRadius, 1.25 * radius) : 0;

        double Neighbours(double reach) => dense.Average(distances => distances.Count(distance => distance <= reach));
    }

    private static double SizeOfValues(MetricSpace space)
    {
        if (space.Metric == EntityMetric.Cosine)
        {
            return 0.2;
        }

        IEnumerable<int> columns = space.Parts.SelectMany(part => part.Columns);
        return Math.Sqrt(columns.Sum(column => space.Origin[column] * space.Origin[column]));
    }

    private static Point? TryPointOf(MetricSpace space, LogRecord record, object? source)
    {
        try
        {
            return space.PointOf(record, source);
        }
        catch (RecordException)
        {
            return null;
        }
    }
}
