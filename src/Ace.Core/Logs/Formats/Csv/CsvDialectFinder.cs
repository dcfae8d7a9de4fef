using System.Globalization;
using System.Text.RegularExpressions;
using Ace.Records;

namespace Ace.Logs;

/// <summary>Works out a delimited file's layout, by trying each delimiter on its first rows.</summary>
internal static class CsvDialectFinder
{
    private const int MaxTitleRows = 20;

    /// <summary>The likeliest layout, or null if there are no rows.</summary>
    /// <param name="head">The first lines.</param>
    /// <param name="delimiter">The user's, if one was given.</param>
    /// <param name="fixedFields">
    /// A twin's fields. A header that names them settles the layout, whatever the rows are like.
    /// </param>
    public static CsvDialect? Find(string head, char? delimiter, IReadOnlyDictionary<string, Field>? fixedFields = null)
    {
        if (fixedFields is not null && Naming(head, delimiter, fixedFields) is { } named)
        {
            return named;
        }

        // Commas come last: they are also decimal marks. A delimiter that the header shares beats one that it does not.
        CsvDialect? best = null;
        foreach (char candidate in CsvHead.CandidateDelimiters(head, delimiter))
        {
            if (Fit(head, candidate) is { } dialect && (best is null || IsLikelier(dialect, best)))
            {
                best = dialect;
            }
        }

        return best;
    }

    /// <summary>The layout under the first row that names most of these fields, or null if none does.</summary>
    public static CsvDialect? Naming(string head, char? delimiter, IReadOnlyDictionary<string, Field> fields)
    {
        List<CsvDialect> found = [];
        foreach (char candidate in CsvHead.CandidateDelimiters(head, delimiter))
        {
            IEnumerable<HeadRow> top = CsvHead.Rows(head, candidate, out HeadRow? comment).Take(MaxTitleRows);
            if (comment is not null)
            {
                top = top.Prepend(comment);
            }

            HeadRow? header = top.FirstOrDefault(row => 2 * row.Cells.Count(fields.ContainsKey) > fields.Count);
            if (header is null)
            {
                continue;
            }

            bool lacksMessage =
                fields.ContainsKey("Message") && !header.Cells.Contains("Message", StringComparer.OrdinalIgnoreCase);
            int lastNamed = Array.FindLastIndex(header.Cells, name => name.Length > 0);
            string[] names = header.Cells[..(lastNamed + 1)];
            CsvDialect dialect = Under(header, lacksMessage ? [.. names, "Message"] : names, candidate);
            found.Add(dialect with { MinCells = (names.Length + 1) / 2 });
        }

        return found.MinBy(dialect => (dialect.FirstLine, dialect.Delimiter != ','));
    }

    // Tuples would say this in fewer words, but comparing them has to be compiled in every new process.
    private static bool IsLikelier(CsvDialect dialect, CsvDialect other)
    {
        double[] own = MeritsOf(dialect);
        double[] others = MeritsOf(other);
        int first = 0;
        while (first < own.Length - 1 && own[first] == others[first])
        {
            first++;
        }

        return own[first] > others[first];
    }

    /// <summary>The weightiest first.</summary>
    private static double[] MeritsOf(CsvDialect dialect) =>
        [
            dialect.Names.Length > 1 ? 1 : 0,
            dialect.Header is not null && dialect.Regularity >= 0.5 ? 1 : 0,
            Math.Round(dialect.Regularity, 1),
            dialect.Names.Length > 1 || dialect.Delimiter == ',' ? 1 : 0,
        ];

    /// <summary>The layout that the rows have with this delimiter, or null if there are none.</summary>
    private static CsvDialect? Fit(string head, char delimiter)
    {
        List<HeadRow> rows = CsvHead.Rows(head, delimiter, out HeadRow? comment);
        if (comment is not null && IsHeaderOf(comment, rows, delimiter))
        {
            rows.Insert(0, comment);
        }

        if (rows.Count == 0)
        {
            return null;
        }

        int width = rows.GroupBy(row => row.Cells.Length).MaxBy(group => (group.Count(), group.Key))!.Key;
        int first = FirstFullRow(rows, width);
        List<HeadRow> below = rows[(first + 1)..];
        bool[] isTyped = [.. Enumerable.Range(0, width).Select(column => IsMostlyTyped(below, column))];
        bool namesTypedColumn = rows[first]
            .Cells.Take(width)
            .Where((cell, i) => isTyped[i] && !Placeholders.MeansNoNumber(cell) && !IsTyped(cell))
            .Any();

        bool hasShortHeader = !namesTypedColumn && first > 0 && IsShortHeader(rows[first - 1], width);
        HeadRow? header = null;
        List<HeadRow> body = rows[first..];
        if (hasShortHeader)
        {
            header = rows[first - 1];
        }
        else if (namesTypedColumn || !rows[first].Cells.Any(IsTyped))
        {
            header = rows[first];
            body = below;
        }

        string[] names = ColumnNames(header, body, width, hasShortHeader);
        int usualCells = hasShortHeader ? width - 1 : names.Length;
        int regularRows = rows.Skip(first).Count(row => row.Cells.Length == width || row == header);
        return Under(header, names, delimiter) with
        {
            FirstLine = header?.NextLine ?? rows[first].Line,
            MinCells = DropsEmptyEnds(body, names.Length) ? 1 : usualCells,
            Regularity = (double)regularRows / (rows.Count - first),
            HasTypedColumn = isTyped.Contains(true),
            UnitsLine = header is not null && HoldsUnits(body) ? body[0].Line : null,
        };
    }

