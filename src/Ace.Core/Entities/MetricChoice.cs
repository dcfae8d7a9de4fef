using Ace.Common;
using Ace.Records;

namespace Ace.Entities;

/// <summary>Chooses whatever the options leave open, from a tracker's first records.</summary>
internal static class MetricChoice
{
    // A fifth of the words may differ. Numbers among other fields are scaled to match.
    private const double Near = 0.2;
    private const double NearInSpreads = 2;
    private const int CommonValues = 20;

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
        if (schema.Columns.Length == 0 && options.Distance is null)
        {
            throw schema.NothingToUse();
        }

        Field[] fields = schema.Columns;
        double[][] rows = Array.ConvertAll(records, schema.EncodeLeniently);
        int[] all = [.. Enumerable.Range(0, fields.Length)];
        int[] columns =
            options.IncludeFields.Count == 0
                ? MessageOfLog(fields, records, rows) ?? WorthComparing(all, fields, rows)
                : all;
        EntityMetric metric = options.Metric == EntityMetric.Auto ? MetricFor(columns, fields) : options.Metric;

        // Floats keep their digits for differences if the numbers are first moved to their medians.
        NumberScale[] scales = [.. all.Select(column => NumberScale.Fit([.. rows.Select(row => row[column])]))];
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
        double numbersHeld = options.Samples * fields.Length;
        if (space.IsVector && numbersHeld > 1 << 28)
        {
            throw new RecordException(
                RecordFault.NoUsableFields,
                $"{Wording.Count((long)options.Samples)} samples of {fields.Length} numbers would need "
                    + $"{Wording.Count((long)numbersHeld >> 25)} GiB. Raise -MinFraction."
            );
        }

        bool needsRadius = isFinal && options.Radii() is null && (space.IsVector || metric == EntityMetric.Custom);
        return needsRadius ? space with { Radii = [RadiusChoice.For(space, sample)] } : space;

        Part MixedPart(int[] group)
        {
            bool isNumeric = group.All(column => fields[column].IsNumeric);
            return new(group, isNumeric ? Near / Math.Max(1e-30, NearDistance(group)) : null);
        }

        // An array has a radius of its own if it has clusters. Otherwise the numbers' spreads say what is near.
        double NearDistance(int[] group)
        {
            bool seeksRadius = group.Length > 1 && isFinal;
            double radius = seeksRadius ? RadiusChoice.For(space with { Parts = [new(group, 1)] }, sample) : 0;
            if (radius > 0)
            {
                return radius;
            }

            return NearInSpreads * Math.Sqrt(group.Sum(column => Math.Pow(Math.Min(scales[column].Spread, 1e17), 2)));
        }
    }

    /// <summary>In a known format that has messages, what keeps happening is what is said, whoever says it.</summary>
    private static int[]? MessageOfLog(Field[] fields, LogRecord[] records, double[][] rows)
    {
        int message = Array.FindIndex(fields, field =>
            field.Templates is MessageTemplates && field.Name is LogFields.Body or LogFields.Message or "MESSAGE"
        );
        bool isLog =
            message >= 0 && records.Any(record => record.Hints?.KindOf(fields[message].Name) == FieldKind.Text);
        return isLog && 2 * rows.Count(row => double.IsNaN(row[message])) < rows.Length ? [message] : null;
    }

    private static int[] WorthComparing(int[] columns, Field[] fields, double[][] rows)
    {
        int[] worthy = Array.FindAll(columns, column =>
            fields[column].IsNumeric || fields[column].Kind == FieldKind.Text || Recurs(rows, column)
        );
        return worthy.Length > 0 ? worthy : columns;
    }

    private static EntityMetric MetricFor(int[] columns, Field[] fields)
    {
        bool isOneVector =
            columns.All(column => fields[column].IsNumeric)
            && columns.DistinctBy(column => RecordLayout.ArrayOf(fields[column].Name)).Count() == 1;
        if (isOneVector)
        {
            return EntityMetric.Euclidean;
        }

        return columns.Length == 1 ? EntityMetric.Jaccard : EntityMetric.Mixed;
    }

    /// <summary>
    /// A field such as a client's address, where no values stand out, would split every entity into crumbs.
    /// </summary>
    private static bool Recurs(double[][] rows, int column)
    {
        int[] counts =
        [
            .. rows.GroupBy(row => row[column]).Select(value => value.Count()).OrderDescending().Take(CommonValues),
        ];
        return 2 * counts.Sum() >= rows.Length || 10 * counts[0] >= rows.Length;
    }
}
