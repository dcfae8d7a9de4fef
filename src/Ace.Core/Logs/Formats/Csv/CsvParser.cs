using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Records;
using nietras.SeparatedValues;

namespace Ace.Logs;

/// <summary>Delimited rows, framed a few hundred at a time.</summary>
internal sealed class CsvParser : LogParser
{
    private const int ChunkLength = 32 << 10;

    // With more rows than this that are not plain, the library reads the whole chunk.
    private const int MaxOddRows = 8;

    private readonly CsvDialect _dialect;
    private readonly RecordLayout _layout;
    private readonly Column[] _columns;
    private readonly Queue<(long Line, Range Text, bool IsPlain)> _rows = [];
    private char[] _chunk = [];
    private SepReader? _reader;
    private bool _mayEndInTotals;

    public CsvParser(ParserInput input, CsvDialect dialect)
        : base(input)
    {
        if (dialect.Names.Length > LogLimits.Columns)
        {
            throw new LogException(LogFault.LimitExceeded, TooManyColumns);
        }

        _dialect = dialect;
        _layout = new(dialect.Names);
        _columns = [.. dialect.Names.Select(name => Columns[name])];

        // Whether a row is the last depends on the other rows, which for a twin nothing may.
        _mayEndInTotals = Columns.FixedFields is null;
        Columns.MayGroupWithPoints = dialect.Delimiter == ';';
        if (dialect.Header is null)
        {
            Context.Warn(
                "The first row holds values and not names, so the columns are called Column1, Column2 and so on."
            );
        }
    }

    public override bool HasIndependentRecords => true;

    public override bool IsAtRest => _rows.Count == 0 && _mayEndInTotals == (Columns.FixedFields is null);

    public override void Resume(IReadOnlyList<string> memory) => _rows.Clear();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool TryRead(LogRecord record)
    {
        while (_rows.Count > 0 || TryFrameRows())
        {
            (long line, Range text, bool isPlain) = _rows.Dequeue();
            record.Line = line;
            if (_reader is null && isPlain)
            {
                if (Columns.Mode != ColumnMode.Skipping)
                {
                    ReadPlainRow(_chunk.AsSpan(text), record.Reset(_layout));
                }

                return true;
            }

            if (TryReadAnyRow(text, record))
            {
                return true;
            }
        }

        return false;
    }

