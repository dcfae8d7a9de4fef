using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Simd;
using Ace.Storage;

namespace Ace.Entities;

/// <summary>
/// A point on which samples sit, and the weight that has come within each radius (and no smaller one) since the first
/// arrived.
/// </summary>
internal sealed class Site(Point point, double[] counts)
{
    public Point Point => point;

    public double[] Counts => counts;

    public double Within(int rung) => counts.Take(rung + 1).Sum();
}

/// <summary>
/// Hop And Count (Alet, Chitnis, Kaelbling and Lozano-Pérez, 2018), a batch at a time. Each sample knows the total
/// weight at which it hops next, so it needs no coin for each record. Samples on one point share a site, whose counts
/// start with the batch in which the first came: never more than the truth, and never less than the paper's.
/// </summary>
internal sealed class HopSamples(MetricSpace space, int count)
{
    private static readonly Section s_section = new("SAMP", Version: 1);
    private readonly Site?[] _sites = new Site?[count];
    private readonly double[] _hopAt = new double[count];
    private long _draws;

    public MetricSpace Space => space;

    /// <summary>The weight of all the records.</summary>
    public double Total { get; private set; }

    /// <summary>A merge has added estimates, so the counts are no longer bounds.</summary>
    public bool IsEstimated { get; private set; }

    /// <summary>In the order of their first samples.</summary>
    public Site[] Sites => [.. _sites.OfType<Site>().Distinct()];

    public static HopSamples Read(ModelReader reader, MetricSpace space, int count, Func<List<Point>> readPoints)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        ModelReader.Require(count <= reader.Remaining);
        HopSamples samples = new(space, count)
        {
            Total = reader.Real(0, 1e30),
            IsEstimated = reader.Flag(),
            _draws = reader.Count(),
        };
        Site[] sites =
        [
            .. readPoints().Select(point => new Site(point, [.. space.Radii.Select(_ => reader.Real(0, 1e30))])),
        ];
        for (int sample = 0; sample < count; sample++)
        {
            samples._sites[sample] = sites.Length == 0 ? null : sites[reader.Int(0, sites.Length - 1)];
            samples._hopAt[sample] = reader.Real(0);
        }

