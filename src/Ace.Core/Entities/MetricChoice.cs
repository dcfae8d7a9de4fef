using Ace.Common;
using Ace.Records;

namespace Ace.Entities;

/// <summary>Chooses whatever the options leave open, from a tracker's first records.</summary>
internal static class MetricChoice
{
    // A fifth of the words may differ. Numbers among other fields are scaled to match.
    private const double Near = 0.2;
    private const double NearInSpreads = 2;
    private const int MaxPoints = 400,
        MaxCustomPoints = 100,
        CommonValues = 20;

    // With fewer, points that are close by luck look like an entity.
    private const int MinNeighbours = 8;

    /// <param name="options">The options.</param>
    /// <param name="sample">The records, with the objects that they came from.</param>
    /// <param name="isFinal">Scales and radii are needed, and not only the fields.</param>
    /// <exception cref="RecordException">No field can be used.</exception>
    public static MetricSpace From(
        TrackerOptions options,
        IReadOnlyList<(LogRecord Record, object? Source)> sample,
        bool isFinal
    )
    {
        LogRecord[] records = [.. sample.Select(entry => entry.Record)];
        Schema schema = SchemaInference.Infer(records, options.ToRules());
        Field[] fields =
            schema.Columns.Length > 0 || options.Distance is not null ? schema.Columns : throw schema.NothingToUse();
        double[][] rows = Array.ConvertAll(records, schema.EncodeLeniently);
        int[] all = [.. Enumerable.Range(0, fields.Length)];
        int[] columns =
            options.IncludeFields.Count == 0
            && all.Where(column =>
                    fields[column].IsNumeric || fields[column].Kind == FieldKind.Text || Recurs(rows, column)
                )
                .ToArray()
                is { Length: > 0 } recurring
                ? recurring
                : all;
        EntityMetric metric =
            options.Metric != EntityMetric.Auto ? options.Metric
            : columns.All(column => fields[column].IsNumeric)
            && columns.DistinctBy(column => RecordLayout.ArrayOf(fields[column].Name)).Count() == 1
                ? EntityMetric.Euclidean
            : columns.Length == 1 ? EntityMetric.Jaccard
            : EntityMetric.Mixed;

        // Floats keep their digits for differences if the numbers are first moved to their medians.
        NumberScale[] scales = [.. all.Select(column => NumberScale.Fit(rows.Select(row => row[column])))];
        double[] origin =
        [
            .. scales.Select(scale => metric == EntityMetric.Cosine ? 0 : Math.Clamp(scale.Median, -1e17, 1e17)),
        ];
        MetricSpace space = new(options, schema, metric, [], origin, options.Radii() ?? [Near]);
        space = space with
        {
            Parts = metric switch
            {
                EntityMetric.Custom => [],
                EntityMetric.Jaccard => [new(columns, null)],
                EntityMetric.Mixed =>
                [
                    .. columns
                        .GroupBy(column => RecordLayout.ArrayOf(fields[column].Name) ?? fields[column].Name)
                        .Select(group => MixedPart([.. group])),
                ],
                _ => [new(columns, 1)],
            },
        };
        if (space.IsVector && options.Samples * fields.Length > 1 << 28)
        {
            throw new RecordException(
                RecordFault.NoUsableFields,
                $"{Wording.Count((long)options.Samples)} samples of {fields.Length} numbers would need {Wording.Count((long)(options.Samples * fields.Length) >> 25)} GiB. Raise -MinFraction."
            );
        }

        return isFinal && options.Radii() is null && (space.IsVector || metric == EntityMetric.Custom)
            ? space with
            {
                Radii = [RadiusFor(space, sample)],
            }
            : space;

        Part MixedPart(int[] group) =>
            !group.All(column => fields[column].IsNumeric)
                ? new(group, null)
                : new(
                    group,
                    Near
                        / Math.Max(
                            1e-30,
                            group.Length > 1
                            && isFinal
                            && RadiusFor(space with { Parts = [new(group, 1)] }, sample) is > 0 and var own
                                ? own
                                : NearInSpreads
                                    * Math.Sqrt(group.Sum(column => Math.Pow(Math.Min(scales[column].Spread, 1e17), 2)))
                        )
                );
    }

    /// <summary>A field such as a client's address, where no values stand out, would split every entity into crumbs.</summary>
    private static bool Recurs(double[][] rows, int column) =>
        rows.GroupBy(row => row[column]).Select(value => value.Count()).OrderDescending().Take(CommonValues).ToArray()
            is var counts
        && (2 * counts.Sum() >= rows.Length || 10 * counts[0] >= rows.Length);

    /// <summary>
    /// Around the densest points the number of neighbours grows with the radius until their entities are used up, and then stands
    /// still. The radius is where it first does so, or else where it slows most.
    /// </summary>
    private static double RadiusFor(MetricSpace space, IReadOnlyList<(LogRecord Record, object? Source)> sample)
    {
        int most = space.Metric == EntityMetric.Custom ? MaxCustomPoints : MaxPoints;
        Point[] points =
        [
            .. sample
                .Where((_, place) => sample.Count <= most || SeededRandom.At(0, place, sample.Count) < most)
                .Select(TryPoint)
                .OfType<Point>(),
        ];
        if (points.Length < 3)
        {
            return 0;
        }

        int neighbour = Math.Clamp(
            (int)(space.Options.MinFraction * points.Length / 2),
            Math.Clamp(points.Length / 10, 1, MinNeighbours),
            points.Length - 1
        );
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
            return Math.Min(
                1e18,
                dense.SelectMany(distances => distances).Where(distance => distance > 0).DefaultIfEmpty().Min() / 2
            );
        }

        // A cosine distance is the square of an angle, so it needs a wider look.
        double ahead = space.Metric == EntityMetric.Cosine ? 1.32 : 1.15,
            fastest = 0,
            radius = start;
        (double Growth, double Radius) slowest = (double.MaxValue, 0);
        for (; radius < 1e18 && Neighbours(radius) < 0.95 * points.Length; radius *= 1.05)
        {
            double growth = (Neighbours(ahead * radius) / Neighbours(radius)) - 1;
            if (growth < 0.02)
            {
                return 1.05 * radius;
            }

            fastest = Math.Max(fastest, growth);
            slowest =
                growth < Math.Min(slowest.Growth, fastest / 3) && Neighbours(radius) < 0.6 * points.Length
                    ? (growth, radius)
                    : slowest;
        }

        // One even cloud is an entity if it is small beside its own values, as readings of 10 to 11 are. Otherwise it is noise, and only exact repeats count.
        double size =
            space.Metric == EntityMetric.Cosine
                ? 0.2
                : Math.Sqrt(
                    space
                        .Parts.SelectMany(part => part.Columns)
                        .Sum(column => space.Origin[column] * space.Origin[column])
                );
        return slowest.Radius > 0 ? slowest.Radius
            : radius < size / 2 ? Math.Min(1e18, 1.25 * radius)
            : 0;

        double Neighbours(double radius) => dense.Average(distances => distances.Count(distance => distance <= radius));

        Point? TryPoint((LogRecord Record, object? Source) entry)
        {
            try
            {
                return space.PointOf(entry.Record, entry.Source);
            }
            catch (RecordException)
            {
                return null;
            }
        }
    }
}
