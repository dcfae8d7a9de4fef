using System.Globalization;
using System.Text.RegularExpressions;
using Ace.Records;

namespace Ace.Logs;

/// <summary>How one delimited file is laid out, as its first rows show.</summary>
/// <param name="Delimiter">What is between cells.</param>
/// <param name="Names">The columns.</param>
/// <param name="Header">The header row as written, or null if there is none.</param>
/// <param name="FirstLine">The line on which records start. Titles and the header are above it.</param>
/// <param name="MinCells">A row with fewer cells is malformed.</param>
internal sealed partial record CsvDialect(char Delimiter, string[] Names, string? Header, long FirstLine, int MinCells)
{
    private const int MaxRows = 100;
    private const int MaxTitleRows = 20;

    /// <summary>The share of rows that have the usual number of cells.</summary>
    public double Regularity { get; private init; }

    /// <summary>Some column holds numbers or times, which prose with commas in it does not.</summary>
    public bool HasTypedColumn { get; private init; }

    /// <summary>For Performance Monitor: what to add to its local times to get UTC.</summary>
    public TimeSpan? ToUtc { get; private init; }

    /// <summary>The line of units under the header, if there is one. It is no record.</summary>
    public long? UnitsLine { get; private init; }

    /// <summary>The likeliest layout, or null if there are no rows.</summary>
    /// <param name="head">The first lines.</param>
    /// <param name="delimiter">The user's, if one was given.</param>
    /// <param name="fixedFields">A twin's fields. A header that names them settles the layout, whatever the rows are like.</param>
    public static CsvDialect? Find(string head, char? delimiter, IReadOnlyDictionary<string, Field>? fixedFields = null)
    {
        if (fixedFields is not null && Naming(head, delimiter, fixedFields) is { } named)
        {
            return named;
        }

        string candidates = CandidatesFor(head, delimiter);

        // Commas come last: they are also decimal marks. A delimiter that the header shares beats one that it does not.
        return candidates
            .Select(candidate => Fit(Rows(head, candidate, out Row? comment), candidate, comment))
            .OfType<CsvDialect>()
            .MaxBy(dialect =>
                (
                    dialect.Names.Length > 1,
                    dialect.Header is not null && dialect.Regularity >= 0.5,
                    Math.Round(dialect.Regularity, 1),
                    dialect.Names.Length > 1 || dialect.Delimiter == ','
                )
            );
    }

    /// <summary>The layout under the first row that names most of these fields, or null if none does.</summary>
    public static CsvDialect? Naming(string head, char? delimiter, IReadOnlyDictionary<string, Field> fields)
    {
        List<CsvDialect> found = [];
        foreach (char candidate in CandidatesFor(head, delimiter))
        {
            List<Row> rows = Rows(head, candidate, out Row? comment);
            IEnumerable<Row> first = comment is null
                ? rows.Take(MaxTitleRows)
                : rows.Take(MaxTitleRows).Prepend(comment);
            if (first.FirstOrDefault(row => 2 * row.Cells.Count(fields.ContainsKey) > fields.Count) is { } header)
            {
                bool lacksMessage =
                    fields.ContainsKey("Message")
                    && !header.Cells.Contains("Message", StringComparer.OrdinalIgnoreCase);
                string[] names = header.Cells[..(Array.FindLastIndex(header.Cells, name => name.Length > 0) + 1)];
                found.Add(
                    Under(header, lacksMessage ? [.. names, "Message"] : names, candidate) with
                    {
                        MinCells = (names.Length + 1) / 2,
                    }
                );
            }
        }

        return found.MinBy(dialect => (dialect.FirstLine, dialect.Delimiter != ','));
    }

    /// <summary>False for what typeperf prints as it ends, in any language.</summary>
    public bool MayBeRow(ReadOnlySpan<char> line) => ToUtc is null || line.ContainsAnyInRange('0', '9');

