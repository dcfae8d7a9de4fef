using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Records;
using Ace.Storage;

namespace Ace.Entities;

/// <summary>A record, ready to be measured. Records with the same key are the same point.</summary>
/// <param name="Key">A hash of all that distances depend on.</param>
/// <param name="Numbers">For each column, its number less the origin.</param>
/// <param name="Words">For each part, its words in order of their hashes.</param>
/// <param name="Record">The record.</param>
/// <param name="Source">The object that it came from, if any.</param>
internal sealed record Point(ulong Key, float[] Numbers, ulong[][] Words, LogRecord Record, object? Source);

/// <summary>Columns that have a distance of their own: numbers, times a scale, or words, which have none.</summary>
internal sealed record Part(int[] Columns, double? Scale);

/// <summary>The fields, the metric and the radii: all that a tracker settles from its first records. Immutable.</summary>
internal sealed record MetricSpace(
    TrackerOptions Options,
    Schema Schema,
    EntityMetric Metric,
    Part[] Parts,
    double[] Origin,
    double[] Radii
)
{
    /// <summary>Lets a distance that a float has rounded up still count as within its radius.</summary>
    public const double Tolerance = 1 + 1e-6;

    private const double Largest = 1e17;

    private static readonly Section s_section = new("SPAC", Version: 1);
    private static readonly TextTemplates s_plainMasks = new(isUrl: false);

    private readonly Notation? _notation = Notation.Of(Options.Culture);

    public bool IsVector => Metric is EntityMetric.Euclidean or EntityMetric.Manhattan or EntityMetric.Cosine;

    public string[] FieldNames =>
        [.. Parts.SelectMany(part => part.Columns).Select(column => Schema.Columns[column].Name)];

    public static MetricSpace Read(ModelReader reader, TrackerOptions options)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        var schema = Schema.Read(reader, options.ToRules());
        int width = schema.Columns.Length;
        MetricSpace space = new(
            options,
            schema,
            reader.Choice<EntityMetric>(),
            [
                .. reader.List(
                    () => new Part([.. reader.List(() => reader.Int(0, width - 1), width)], reader.OptionalReal(0)),
                    width
                ),
            ],
            [.. schema.Columns.Select(_ => reader.Real())],
            [.. reader.List(() => reader.Real(0), TrackerOptions.MaxRadii)]
        );
        ModelReader.Require(
            space is { Radii.Length: > 0, Parts.Length: > 0, Metric: not (EntityMetric.Auto or EntityMetric.Custom) }
                && (!space.IsVector || space.Parts is [{ Scale: not null }])
        );
        return space;
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        Schema.Write(writer);
        writer.Integer((int)Metric);
        writer.List(Parts, part =>
        {
            writer.List(part.Columns, column => writer.Integer(column));
            writer.OptionalReal(part.Scale);
        });
        Array.ForEach(Origin, writer.Real);
        writer.List(Radii, writer.Real);
    }

    /// <summary>Checks a record and gives its point's key, without allocating.</summary>
    /// <exception cref="RecordException">It cannot be measured.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong KeyOf(LogRecord record)
    {
        ulong key = Schema.FaultOf(record.Layout) is { } fault && Metric != EntityMetric.Custom ? throw fault : 0UL;
        bool isZero = true;
        foreach (Part part in Parts)
        {
            foreach (int column in part.Columns)
            {
                double number = part.Scale is null ? 0 : NumberAt(record, column);
                isZero &= number == 0;
                key = TextHash.Combine(
                    key,
                    part.Scale is null ? TemplateAt(record, column) : BitConverter.DoubleToUInt64Bits(number)
                );
            }
        }

        return isZero && Metric == EntityMetric.Cosine
            ? throw new RecordException(
                RecordFault.InvalidValue,
                "All its numbers are 0, so it has no direction for the cosine metric."
            )
            : key;
    }

    /// <exception cref="RecordException">It cannot be measured.</exception>
    public Point PointOf(LogRecord record, object? source, ulong? key = null)
    {
        key ??= KeyOf(record);
        float[] numbers = new float[Array.Exists(Parts, part => part.Scale is not null) ? Origin.Length : 0];
        double length = Metric == EntityMetric.Cosine ? LengthOf(record) : 1;
        foreach (Part part in Parts)
        {
            foreach (int column in part.Scale is null ? [] : part.Columns)
            {
                numbers[column] = (float)((NumberAt(record, column) - Origin[column]) / length);
            }
        }

        return new(
            key.Value,
            numbers,
            Array.ConvertAll(Parts, part => part.Scale is null ? WordsOf(record, part) : []),
            record.Copy(),
            source
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Distance(Point left, Point right)
    {
        double greatest = Metric == EntityMetric.Custom ? Options.Distance!(left.Source, right.Source) : 0;
        for (int part = 0; part < Parts.Length; part++)
        {
            greatest = Math.Max(
                greatest,
                Parts[part].Scale is { } scale
                    ? scale * Between(left.Numbers, right.Numbers, Parts[part].Columns)
                    : Between(left.Words[part], right.Words[part])
            );
        }

        return greatest;
    }

    /// <summary>The sum over the numbers, of squared or of absolute differences, that makes this distance.</summary>
    public float ToSum(double distance) =>
        (float)(
            Metric switch
            {
                EntityMetric.Manhattan => distance,
                EntityMetric.Cosine => 2 * distance,
                _ => distance * distance,
            }
        );

    /// <summary>The first radius that holds a distance, or their number if none does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Rung(double distance)
    {
        int rung = Radii.Length;
        while (rung > 0 && distance <= Radii[rung - 1] * Tolerance)
        {
            rung--;
        }

        return rung;
    }

    /// <summary>The point's text and categories, with a mask for whatever one of the others lacks. Null for numbers alone.</summary>
    public string? PatternOf(Point point, IReadOnlyList<Point> others)
    {
        string[] labels =
        [
            .. Parts
                .SelectMany(
                    (part, place) => part.Scale is null ? part.Columns.Select(column => Label(column, place)) : []
                )
                .OfType<string>(),
        ];
        return labels.Length == 0 ? null : string.Join("  ", labels);

        string? Label(int column, int part)
        {
            (Field field, FieldValue value) = (Schema.Columns[column], Schema.ValueOf(point.Record, column));
            string text = TemplatesFor(column, value)
                ?.Pattern(value.ToString(), word =>
                    others.Any(other => Array.BinarySearch(other.Words[part], Salted(column, word)) < 0)
                )
                ?? value.ToString();
            return value.IsMissing ? null
                : FieldNames.Length == 1 || field.Kind == FieldKind.Text ? text
                : $"{field.Name}={text}";
        }
    }

    private static ulong Salted(int column, ulong word) => word + (ulong)column;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Between(ulong[] left, ulong[] right)
    {
        int shared = 0;
        for (int i = 0, j = 0; i < left.Length && j < right.Length; )
        {
            (ulong mine, ulong theirs) = (left[i], right[j]);
            (shared, i, j) = (
                shared + (mine == theirs ? 1 : 0),
                i + (mine <= theirs ? 1 : 0),
                j + (mine >= theirs ? 1 : 0)
            );
        }

        return left.Length + right.Length == 0 ? 0 : 1 - ((double)shared / (left.Length + right.Length - shared));
    }

    // In floats and in the order of the columns, as the vector kernel adds them.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Between(float[] left, float[] right, int[] columns)
    {
        float sum = 0;
        foreach (int column in columns)
        {
            float difference =
                float.IsNaN(left[column]) && float.IsNaN(right[column]) ? 0 : left[column] - right[column];
            sum =
                Metric == EntityMetric.Manhattan
                    ? sum + Math.Abs(difference)
                    : MathF.FusedMultiplyAdd(difference, difference, sum);
        }

        return float.IsNaN(sum)
            ? float.MaxValue
            : Metric switch
            {
                EntityMetric.Manhattan => sum,
                EntityMetric.Cosine => sum / 2.0,
                _ => Math.Sqrt(sum),
            };
    }

    // Measured against the largest number, so that the squares of tiny ones do not vanish.
    private double LengthOf(LogRecord record)
    {
        double[] numbers = Array.ConvertAll(Parts[0].Columns, column => Math.Abs(NumberAt(record, column)));
        double largest = numbers.Max();
        return largest * Math.Sqrt(numbers.Sum(number => number / largest * (number / largest)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double NumberAt(LogRecord record, int column) =>
        Schema.ValueOf(record, column) is { Form: ValueForm.Number, Number: >= -Largest and <= Largest } value
            ? value.Number
            : ParseNumberAt(record, column);

    private double ParseNumberAt(LogRecord record, int column)
    {
        (Field field, FieldValue value) = (Schema.Columns[column], Schema.ValueOf(record, column));
        ParseOutcome outcome = field.Encode(value, record.Notation ?? _notation, out double number);
        return outcome != ParseOutcome.Valid
                ? throw field.Refuse(value, outcome, "Correct it, or leave the field out with -ExcludeProperty.")
            : Math.Abs(number) <= Largest || Metric == EntityMetric.Mixed ? Math.Clamp(number, -Largest, Largest)
            : throw new RecordException(
                RecordFault.InvalidValue,
                $"Field '{Wording.Printable(field.Name)}' is empty, NaN or beyond 1e17, so it has no {Metric} distance. The Mixed metric allows gaps.",
                field.Name
            );
    }

    /// <summary>A field that began with short words may bring whole messages later, and those need masks too.</summary>
    private TextTemplates? TemplatesFor(int column, in FieldValue value) =>
        value.Form == ValueForm.Set
            ? null
            : Schema.Columns[column].Templates
                ?? (value.Form == ValueForm.Text && value.Text.Trim().Count(' ') > 1 ? s_plainMasks : null);

    private ulong TemplateAt(LogRecord record, int column) =>
        Schema.ValueOf(record, column) is { IsMissing: false } value
            ? TemplatesFor(column, value) is { } templates
                ? templates.Hash(value.ToString())
                : Schema.Columns[column].HashOf(value, record.Notation ?? _notation)
            : 0;

    private ulong[] WordsOf(LogRecord record, Part part)
    {
        List<ulong> words = [];
        foreach (int column in part.Columns)
        {
            FieldValue value = Schema.ValueOf(record, column);
            IEnumerable<ulong> own =
                value.IsMissing ? []
                : value.Form == ValueForm.Set
                    ? ((string[])value.ToObject()!).Select(item => Schema.Columns[column].HashOf(item, null))
                : TemplatesFor(column, value)?.Words(value.ToString()) ?? [TemplateAt(record, column)];
            words.AddRange(own.Select(word => Salted(column, word)));
        }

        return [.. words.Distinct().Order()];
    }
}
