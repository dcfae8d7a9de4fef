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
            return Wording.Printable(
                input.Properties["Id"] is { } id
                    ? $"{Getters.Call(name)} ({Getters.Call(id)})"
                    : $"{Getters.Call(name)}",
                MaxLength
            );
        }

        LogRecord record = new ObjectReader(shown, null).Read(input);
        bool isKnownFormat = record.Hints is { } hints && LogFormats.Named(hints.Format) is not null;
        IEnumerable<string> values = Enumerable
            .Range(0, record.Width)
            .Where(i =>
                !record[i].IsMissing
                && record[i].WhyUnreadable is null
                && record.Hints?.KindOf(record.Layout.Names[i]) != FieldKind.Ignore
            )
            .Where(i =>
                record.Width == 1
                || !(OddSketch.LooksLike(record[i].Text) || record.Layout.Names[i] == nameof(OddSketch.AceState))
            )
            .Where(i => record.Hints != KindHints.Counts || i < 2 || record[i].Number != 0)
            // The journal writes its keys in any order.
            .OrderBy(i =>
                record.Hints is { Format: nameof(LogFormat.Journald) }
                && !record.Layout.Names[i].Equals("MESSAGE", StringComparison.Ordinal)
            )
            .Take(MaxValues + 1)
            .Select(
                (i, place) => place == MaxValues ? "..." : Describe(record.Layout.Names[i], record[i], isKnownFormat)
            );
        return Wording.Printable(string.Join(isKnownFormat ? " " : ", ", values), MaxLength);
    }

    // In a known format, times and text speak for themselves.
    private static string Describe(string name, FieldValue value, bool isKnownFormat)
    {
        string text = value.Form == ValueForm.Number ? Wording.Number(value.Number) : value.ToString();
        return name is RecordLayout.BareName or ['[', ..] || (isKnownFormat && value.Form != ValueForm.Number)
            ? text
            : $"{name}{(name.Contains('=') ? ' ' : '=')}{text}";
    }
}
