using Ace.Common;
using Ace.Records;

namespace Ace.Detection;

/// <summary>A record to explain, with its hashed point first in the block.</summary>
internal readonly record struct Subject(
    LogRecord Record,
    PointBlock Block,
    int OwnCount,
    double Surprise,
    bool IsAnomaly
);

/// <summary>Says in words why a record scored as it did. Each hash family has its own.</summary>
internal abstract class Explainer(Schema schema)
{
    protected const int MaxInReason = 3;

    public static readonly Explanation ShortShingle = new(
        "Warming up: too few records have come before it to fill the shingle",
        []
    );

    protected static readonly Explanation Ordinary = new("Nothing stands out", []);

    protected Schema Schema => schema;

    public static Explanation WarmingUp(long learned) =>
        new($"Warming up: {learned} of {Milestones.ReadyAt} records learned", []);

    public abstract Explanation Explain(Subject subject);

    /// <summary>What stands out in the learned records as a whole, though no verdict says so.</summary>
    public virtual IEnumerable<string> Remarks() => [];

    protected static string RangeText(Field field, double low, double high)
    {
        // Ungrouped numbers come back from a float a hair off.
        double width = high - low;
        double nearerToZero = Math.Min(Math.Abs(low), Math.Abs(high));
        double scale = Math.Min(width, 100 * Math.Max(nearerToZero, width / 1e4));
        string from = End(low);
        string to = End(high);
        return from == to ? from : $"{from} to {to}";

        string End(double end) => field.Format(Wording.RoundTo(end, scale), IsLarge(high), inFull: high > low);
    }

    protected static bool IsLarge(double usual) => Math.Abs(usual) >= 1e5;

    /// <summary>
    /// "seen once in 5,000 records", for a value that this many records have, the subject included if it was learned.
    /// </summary>
    protected static string Frequency(long count, long total) =>
        count switch
        {
            0 => $"never seen in {Wording.Count(total)} records",
            1 => $"seen once in {Wording.Count(total)} records",
            _ => $"seen {Wording.Count(count)} times in {Wording.Count(total)} records",
        };

    protected Cause CauseOf(Subject subject, int column, string typical)
    {
        Field field = schema.Columns[column];
        double encoded = subject.Block.Row[column];
        object? value = field.Kind switch
        {
            _ when double.IsNaN(encoded) => null,
            FieldKind.Number => encoded,
            FieldKind.Duration when Math.Abs(encoded) < TimeSpan.MaxValue.TotalSeconds / 2 => FieldValue.ToTimeSpan(
                encoded
            ),
            _ => schema.ValueOf(subject.Record, column).ToObject(),
        };
        return new(field.Name, value, typical);
    }

    /// <summary>"Ms 9000", "Method 'PUT'" or "User missing".</summary>
    protected string NameAndValue(Subject subject, int column, bool grouped = false, bool inFull = false)
    {
        Field field = schema.Columns[column];
        double encoded = subject.Block.Row[column];
        string name = Wording.Printable(field.Name);
        if (double.IsNaN(encoded))
        {
            return $"{name} missing";
        }

        if (StrangeMeasure(subject, column) is (var written, _))
        {
            return $"{Wording.Printable(field.SourceName)} has {written}";
        }

        string value = field.IsNumeric
            ? field.Format(encoded, grouped, inFull)
            : Quote(field, schema.LabelOf(subject.Record, column));
        return field.IsRunningTotal ? $"{name} rose by {value}" : $"{name} {value}";
    }

    /// <summary>For a column that judges the numbers in a message: the strange one, if any, and what is usual.</summary>
    protected (string Written, string Usual)? StrangeMeasure(Subject subject, int column) =>
        schema
            .Columns[column]
            .Measures?.Describe(
                schema.TemplateIn(subject.Block.Row, column),
                schema.ValueOf(subject.Record, column).Text
            );

    protected static string Quote(Field field, string label) =>
        field.Kind is FieldKind.Hour or FieldKind.Weekday || label.All(char.IsAsciiDigit) ? label : $"'{label}'";
}
