using System.Management.Automation;
using Ace.Common;
using Ace.Logs;
using Ace.Records;
using Ace.Similarity;

namespace Ace.PowerShell.Reading;

/// <summary>Puts a record on one line, for a table: enough to recognise it by.</summary>
internal static class RecordSummary
{
    private const int MaxLength = 200;
    private const int MaxValues = 12;

    public static string Of(PSObject? input, FieldSelection shown)
    {
        if (input?.BaseObject is OddSketch { Name: { } label })
        {
            return Wording.Printable(label, MaxLength);
        }

        if (input is not null && DefaultProperties.For(input) is not null && input.Properties["Name"] is { } name)
        {
            string text = input.Properties["Id"] is { } id
                ? $"{Getters.Call(name)} ({Getters.Call(id)})"
                : $"{Getters.Call(name)}";
            return Wording.Printable(text, MaxLength);
        }

        LogRecord record = new ObjectReader(shown, null).Read(input);
        bool isKnownFormat = record.Hints is { } hints && hints != KindHints.Counts;

        // The journal writes its keys in any order, so its message is put first.
        bool isJournal = record.Hints is { Format: nameof(LogFormat.Journald) };
        int[] positions =
        [
            .. Enumerable
                .Range(0, record.Width)
                .Where(position => IsWorthShowing(record, position))
                .OrderBy(position => isJournal && record.Layout.Names[position] != "MESSAGE"),
        ];
        IEnumerable<string> values = positions
            .Take(MaxValues)
            .Select(position => Describe(record.Layout.Names[position], record[position], isKnownFormat));
        if (positions.Length > MaxValues)
        {
            values = values.Append("...");
        }

        return Wording.Printable(string.Join(isKnownFormat ? " " : ", ", values), MaxLength);
    }

    private static bool IsWorthShowing(LogRecord record, int position)
    {
        FieldValue value = record[position];
        string name = record.Layout.Names[position];
        bool isWholeOfParts =
            name == LogFields.Message && record is { Hints: not null, Layout.HasBodyAndMessage: true };
        if (
            value.IsMissing
            || isWholeOfParts
            || value.WhyUnreadable is not null
            || record.Hints?.KindOf(name) == FieldKind.Ignore
        )
        {
            return false;
        }

        bool isSketchAmongOthers =
            record.Width > 1 && (OddSketch.LooksLike(value.Text) || name == nameof(OddSketch.AceState));

        // An interval's time and total come first, and are always shown.
        bool isEmptyCount = record.Hints == KindHints.Counts && position >= 2 && value.Number == 0;
        return !isSketchAmongOthers && !isEmptyCount;
    }

    // In a known format, times and text speak for themselves.
    private static string Describe(string name, FieldValue value, bool isKnownFormat)
    {
        string text = value.Form == ValueForm.Number ? Wording.Number(value.Number) : value.ToString();
        text = isKnownFormat && text.Contains('\n') ? string.Join(" | ", FirstLinesOf(text)) : text;
        bool isUnnamed = name is RecordLayout.BareName or ['[', ..];
        if (isUnnamed || (isKnownFormat && value.Form != ValueForm.Number))
        {
            return text;
        }

        char separator = name.Contains('=') ? ' ' : '=';
        return $"{name}{separator}{text}";
    }

    public static IEnumerable<string> FirstLinesOf(string text) =>
        text.Split('\n').Where(line => !StackTraces.IsFrame(line)).Select(line => line.Trim()).Take(MaxValues);
}