        return samples;
    }

    public void Write(ModelWriter writer, Action<IEnumerable<Point>> writePoints)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        Site[] sites = Sites;
        Dictionary<Site, int> places = sites.Select(KeyValuePair.Create).ToDictionary();
        writer.Real(Total);
        writer.Integers([IsEstimated ? 1 : 0, _draws]);
        writePoints(sites.Select(site => site.Point));
        foreach (double weight in sites.SelectMany(site => site.Counts))
        {
            writer.Real(weight);
        }

        for (int sample = 0; sample < count; sample++)
        {
            if (_sites[sample] is { } site)
            {
                writer.Integer(places[site]);
            }

            writer.Real(_hopAt[sample]);
        }
    }

    /// <summary>
    /// A copy in which all that came so far weighs <paramref name="factor"/> times as much, and a batch has come after
    /// it.
    /// </summary>
    public HopSamples After(double factor, Point[] points, double[] weights)
    {
        HopSamples next = new(space, count)
        {
            Total = factor * Total,
            IsEstimated = IsEstimated,
            _draws = _draws,
        };
        Dictionary<Site, Site> copies = Sites.ToDictionary(
            site => site,
            site => new Site(site.Point, Array.ConvertAll(site.Counts, weight => factor * weight))
        );
        for (int sample = 0; sample < count; sample++)
        {
            next._sites[sample] = _sites[sample] is { } site ? copies[site] : null;
            next._hopAt[sample] = factor * _hopAt[sample];
        }

        if (weights.Sum() > 0)
        {
            next.Hop(points, weights);
            next.Count(points, weights);
        }

        return next;
    }

    /// <summary>
    /// The weight within each radius of any point: a site's own counts if one is there, and otherwise what the samples
    /// suggest.
    /// </summary>
    public (double[] Counts, bool IsEstimate) Around(Point point, (Site Site, int Samples)[] occupied)
    {
        if (
            space.Metric != EntityMetric.Custom
            && Array.Find(occupied, place => place.Site.Point.Key == point.Key).Site is { } own
        )
        {
            return (own.Counts, false);
        }

        double[] counts = new double[space.Radii.Length + 1];
        foreach ((Site site, int samples) in occupied)
        {
            counts[space.Rung(space.Distance(point, site.Point))] += Total * samples / count;
        }

        double[] withinRadii = counts[..^1];
        return (withinRadii, withinRadii.Sum() > 0);
    }

    public (Site Site, int Samples)[] Occupied() =>
        [.. _sites.OfType<Site>().GroupBy(site => site, (site, samples) => (site, samples.Count()))];

    /// <summary>
    /// Each sample comes from either side in proportion to its weight, and each site gains what the other side saw
    /// around it.
    /// </summary>
    public HopSamples Merged(HopSamples other)
    {
        HopSamples merged = new(space, count)
        {
            Total = Total + other.Total,
            IsEstimated = IsEstimated || other.IsEstimated,
            _draws = _draws + other._draws,
        };
        (Site, int)[] mine = Occupied();
        (Site, int)[] theirs = other.Occupied();
        Dictionary<ulong, Site> sites = [];
        for (int sample = 0; sample < count && mine.Length + theirs.Length > 0; sample++)
        {
            bool takesMine = merged.Draw() * merged.Total <= Total;
            Site? preferred = takesMine ? _sites[sample] : other._sites[sample];
            Site chosen = preferred ?? other._sites[sample] ?? _sites[sample]!;
            Point point = other.Space == space ? chosen.Point : space.PointOf(chosen.Point.Record, chosen.Point.Source);
            if (!sites.TryGetValue(point.Key, out Site? site))
            {
                (double[] Counts, bool IsEstimate) here = Around(point, mine);
                (double[] Counts, bool IsEstimate) there = other.Around(
                    other.Space.PointOf(point.Record, point.Source),
                    theirs
                );
                site = new(point, [.. here.Counts.Zip(there.Counts, (left, right) => left + right)]);
                sites[point.Key] = site;
                merged.IsEstimated |= here.IsEstimate || there.IsEstimate;
            }

            merged._sites[sample] = site;
            merged._hopAt[sample] = merged.Total / merged.Draw();
        }

        return merged;
    }

    /// <summary>Above 0, up to 1.</summary>
    private double Draw() => (SeededRandom.At(space.Options.Seed, _draws++, 1L << 53) + 1) / (double)(1L << 53);

    // A sample stays put while the total grows from W to V with chance W / V, so it next hops at W / u.
    private void Hop(Point[] points, double[] weights)
    {
        double sum = 0;
        double[] cumulative = new double[weights.Length];
        for (int i = 0; i < weights.Length; i++)
        {
            sum += weights[i];
            cumulative[i] = sum;
        }

        Dictionary<ulong, Site> sites = Sites.DistinctBy(site => site.Point.Key).ToDictionary(site => site.Point.Key);
        Total += sum;
        for (int sample = 0; sample < count; sample++)
        {
            if (_hopAt[sample] < Total || _sites[sample] is null)
            {
                int found = Array.BinarySearch(cumulative, Draw() * sum);
                Point point = points[found < 0 ? ~found : found];
                if (!sites.TryGetValue(point.Key, out Site? site))
                {
                    site = new(point, new double[space.Radii.Length]);
                    sites[point.Key] = site;
                }

                _sites[sample] = site;
                _hopAt[sample] = Total / Draw();
            }
        }
    }

    // Each site is counted by one thread, in the batch's order, so the sums do not depend on how many threads there
    // are.
    private void Count(Point[] points, double[] weights)
    {
        if (space.Metric == EntityMetric.Custom)
        {
            CountOneByOne(Sites, points, weights);
        }
        else if (space.IsVector)
        {
            int width = space.Origin.Length;
            float[] numbers = new float[(points.Length + Kernels.PointGroup) * width];
            for (int point = 0; point < points.Length; point++)
            {
                points[point].Numbers.CopyTo(numbers, point * width);
            }

            Parallel.ForEach([.. Sites.Chunk(Kernels.SiteGroup)], (Site[] block) =>
                CountInLanes(block, numbers, weights)
            );
        }
        else
        {
            Parallel.ForEach(Sites, site => CountOneByOne([site], points, weights));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountOneByOne(Site[] block, Point[] points, double[] weights)
    {
        foreach (Site site in block)
        {
            for (int point = 0; point < points.Length; point++)
            {
                int rung = space.Rung(space.Distance(site.Point, points[point]));
                if (rung < site.Counts.Length)
                {
                    site.Counts[rung] += weights[point];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountInLanes(Site[] block, float[] points, double[] weights)
    {
        int width = space.Origin.Length;
        float[] sites = new float[width * Kernels.SiteGroup];
        for (int site = 0; site < block.Length; site++)
        {
            for (int column = 0; column < width; column++)
            {
                sites[(column * Kernels.SiteGroup) + site] = block[site].Point.Numbers[column];
            }
        }

        // Comparing sums with each radius's own sum saves a square root for every pair.
        float[] limits = Array.ConvertAll(space.Radii, radius => space.ToSum(radius * MetricSpace.Tolerance));
        Span<float> sums = stackalloc float[Kernels.PointGroup * Kernels.SiteGroup];
        Span<double> counts = stackalloc double[Kernels.SiteGroup * (limits.Length + 1)];
        for (int first = 0; first < weights.Length; first += Kernels.PointGroup)
        {
            Kernels.Best.SumDifferences(
                sites,
                points.AsSpan(first * width),
                space.Metric == EntityMetric.Manhattan,
                sums
            );
            for (int pair = 0; pair < Kernels.SiteGroup * Math.Min(Kernels.PointGroup, weights.Length - first); pair++)
            {
                int rung = 0;
                foreach (float limit in limits)
                {
                    rung += sums[pair] > limit ? 1 : 0;
                }

                int site = pair % Kernels.SiteGroup;
                int point = first + (pair / Kernels.SiteGroup);
                counts[(rung * Kernels.SiteGroup) + site] += weights[point];
            }
        }

        for (int rung = 0; rung < limits.Length; rung++)
        {
            for (int site = 0; site < block.Length; site++)
            {
                block[site].Counts[rung] += counts[(rung * Kernels.SiteGroup) + site];
            }
        }
    }
}