    // Cells are short, so where nothing is escaped this is quicker than to fetch each from the library.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadPlainRow(ReadOnlySpan<char> row, Span<FieldValue> values)
    {
        Column[] columns = _columns;
        char delimiter = _dialect.Delimiter;
        int start = 0;
        for (int i = 0; i < columns.Length; i++)
        {
            // Flags and small counts fill much of a table.
            if (
                row[start..] is [>= '0' and <= '9' and var digit, var next, ..]
                && next == delimiter
                && columns[i].HasPlainNumbers
            )
            {
                FieldValue.Store(ref values[i], digit - '0');
                start += 2;
                continue;
            }

            int quoteLength = (uint)start < (uint)row.Length && row[start] == '"' ? 1 : 0;
            char closer = quoteLength == 0 ? delimiter : '"';
            int end = start + quoteLength;
            while ((uint)end < (uint)row.Length && row[end] != closer)
            {
                end++;
            }

            ReadOnlySpan<char> cell = row[(start + quoteLength)..end];
            start = end + quoteLength + 1;
            if (columns[i].TryReadPlainNumber(cell, out double number))
            {
                FieldValue.Store(ref values[i], number);
            }
            else
            {
                values[i] = columns[i].Read(cell);
            }
        }

        MoveToUtc(values);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryReadAnyRow(Range text, LogRecord record)
    {
        // An odd row among plain ones gets a reader of its own.
        using SepReader? own = _reader is null ? CsvRows.Open(_chunk.AsMemory(text), _dialect.Delimiter) : null;
        SepReader reader = own ?? _reader!;
        int cells = reader.MoveNext() ? reader.Current.ColCount : 0;
        while (cells > _columns.Length && CsvRows.Unquote(reader.Current[cells - 1].Span).IsWhiteSpace())
        {
            cells--;
        }

        if (cells > _columns.Length || cells < _dialect.MinCells)
        {
            string between = _dialect.Delimiter == '\t' ? "tabs" : $"'{_dialect.Delimiter}'";
            Context.Malformed(
                record.Line,
                $"The row has {cells} cells between {between}, but the header has {_columns.Length}.",
                _chunk.AsSpan(text)
            );
            return false;
        }

        Span<FieldValue> values = record.Reset(_layout);
        SepReader.Row row = reader.Current;
        for (int i = 0; i < cells && Columns.Mode != ColumnMode.Skipping; i++)
        {
            values[i] = _columns[i].Read(CsvRows.Unquote(row[i].Span));
        }

        values[cells..].Clear();
        MoveToUtc(values);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MoveToUtc(Span<FieldValue> values)
    {
        if (_dialect.ToUtc is { } offset && values[0] is { Form: ValueForm.Time, Time.Year: > 1 and < 9999 })
        {
            values[0] = FieldValue.InUtc(new(values[0].Time.DateTime, -offset));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryFrameRows()
    {
        Close();
        int used = 0;
        int oddRows = 0;
        while (used < ChunkLength && Text.TryPeekLine(out ReadOnlySpan<char> line))
        {
            bool hasQuotes = line.Contains('"');
            int cells = hasQuotes
                ? CsvRows.CountPlainCells(line, _dialect.Delimiter)
                : line.Count(_dialect.Delimiter) + 1;
            bool isPlain = cells == _columns.Length;
            bool maySpanLines = hasQuotes && !isPlain && Text.Line >= _dialect.FirstLine;
            int lineLength = line.Length;
            int length = maySpanLines ? LengthOfQuotedRow() : lineLength;
            if (length == CsvRows.Unfinished || (length == CsvRows.Broken && used > 0))
            {
                // The rows above come first, so that errors are in order.
                break;
            }

            ReadOnlySpan<char> row = Text.Unread[..(length < 0 ? lineLength : length)];
            if (length == CsvRows.Broken)
            {
                Context.Malformed(Text.Line, "A quote is not closed.", row);
            }
            else if (Text.Line >= _dialect.FirstLine && IsRecord(row) && !IsNote(ref row))
            {
                if (_chunk.Length <= used + length)
                {
                    Array.Resize(ref _chunk, 2 * (ChunkLength + length));
                }

                row.CopyTo(_chunk.AsSpan(used));
                if (!isPlain)
                {
                    CsvRows.HideStrayQuotes(_chunk.AsSpan(used, length), _dialect.Delimiter);
                    oddRows++;
                }

                _rows.Enqueue((Text.Line, used..(used + length), isPlain));
                used += length;
                _chunk[used++] = '\n';
            }

            Text.AdvancePastLineEnd(row.Length);
        }

        _reader = oddRows <= MaxOddRows ? null : CsvRows.Open(_chunk.AsMemory(0, used), _dialect.Delimiter);
        return used > 0;
    }

    private void Close()
    {
        _reader?.Dispose();
        _reader = null;
    }

    private int LengthOfQuotedRow()
    {
        int length = CsvRows.LengthOfFirst(Text.Unread, _dialect.Delimiter, isLast: false);
        while (length == CsvRows.Unfinished && Text.Unread.Length <= LogLimits.RecordLength)
        {
            if (!Text.Fill())
            {
                return CsvRows.LengthOfFirst(Text.Unread, _dialect.Delimiter, isLast: !Text.IsGrowing);
            }

            length = CsvRows.LengthOfFirst(Text.Unread, _dialect.Delimiter, isLast: false);
        }

        return length is CsvRows.Unfinished or > LogLimits.RecordLength ? CsvRows.Broken : length;
    }

    /// <summary>False for a row of empty cells, and for the header again where files were joined.</summary>
    private bool IsRecord(ReadOnlySpan<char> row) =>
        row.ContainsAnyExcept(_dialect.Delimiter, ' ', '"')
        && !row.SequenceEqual(_dialect.Header)
        && !row.StartsWith("#TYPE ", StringComparison.Ordinal)
        && _dialect.MayBeRow(row);

    /// <summary>
    /// True, after a warning, for units and totals. The row is found again if more text had to be read.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsNote(ref ReadOnlySpan<char> row)
    {
        if (Text.Line == _dialect.UnitsLine)
        {
            Context.Warn(
                $"Line {Text.Line} holds units and not a record, so it is left out. It reads: {Wording.Printable(row)}"
            );
            return true;
        }

        return _mayEndInTotals
            && !Text.IsGrowing
            && NoteRows.IsLabelledAsSummary(row, _dialect.Delimiter)
            && IsTotal(ref row);
    }

    /// <summary>
    /// Totals end a table. If a record follows, the label is one of its column's values, here and further down.
    /// </summary>
    private bool IsTotal(ref ReadOnlySpan<char> row)
    {
        int length = row.Length;
        bool hasMore = true;
        while (hasMore && Text.Unread.Length < length + ChunkLength)
        {
            hasMore = Text.Fill();
        }

        row = Text.Unread[..length];
        bool isFirstRecord = Text.Line <= _dialect.FirstLine;
        _mayEndInTotals = !hasMore && !isFirstRecord;
        foreach (ReadOnlySpan<char> later in Text.Unread[length..].EnumerateLines())
        {
            _mayEndInTotals &=
                !IsRecord(later)
                || !later.Contains(_dialect.Delimiter)
                || NoteRows.IsLabelledAsSummary(later, _dialect.Delimiter);
        }

        if (_mayEndInTotals)
        {
            Context.Warn(
                $"Line {Text.Line} sums up the rows above, so it is left out. It reads: {Wording.Printable(row)}"
            );
        }

        return _mayEndInTotals;
    }
}
