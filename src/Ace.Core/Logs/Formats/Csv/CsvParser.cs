using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Records;

namespace Ace.Logs;

/// <summary>Delimited rows.</summary>
internal sealed class CsvParser : LogParser
{
    private const int LookAheadForTotals = 32 << 10;

    private readonly CsvDialect _dialect;
    private readonly RecordLayout _layout;
    private readonly Column[] _columns;
    private readonly PlainRows _plain;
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
        _plain = new(dialect.Delimiter, _columns.Length);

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

    public override bool IsAtRest => _mayEndInTotals == (Columns.FixedFields is null);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool TryRead(LogRecord record)
    {
        bool isWanted = Columns.Mode != ColumnMode.Skipping;
        int length = LengthOfPlainRecord(findsCells: isWanted);
        if (length < 0)
        {
            return TryReadAnyRow(record);
        }

        record.Line = Text.Line;
        if (isWanted)
        {
            ReadPlainRow(Text.Unread[..length], record.Reset(_layout));
        }

        Text.AdvancePastLine(length);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override long Skip(long most)
    {
        long skipped = 0;
        while (skipped < most && LengthOfPlainRecord(findsCells: false) is >= 0 and var length)
        {
            Text.AdvancePastLine(length);
            skipped++;
        }

        return skipped;
    }

    /// <summary>Negative unless the next line is a plain row that cannot be anything but a record.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int LengthOfPlainRecord(bool findsCells)
    {
        bool isInBody = Text.Line >= _dialect.FirstLine && Text.Line != _dialect.UnitsLine && Text.IsAtCleanLine;
        int length = isInBody ? _plain.Scan(Text.Unread, findsCells) : -1;
        if (length is < 0 or > LogLimits.RecordLength)
        {
            return -1;
        }

        ReadOnlySpan<char> row = Text.Unread[..length];
        bool startsWithDigit = row is [>= '0' and <= '9', ..] or ['"', >= '0' and <= '9', ..];
        bool isRecord =
            (startsWithDigit && length != _dialect.Header?.Length)
            || (!row.IsWhiteSpace() && IsRecord(row) && !MayBeTotal(row));
        return isRecord ? length : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadPlainRow(ReadOnlySpan<char> row, Span<FieldValue> values)
    {
        ReadOnlySpan<int> ends = _plain.Ends;
        for (int i = ReadNumbers(row, 0, values); i < ends.Length; i = ReadNumbers(row, i + 1, values))
        {
            values[i] = _columns[i].Read(CellOf(row, _plain.StartOf(i), ends[i]));
        }

        MoveToUtc(values);
    }

    /// <summary>
    /// Reads cells from the given one on while they are plain numbers, and gives the first that is not. It calls nothing,
    /// so its work stays in registers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int ReadNumbers(ReadOnlySpan<char> row, int first, Span<FieldValue> values)
    {
        ReadOnlySpan<int> ends = _plain.Ends;
        ReadOnlySpan<Column> columns = new ReadOnlySpan<Column>(_columns)[..ends.Length];
        values = values[..ends.Length];
        int start = _plain.StartOf(first);
        for (int i = first; (uint)i < (uint)ends.Length; i++)
        {
            if (!columns[i].TryReadPlainNumber(CellOf(row, start, ends[i]), out double number))
            {
                return i;
            }

            FieldValue.Store(ref values[i], number);
            start = ends[i] + 1;
        }

        return ends.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<char> CellOf(ReadOnlySpan<char> row, int start, int end)
    {
        ReadOnlySpan<char> cell = row[start..end];
        return cell is ['"', _, ..] ? cell[1..^1] : cell;
    }

    /// <summary>The general way, which also passes over and reports whatever is no record.</summary>
    private bool TryReadAnyRow(LogRecord record)
    {
        while (Text.TryPeekLine(out ReadOnlySpan<char> line))
        {
            int lineLength = line.Length;
            bool isInBody = Text.Line >= _dialect.FirstLine;
            int length = isInBody && line.Contains('"') ? LengthOfQuotedRow() : lineLength;
            if (length == CsvRows.Unfinished)
            {
                return false;
            }

            record.Line = Text.Line;
            ReadOnlySpan<char> row = Text.Unread[..(length == CsvRows.Broken ? lineLength : length)];
            bool isRead = false;
            if (length == CsvRows.Broken)
            {
                Context.Malformed(Text.Line, "A quote is not closed.", row);
            }
            else if (isInBody && IsRecord(row) && !IsNote(ref row))
            {
                isRead = TryReadCells(row, record);
            }

            Text.AdvancePastLineEnd(row.Length);
            if (isRead)
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryReadCells(ReadOnlySpan<char> row, LogRecord record)
    {
        int cells = CountCells(row);
        if (cells > _columns.Length || cells < _dialect.MinCells)
        {
            ReportWidth(row, record.Line, cells);
            return false;
        }

        Span<FieldValue> values = record.Reset(_layout);
        CsvCells all = new(row, _dialect.Delimiter);
        for (int i = 0; i < cells && Columns.Mode != ColumnMode.Skipping && all.MoveNext(); i++)
        {
            values[i] = _columns[i].Read(all.Current);
        }

        values[cells..].Clear();
        MoveToUtc(values);
        return true;
    }

    private void ReportWidth(ReadOnlySpan<char> row, long line, int cells)
    {
        string between = _dialect.Delimiter == '\t' ? "tabs" : $"'{_dialect.Delimiter}'";
        string problem = $"The row has {cells} cells between {between}, but the header has {_columns.Length}.";
        Context.Malformed(line, problem, row);
    }

    /// <summary>Blank cells at the end do not count if they are past the last column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CountCells(ReadOnlySpan<char> row)
    {
        int seen = 0;
        int counted = 0;
        foreach (ReadOnlySpan<char> cell in new CsvCells(row, _dialect.Delimiter))
        {
            seen++;
            if (seen <= _columns.Length || !cell.IsWhiteSpace())
            {
                counted = seen;
            }
        }

        return counted;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MoveToUtc(Span<FieldValue> values)
    {
        if (_dialect.ToUtc is { } offset && values[0] is { Form: ValueForm.Time, Time.Year: > 1 and < 9999 })
        {
            values[0] = FieldValue.InUtc(new(values[0].Time.DateTime, -offset));
        }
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
    private bool IsNote(ref ReadOnlySpan<char> row)
    {
        if (Text.Line == _dialect.UnitsLine)
        {
            Context.Warn(
                $"Line {Text.Line} holds units and not a record, so it is left out. It reads: {Wording.Printable(row)}"
            );
            return true;
        }

        return MayBeTotal(row) && IsTotal(ref row);
    }

    private bool MayBeTotal(ReadOnlySpan<char> row) =>
        _mayEndInTotals && !Text.IsGrowing && NoteRows.IsLabelledAsSummary(row, _dialect.Delimiter);

    /// <summary>
    /// Totals end a table. If a record follows, the label is one of its column's values, here and further down.
    /// </summary>
    private bool IsTotal(ref ReadOnlySpan<char> row)
    {
        int length = row.Length;
        bool hasMore = true;
        while (hasMore && Text.Unread.Length < length + LookAheadForTotals)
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
