using Ace.Records;

namespace Ace.Logs;

/// <summary>Works out the layout of a text log from its first lines.</summary>
internal static class TextLogFormat
{
    private const int SampledRecords = 200;

    /// <summary>Null for a file whose lines start with neither stamps nor levels.</summary>
    public static TextLayout? LayoutOf(FileHead head)
    {
        TextLayout? learned = TextLayout.FromRecipe(head.Options.Recipe);
        if (learned is not null && head.Options.FixedFields is not null)
        {
            return learned;
        }

        TextLayout starts = new(StampSearch.Find(head.ManyLines), [], null);
        string[] records = [.. RecordsIn(head, starts).Take(SampledRecords)];
        bool mostHaveLevels = head.MostLines(
            line => TextLayout.StartsWithPlainLevel(line),
            setAside: line => StackTraces.IsContinuation(line)
        );
        if (starts.Place is null && !mostHaveLevels)
        {
            return null;
        }

        // A model keeps its layout wherever that fits, since a few lines of a new day's file may suggest another.
        return learned is not null && learned.Place == starts.Place && ColumnSearch.Fits(learned, records)
            ? learned
            : ColumnSearch.Find(starts.Place, records);
    }

    public static FormatDefinition For(TextLayout layout) =>
        new(nameof(LogFormat.Text), head => Plan(head, layout))
        {
            KindOf = TextFields.KindOf,
            KeepsLoneReturns = true,
            Recipe = layout.Recipe,
        };

    private static ReadingPlan Plan(FileHead head, TextLayout layout)
    {
        DateGuide dates = DateGuides.For(head, StampOf);
        bool hasLongRecords = RecordsIn(head, layout).Any(record => record.Contains('\n'));
        return new(input => new TextLogParser(input, layout, dates, hasLongRecords));

        Stamp? StampOf(string line) =>
            layout.Place is { } place && place.Find(ColourCodes.Strip(line), out Stamp stamp) >= 0 ? stamp : null;
    }

    /// <summary>The first two lines of each record.</summary>
    private static IEnumerable<string> RecordsIn(FileHead head, TextLayout layout)
    {
        string[] lines = head.ManyLines;
        for (int i = 0; i < lines.Length; i++)
        {
            if (layout.FindStart(lines[i], out _) >= 0)
            {
                bool hasMore = i + 1 < lines.Length && layout.FindStart(lines[i + 1], out _) < 0;
                yield return hasMore ? $"{lines[i]}\n{lines[i + 1]}" : lines[i];
            }
        }
    }
}
