using System.Text.RegularExpressions;

namespace Ace.Logs;

/// <summary>
/// Knows the rows that a spreadsheet has beside its records: units under the header, and totals at the end.
/// </summary>
internal static partial class NoteRows
{
    private const int LongestLabel = 18;

    public static bool IsUnit(string cell) => Unit().IsMatch(cell);

    /// <summary>True if the first cell that is not empty is a word such as "Total".</summary>
    public static bool IsLabelledAsSummary(ReadOnlySpan<char> row, char delimiter)
    {
        row = row[Math.Max(0, row.IndexOfAnyExcept(delimiter, '"', ' '))..];
        if (row.IsEmpty || !char.IsLetter(row[0]))
        {
            return false;
        }

        int end = row.IndexOf(delimiter);
        return end is > 0 and <= LongestLabel && SummaryLabel().IsMatch(row[..end].TrimEnd("\" :"));
    }

    [GeneratedRegex(
        """
            ^( [\[(].{1,20}[\])] | -+ | [%$€£\#] | °[CF]
             | ([nµμum]?s|secs?|(milli)?seconds|min(utes)?|h|hrs?|hours|days
                |[kmgt]?i?b|bytes|[kmg]?(bit|bps|hz|w|wh)|[km]?[mgva]|cm
                |count|pcs|percent|rpm|usd|eur|gbp|req|ops|units?|utc|text|date|time|number)(/[a-z]{1,4})?
             )$
            """,
        RegexOptions.IgnoreCase
            | RegexOptions.CultureInvariant
            | RegexOptions.IgnorePatternWhitespace
            | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Unit();

    [GeneratedRegex(
        "^((grand |sub-?)?totals?|sum|summe|gesamt(summe|ergebnis)?|totale|total général"
            + "|average|avg|mean|итого|合計|合计)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture
    )]
    private static partial Regex SummaryLabel();
}