    /// <summary>A spreadsheet pads its title with empty cells, so a row has to be mostly filled to count.</summary>
    private static int FirstFullRow(List<HeadRow> rows, int width)
    {
        int first = rows.FindIndex(0, Math.Min(rows.Count, MaxTitleRows), IsFull);
        return first >= 0 ? first : rows.FindIndex(row => row.Cells.Length == width);

        bool IsFull(HeadRow row) =>
            row.Cells.Length >= width && row.Filled >= Math.Min(width, 2) && 2 * row.Filled >= width;
    }

    private static bool IsMostlyTyped(List<HeadRow> rows, int column) =>
        2 * rows.Count(row => column < row.Cells.Length && IsTyped(row.Cells[column])) > rows.Count;

    /// <summary>Event Viewer's header is one name short: the message has none.</summary>
    private static bool IsShortHeader(HeadRow row, int width) =>
        width > 2 && row.Filled == width - 1 && !row.Cells.Any(IsTyped);

    private static string[] ColumnNames(HeadRow? header, List<HeadRow> body, int width, bool hasShortHeader)
    {
        int count = Math.Max(width, header?.Cells.Length ?? 0);
        string[] names = [.. Enumerable.Range(0, count).Select(i => header?.CellAt(i) ?? "")];
        if (hasShortHeader && names[^1].Length == 0 && body.Any(row => row.Cells[^1].Length > 0))
        {
            names[^1] = "Message";
        }

        // A delimiter at the end of every row makes no column.
        while (names is [_, .., ""] && body.TrueForAll(row => row.CellAt(names.Length - 1).Length == 0))
        {
            names = names[..^1];
        }

        return names;
    }

    /// <summary>True if enough rows are short to show that the writer leaves out empty cells at the end.</summary>
    private static bool DropsEmptyEnds(List<HeadRow> body, int columns)
    {
        int shortRows = body.Count(row => row.Cells.Length < columns && 2 * row.Cells.Length >= columns);
        return shortRows >= Math.Max(3, body.Count / 10);
    }

    private static CsvDialect Under(HeadRow? header, string[] names, char delimiter)
    {
        TimeSpan? toUtc = null;
        Match counters = CsvHead.PerformanceMonitor().Match(names[0]);
        if (counters.Success)
        {
            int.TryParse(counters.Groups["bias"].ValueSpan, CultureInfo.InvariantCulture, out int bias);
            toUtc = TimeSpan.FromMinutes(Math.Clamp(bias, -14 * 60, 14 * 60));
            names[0] = "Time";
        }

        return new(delimiter, RecordBuilder.MakeDistinct(names), header?.Text, header?.NextLine ?? 1, names.Length)
        {
            ToUtc = toUtc,
        };
    }

    /// <summary>
    /// A header may start with a name such as "# of retries", and NumPy writes its header as a comment.
    /// </summary>
    private static bool IsHeaderOf(HeadRow comment, List<HeadRow> rows, char delimiter)
    {
        if (
            rows.Count == 0
            || comment.Cells.Length != rows[0].Cells.Length
            || comment.Cells.Any(IsTyped)
            || comment.Text.Contains(": ", StringComparison.Ordinal)
        )
        {
            return false;
        }

        if (rows[0].Cells.Any(IsTyped))
        {
            return true;
        }

        // Where no row has a number or a time, the first may as well be the header, and prose has spaces after its
        // commas.
        bool isAllText = !rows.Exists(row => row.Cells.Any(IsTyped));
        return isAllText
            && comment.Cells.Length > 1
            && !comment.Text.Contains($"{delimiter} ", StringComparison.Ordinal);
    }

    /// <summary>True if the first row has nothing but units, and one of them is above numbers.</summary>
    private static bool HoldsUnits(List<HeadRow> body) =>
        body.Count > 1
        && body[0].Cells.All(cell => cell.Length == 0 || Placeholders.MeansMissing(cell) || NoteRows.IsUnit(cell))
        && body[0].Cells.Where((cell, i) => NoteRows.IsUnit(cell) && IsTyped(body[1].CellAt(i))).Any();

    private static bool IsTyped(string cell) =>
        NumberParser.Parse(cell, DecimalMark.Unknown, out _) != ParseOutcome.Invalid
        || ColumnSurvey.ReadTime(cell, Notation.Unknown, out _) != ParseOutcome.Invalid;
}