    private static string CandidatesFor(string head, char? delimiter)
    {
        Match stated = SeparatorLine().Match(head);
        return delimiter?.ToString() ?? (stated.Success ? stated.Groups[1].Value : "\t;|,");
    }

    /// <param name="head">The first lines.</param>
    /// <param name="delimiter">What is between cells.</param>
    /// <param name="comment">The last comment above the rows, which may be their header.</param>
    private static List<Row> Rows(string head, char delimiter, out Row? comment)
    {
        ReadOnlySpan<char> text = head.Replace('\r', '\n');
        List<Row> rows = [];
        comment = null;
        for (long line = 1; !text.IsEmpty && rows.Count < MaxRows; )
        {
            int length = CsvRows.LengthOfFirst(text, delimiter, isLast: true);
            ReadOnlySpan<char> row = text[
                ..(
                    length >= 0 ? length
                    : text.IndexOf('\n') is >= 0 and var end ? end
                    : text.Length
                )
            ];
            long next = line + row.Count('\n') + 1;
            text = text[Math.Min(text.Length, row.Length + 1)..];

            // Exchange names its columns as W3C does, but with commas.
            row = row.StartsWith("#Fields:", StringComparison.OrdinalIgnoreCase) ? row[8..] : row;
            bool isPreamble = rows.Count == 0 && (SeparatorLine().IsMatch(row) || CommentLine().IsMatch(row));
            bool isFooter =
                rows.Count > 0 && !row.ContainsAnyInRange('0', '9') && PerformanceMonitor().IsMatch(rows[0].Cells[0]);
            if (
                length >= 0
                && !isFooter
                && CsvRows.Split(row, delimiter) is var cells
                && cells.Any(cell => cell.Length > 0)
            )
            {
                Row split = new(cells, row.ToString(), line, next);
                if (!isPreamble)
                {
                    rows.Add(split);
                }
                else if (
                    CommentLine().IsMatch(row) && !row.TrimStart('"').StartsWith("#TYPE ", StringComparison.Ordinal)
                )
                {
                    comment = split;
                }
            }

            line = next;
        }

        return rows;
    }

    private static CsvDialect? Fit(List<Row> rows, char delimiter, Row? comment)
    {
        if (comment is not null && IsHeaderOf(comment, rows, delimiter))
        {
            rows = [comment, .. rows];
        }

        if (rows.Count == 0)
        {
            return null;
        }

        int width = rows.GroupBy(row => row.Cells.Length).MaxBy(group => (group.Count(), group.Key))!.Key;

        // A spreadsheet pads its title with empty cells, so a row has to be mostly filled to count.
        int first = rows.FindIndex(0, Math.Min(rows.Count, MaxTitleRows), row =>
            row.Cells.Length >= width && row.Filled >= Math.Min(width, 2) && 2 * row.Filled >= width
        );
        first = first >= 0 ? first : rows.FindIndex(row => row.Cells.Length == width);
        List<Row> below = rows[(first + 1)..];
        bool[] isTyped =
        [
            .. Enumerable
                .Range(0, width)
                .Select(i => 2 * below.Count(row => i < row.Cells.Length && IsTyped(row.Cells[i])) > below.Count),
        ];
        bool namesTyped = rows[first]
            .Cells.Take(width)
            .Where((cell, i) => isTyped[i] && !Placeholders.MeansNoNumber(cell) && !IsTyped(cell))
            .Any();

        // Event Viewer's header is one name short: the message has none.
        bool isShortAbove =
            !namesTyped
            && first > 0
            && width > 2
            && rows[first - 1].Filled == width - 1
            && !rows[first - 1].Cells.Any(IsTyped);
        Row? header =
            isShortAbove ? rows[first - 1]
            : namesTyped || !rows[first].Cells.Any(IsTyped) ? rows[first]
            : null;
        List<Row> body = header == rows[first] ? below : rows[first..];
        string[] names =
        [
            .. Enumerable
                .Range(0, Math.Max(width, header?.Cells.Length ?? 0))
                .Select(i => header?.Cells.ElementAtOrDefault(i) ?? ""),
        ];
        if (isShortAbove && names[^1].Length == 0 && body.Any(row => row.Cells[^1].Length > 0))
        {
            names[^1] = "Message";
        }

        // A delimiter at the end of every row makes no column.
        while (
            names is [_, .., ""]
            && body.TrueForAll(row => string.IsNullOrEmpty(row.Cells.ElementAtOrDefault(names.Length - 1)))
        )
        {
            names = names[..^1];
        }

        bool dropsEmptyEnds =
            body.Count(row => row.Cells.Length < names.Length && 2 * row.Cells.Length >= names.Length)
            >= Math.Max(3, body.Count / 10);
        CsvDialect dialect = Under(header, names, delimiter);
        return dialect with
        {
            FirstLine = header?.NextLine ?? rows[first].Line,
            MinCells =
                dropsEmptyEnds ? 1
                : isShortAbove ? width - 1
                : names.Length,
            Regularity =
                (double)rows.Skip(first).Count(row => row.Cells.Length == width || row == header)
                / (rows.Count - first),
            HasTypedColumn = isTyped.Contains(true),
            UnitsLine = header is not null && HoldsUnits(body) ? body[0].Line : null,
        };
    }

