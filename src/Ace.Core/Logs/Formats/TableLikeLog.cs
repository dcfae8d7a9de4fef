using Ace.Records;

namespace Ace.Logs;

/// <summary>
/// A text log whose columns are parted by one mark, as in <c>time|level|source|text</c>. It would pass for a table with
/// no header, so its records have <c>Column1</c> and so on as well.
/// </summary>
internal sealed class TableLikeLog(ParserInput input, LogParser inner, CsvDialect dialect) : GainingParser(input, inner)
{
    /// <summary>Null for a real table: one with a header, with quotes, or with more numbers than text.</summary>
    public static FormatDefinition? Of(FileHead head, TextLayout layout)
    {
        if (CsvDialectFinder.Find(head.Text, null) is not { } dialect)
        {
            return null;
        }

        // A first line with a stamp in it is a record, however like a header it looks.
        if (dialect.Header is { } header)
        {
            return layout.Place?.Find(header, out _) >= 0 ? TextLogFormat.For(layout) : null;
        }

        string[][] rows =
        [
            .. head.Lines.Select(line => Split(line, dialect)).Where(cells => cells.Length == dialect.Names.Length),
        ];
        int numbers = Enumerable.Range(0, dialect.Names.Length).Count(column => Most(cells => IsNumber(cells[column])));
        bool hasText = dialect.Names.Skip(1).Where((_, i) => Most(cells => cells[i + 1].Trim().Contains(' '))).Any();
        bool hasLevel = Most(cells => cells.Any(cell => Levels.OfWord(cell.AsSpan().Trim()) != Level.None));
        bool isQuoted = Most(cells => cells.Any(cell => cell.StartsWith('"')));
        if (isQuoted || layout.Place is null || !(hasLevel ? numbers <= 2 : hasText && numbers <= 1))
        {
            return null;
        }

        return TextLogFormat.For(layout).Around((input, inner) => new TableLikeLog(input, inner, dialect));

        bool Most(Func<string[], bool> test) => 2 * rows.Count(test) > rows.Length;
    }

    protected override void Gain(LogRecord record)
    {
        ReadOnlySpan<char> message = record.Find(LogFields.Message)!.Value.Text;
        int lineEnd = message.IndexOf('\n');
        string[] cells = Split((lineEnd < 0 ? message : message[..lineEnd]).ToString(), dialect);
        for (int i = 0; i < dialect.Names.Length; i++)
        {
            Add(record, dialect.Names[i], i < cells.Length ? Columns[dialect.Names[i]].Read(cells[i]) : default);
        }
    }

    private static string[] Split(string line, CsvDialect dialect) =>
        line.Split(dialect.Delimiter, dialect.Names.Length);

    private static bool IsNumber(string cell) =>
        NumberParser.ParseBare(cell.AsSpan().Trim(), DecimalMark.Unknown, out _) != ParseOutcome.Invalid;
}
