using System.Text.RegularExpressions;

namespace Ace.Logs;

/// <summary>One of the first rows of a delimited file.</summary>
internal sealed record HeadRow(string[] Cells, string Text, long Line, long NextLine)
{
    /// <summary>
    /// The cells with text in them. The first counts anyway, as pandas and R leave the index unnamed.
    /// </summary>
    public int Filled { get; } = 1 + Cells.Skip(1).Count(cell => cell.Length > 0);

    /// <summary>Empty past the end of the row.</summary>
    public string CellAt(int column) => Cells.ElementAtOrDefault(column) ?? "";
}

/// <summary>Splits the first lines of a delimited file into rows, without the comments above them.</summary>
internal static partial class CsvHead
{
    private const int MaxRows = 100;
    private const string FieldsDirective = "#Fields:";

    /// <summary>The user's delimiter, or the one that the file states, or else all the usual ones.</summary>
    public static string CandidateDelimiters(string head, char? given)
    {
        Match stated = SeparatorLine().Match(head);
        return given?.ToString() ?? (stated.Success ? stated.Groups[1].Value : "\t;|,");
    }

    /// <param name="head">The first lines.</param>
    /// <param name="delimiter">What is between cells.</param>
    /// <param name="comment">The last comment above the rows, which may be their header.</param>
    public static List<HeadRow> Rows(string head, char delimiter, out HeadRow? comment)
    {
        ReadOnlySpan<char> text = head.Replace('\r', '\n');
        List<HeadRow> rows = [];
        comment = null;
        long nextLine = 1;
        while (!text.IsEmpty && rows.Count < MaxRows)
        {
            int length = CsvRows.LengthOfFirst(text, delimiter, isLast: true);
            bool isBroken = length < 0;
            ReadOnlySpan<char> row = isBroken ? FirstLineOf(text) : text[..length];
            long line = nextLine;
            nextLine += row.Count('\n') + 1;
            text = text[Math.Min(text.Length, row.Length + 1)..];

            // Exchange names its columns as W3C does, but with commas.
            if (row.StartsWith(FieldsDirective, StringComparison.OrdinalIgnoreCase))
            {
                row = row[FieldsDirective.Length..];
            }

            if (isBroken || IsFooter(row, rows))
            {
                continue;
            }

            string[] cells = CsvCells.Split(row, delimiter);
            if (cells.All(cell => cell.Length == 0))
            {
                continue;
            }

            HeadRow split = new(cells, row.ToString(), line, nextLine);
            bool isPreamble = rows.Count == 0 && (SeparatorLine().IsMatch(row) || CommentLine().IsMatch(row));
            if (!isPreamble)
            {
                rows.Add(split);
            }
            else if (CommentLine().IsMatch(row) && !row.TrimStart('"').StartsWith("#TYPE ", StringComparison.Ordinal))
            {
                comment = split;
            }
        }

        return rows;
    }

    /// <summary>The first cell of Performance Monitor's header, which may give its time zone.</summary>
    [GeneratedRegex(
        @"^\(PDH-[CT]SV [0-9.]+\)(.*\((?<bias>-?[0-9]{1,4})\))?",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    public static partial Regex PerformanceMonitor();

    private static ReadOnlySpan<char> FirstLineOf(ReadOnlySpan<char> text)
    {
        int end = text.IndexOf('\n');
        return end < 0 ? text : text[..end];
    }

    /// <summary>True for what typeperf prints as it ends.</summary>
    private static bool IsFooter(ReadOnlySpan<char> row, List<HeadRow> above) =>
        above.Count > 0 && !row.ContainsAnyInRange('0', '9') && PerformanceMonitor().IsMatch(above[0].Cells[0]);

    [GeneratedRegex("^\"?sep=([,;|:\t^~])\"?(?=\n|$)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SeparatorLine();

    // A header may start with a column called "#".
    [GeneratedRegex("^\"?#(?![,;|\t\"])")]
    private static partial Regex CommentLine();
}