    private static CsvDialect Under(Row? header, string[] names, char delimiter)
    {
        Match counters = PerformanceMonitor().Match(names[0]);
        int.TryParse(counters.Groups["bias"].ValueSpan, CultureInfo.InvariantCulture, out int bias);
        names[0] = counters.Success ? "Time" : names[0];
        return new(delimiter, RecordBuilder.MakeDistinct(names), header?.Text, header?.NextLine ?? 1, names.Length)
        {
            ToUtc = counters.Success ? TimeSpan.FromMinutes(Math.Clamp(bias, -14 * 60, 14 * 60)) : null,
        };
    }

    /// <summary>A header may start with a name such as "# of retries", and NumPy writes its header as a comment.</summary>
    private static bool IsHeaderOf(Row comment, List<Row> rows, char delimiter)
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

        // Where no row has a number or a time, the first may as well be the header, and prose has spaces after its commas.
        bool isAllText = !rows.Exists(row => row.Cells.Any(IsTyped));
        return rows[0].Cells.Any(IsTyped)
            || (
                isAllText
                && comment.Cells.Length > 1
                && !comment.Text.Contains($"{delimiter} ", StringComparison.Ordinal)
            );
    }

    /// <summary>True if the first row has nothing but units, and one of them is above numbers.</summary>
    private static bool HoldsUnits(List<Row> body) =>
        body.Count > 1
        && body[0].Cells.All(cell => cell.Length == 0 || Placeholders.MeansMissing(cell) || NoteRows.IsUnit(cell))
        && body[0]
            .Cells.Where((cell, i) => NoteRows.IsUnit(cell) && IsTyped(body[1].Cells.ElementAtOrDefault(i) ?? ""))
            .Any();

    private static bool IsTyped(string cell) =>
        NumberParser.Parse(cell, DecimalMark.Unknown, out _) != ParseOutcome.Invalid
        || ColumnSurvey.ReadTime(cell, Notation.Unknown, out _) != ParseOutcome.Invalid;

    [GeneratedRegex("^\"?sep=([,;|:\t^~])\"?(?=\n|$)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SeparatorLine();

    // A header may start with a column called "#".
    [GeneratedRegex("^\"?#(?![,;|\t\"])")]
    private static partial Regex CommentLine();

    [GeneratedRegex(
        @"^\(PDH-[CT]SV [0-9.]+\)(.*\((?<bias>-?[0-9]{1,4})\))?",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex PerformanceMonitor();

    private sealed record Row(string[] Cells, string Text, long Line, long NextLine)
    {
        /// <summary>The cells with text in them. The first counts anyway, as pandas and R leave the index unnamed.</summary>
        public int Filled { get; } = 1 + Cells.Skip(1).Count(cell => cell.Length > 0);
    }
}
