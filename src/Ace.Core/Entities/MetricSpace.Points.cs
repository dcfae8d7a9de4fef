using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Records;
using Ace.Storage;

namespace Ace.Entities;

// From a record to its point, and from a point to its pattern.
internal sealed partial record MetricSpace
{
    /// <summary>Checks a record and gives its point's key, without allocating.</summary>
    /// <exception cref="RecordException">It cannot be measured.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong KeyOf(LogRecord record)
    {
        if (Schema.FaultOf(record.Layout) is { } fault && Metric != EntityMetric.Custom)
        {
            throw fault;
        }

        ulong key = 0;
        bool isZero = true;
        foreach (Part part in Parts)
        {
            foreach (int column in part.Columns)
            {
                double number = part.Scale is null ? 0 : NumberAt(record, column);
                isZero &= number == 0;
                ulong bits = part.Scale is null ? TemplateAt(record, column) : BitConverter.DoubleToUInt64Bits(number);
                key = TextHash.Combine(key, bits);
            }
        }

        if (isZero && Metric == EntityMetric.Cosine)
        {
            throw new RecordException(
                RecordFault.InvalidValue,
                "All its numbers are 0, so it has no direction for the cosine metric."
            );
        }

        return key;
    }

    /// <exception cref="RecordException">It cannot be measured.</exception>
    public Point PointOf(LogRecord record, object? source, ulong? key = null)
    {
        key ??= KeyOf(record);
        float[] numbers = new float[Array.Exists(Parts, part => part.Scale is not null) ? Origin.Length : 0];
        double length = Metric == EntityMetric.Cosine ? LengthOf(record) : 1;
        foreach (Part part in Parts)
        {
            if (part.Scale is null)
            {
                continue;
            }

            foreach (int column in part.Columns)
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
        )
        {
            Essence = EssenceOf(record),
        };
    }

    /// <summary>
    /// The point's text and categories, with a mask for whatever one of the others lacks. Null for numbers alone.
    /// </summary>
    public string? PatternOf(Point point, IReadOnlyList<Point> others)
    {
        string[] labels =
        [
            .. Parts
                .SelectMany((part, place) => part.Scale is null ? part.Columns.Select(column => (column, place)) : [])
                .OrderBy(entry => Schema.Columns[entry.column].Templates is not MessageTemplates)
                .Select(entry => Label(entry.column, entry.place))
                .OfType<string>(),
        ];
        return labels.Length == 0 ? null : string.Join("  ", labels);

        string? Label(int column, int part)
        {
            Field field = Schema.Columns[column];
            FieldValue value = Schema.ValueOf(point.Record, column);
            if (value.IsMissing)
            {
                return null;
            }

            string text = TemplatesFor(column, value)?.Pattern(value.ToString(), Varies) ?? value.ToString();
            return FieldNames.Length == 1 || field.Kind == FieldKind.Text ? text : $"{field.Name}={text}";

            bool Varies(ulong word) =>
                others.Any(other => Array.BinarySearch(other.Words[part], Salted(column, word)) < 0);
        }
    }

    private static ulong Salted(int column, ulong word) => word + (ulong)column;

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
        Field field = Schema.Columns[column];
        FieldValue value = Schema.ValueOf(record, column);
        ParseOutcome outcome = field.Encode(value, record.Notation ?? _notation, out double number);
        if (outcome != ParseOutcome.Valid)
        {
            throw field.Refuse(value, outcome, "Correct it, or leave the field out with -ExcludeProperty.");
        }

        if (Math.Abs(number) <= Largest || Metric == EntityMetric.Mixed)
        {
            return Math.Clamp(number, -Largest, Largest);
        }

        throw new RecordException(
            RecordFault.InvalidValue,
            $"Field '{Wording.Printable(field.Name)}' is empty, NaN or beyond 1e17, "
                + $"so it has no {Metric} distance. The Mixed metric allows gaps.",
            field.Name
        );
    }

    /// <summary>A field that began with short words may bring whole messages later, and those need masks too.</summary>
    private TextTemplates? TemplatesFor(int column, in FieldValue value)
    {
        if (value.Form == ValueForm.Set)
        {
            return null;
        }

        if (Schema.Columns[column].Templates is { } templates)
        {
            return templates;
        }

        bool isMessage = value.Form == ValueForm.Text && value.Text.Trim().Count(' ') > 1;
        return isMessage ? s_plainMasks : null;
    }

    /// <summary>0 if the user has said what is near.</summary>
    private ulong EssenceOf(LogRecord record)
    {
        ulong essence = 0;
        foreach (int column in Options.Radii() is null ? Parts.SelectMany(part => part.Columns) : [])
        {
            if (
                Schema.Columns[column].Templates is MessageTemplates templates
                && Schema.ValueOf(record, column) is { Form: ValueForm.Text } value
            )
            {
                essence = TextHash.Combine(essence, templates.Essence(value.Text));
            }
        }

        return essence;
    }

    private ulong TemplateAt(LogRecord record, int column)
    {
        FieldValue value = Schema.ValueOf(record, column);
        if (value.IsMissing)
        {
            return 0;
        }

        return TemplatesFor(column, value) is { } templates
            ? templates.Hash(value.IsText ? value.Text : value.ToString())
            : Schema.Columns[column].HashOf(value, record.Notation ?? _notation);
    }

    private ulong[] WordsOf(LogRecord record, Part part)
    {
        List<ulong> words = [];
        foreach (int column in part.Columns)
        {
            words.AddRange(WordsAt(record, column).Select(word => Salted(column, word)));
        }

        return [.. words.Distinct().Order()];
    }

    private IEnumerable<ulong> WordsAt(LogRecord record, int column)
    {
        FieldValue value = Schema.ValueOf(record, column);
        if (value.IsMissing)
        {
            return [];
        }

        if (value.Form == ValueForm.Set)
        {
            return ((string[])value.ToObject()!).Select(item => Schema.Columns[column].HashOf(item, null));
        }

        return TemplatesFor(column, value)?.Words(value.ToString()) ?? [TemplateAt(record, column)];
    }
}
