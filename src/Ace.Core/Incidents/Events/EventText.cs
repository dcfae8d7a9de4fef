using System.Runtime.CompilerServices;
using Ace.Records;

namespace Ace.Incidents;

/// <summary>Finds a record's level, status and message, and makes up a message where it has none.</summary>
internal static class EventText
{
    private const int SpacesInSentence = 2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Level LevelOf(LogEvent read)
    {
        foreach (int position in read.Roles.Levels)
        {
            Level level = Levels.Of(read[position].Text);
            if (level == Level.None && read.TryGetNumber(position, out double number))
            {
                level = LevelOfNumber(read.Roles.PlainNameAt(position), (int)number);
            }

            if (level != Level.None)
            {
                return level;
            }
        }

        return Level.None;
    }

    public static int StatusOf(LogEvent read) =>
        read.TryGetNumber(read.Roles.Status, out double number) && number is >= 100 and < 600 ? (int)number : 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fill(LogEvent read)
    {
        foreach (int position in read.Roles.Messages)
        {
            if (read[position] is { IsText: true, Text.IsEmpty: false } message && !IsMetric(read, position, message))
            {
                FieldValue exception = read[read.Roles.Exception];
                read.Text = exception is { IsText: true, IsMissing: false } ? $"{message}\n{exception}" : message;
                return;
            }
        }

        // A request's longest text is its browser's name, which is no message.
        FieldValue sentence = read.Status == 0 ? LongestSentence(read) : default;
        read.IsTextMadeUp = !sentence.IsText;
        read.Text = sentence.IsText ? sentence : MadeUp(read);
    }

    /// <summary>Import-Csv gives the numbers of a column called "line" or "m" as text.</summary>
    private static bool IsMetric(LogEvent read, int position, FieldValue value) =>
        !read.Record.Layout.HasBodyAndMessage
        && char.IsAsciiDigit(value.Text[^1])
        && read.Record.Width > 1
        && read.TryGetNumber(position, out _);

    /// <summary>Each logger has its own scale. The field's name, and then the number's size, tell which.</summary>
    private static Level LevelOfNumber(string name, int number) =>
        (name, number) switch
        {
            ("priority" or "severity", _) => Levels.OfSeverity(number),
            ("severitynumber", >= 1 and <= 24) => Level.Trace + ((number - 1) / 4),
            ("levelno", >= 10 and <= 50) => Level.Trace + (number / 10),
            (_, >= 10 and <= 60) => Level.None + (number / 10),
            (_, >= 1 and <= 5) => Level.Critical - (number - 1),
            _ => Level.None,
        };

    private static FieldValue LongestSentence(LogEvent read)
    {
        FieldValue longest = default;
        foreach (int position in read.Roles.Others)
        {
            FieldValue value = read[position];
            bool isSentence =
                value.Form == ValueForm.Text
                && position != read.TimePosition
                && !read.Roles.NamesSeries(position)
                && value.Text.Count(' ') >= SpacesInSentence
                && value.Text is not ['\\', ..];
            if (isSentence && value.Text.Length > longest.Text.Length)
            {
                longest = value;
            }
        }

        return longest;
    }

    private static string? MadeUp(LogEvent read)
    {
        string? text = null;
        foreach (int position in read.Roles.Outcomes)
        {
            if (read[position] is { IsText: true, IsMissing: false } value && !read.TryGetNumber(position, out _))
            {
                text = text is null ? value.ToString() : $"{text} {value}";
            }
        }

        return text ?? (read.Status != 0 || read.Roles.DescribeEvent(read) ? "" : null);
    }
}
