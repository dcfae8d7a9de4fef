using System.Runtime.CompilerServices;
using Ace.Logs.Typing;
using Ace.Records;
using nietras.SeparatedValues;

namespace Ace.Logs.Formats;

/// <summary>Delimited rows, passed to the library a few hundred at a time.</summary>
internal sealed class CsvParser : LogParser
{
    private const int ChunkLength = 32 << 10;

    private readonly CsvDialect _dialect;
    private readonly RecordLayout _layout;
    private readonly Column[] _columns;
    private readonly Queue<(long Line, Range Text)> _rows = [];
    private char[] _chunk = [];
    private SepReader? _reader;

    public CsvParser(ParserInput input, CsvDialect dialect)
        : base(input)
    {
        _dialect = dialect.Names.Length <= LogLimits.Columns ? dialect : throw new LogException(LogFault.LimitExceeded, TooManyColumns);
        _layout = new(dialect.Names);
        _columns = [.. dialect.Names.Select(name => Columns[name])];
        Columns.MayGroupWithPoints = dialect.Delimiter == ';';
        if (dialect.Header is null)
        {
            Context.Warn("The first row holds values and not names, so the columns are called Column1, Column2 and so on.");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool TryRead(LogRecord record)
    {
        while (_rows.Count > 0 || TryFrameRows())
        {
            (long line, Range text) = _rows.Dequeue();
            record.Line = line;
            if (Columns.Mode == ColumnMode.Skipping && IsPlainlyWhole(_chunk.AsSpan(text)))
            {
                Close();
                return true;
            }

            // After skipped rows the reader would be out of step, and more are likely to be skipped, so one row gets its own.
            using SepReader? own = _reader is null ? CsvRows.Open(_chunk.AsMemory(text), _dialect.Delimiter) : null;
            SepReader reader = own ?? _reader!;
            int cells = reader.MoveNext() ? reader.Current.ColCount : 0;
            while (cells > _columns.Length && CsvRows.Unquote(reader.Current[cells - 1].Span).IsWhiteSpace())
            {
                cells--;
            }

            if (cells <= _columns.Length && cells >= _dialect.MinCells)
            {
                ReadCells(reader.Current, cells, record.Reset(_layout));
                return true;
            }

            string between = _dialect.Delimiter == '\t' ? "tabs" : $"'{_dialect.Delimiter}'";
            Context.Malformed(line, $"The row has {cells} cells between {between}, but the header has {_columns.Length}.", _chunk.AsSpan(text));
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadCells(SepReader.Row row, int cells, Span<FieldValue> values)
    {
        Column[] columns = _columns;
        for (int i = 0; i < cells; i++)
        {
            ReadOnlySpan<char> cell = row[i].Span;
            if (columns[i].TryReadPlainNumber(cell, out double number))
            {
                FieldValue.Store(ref values[i], number);
            }
            else
            {
                values[i] = columns[i].Read(CsvRows.Unquote(cell));
            }
        }

        values[cells..].Clear();
        if (_dialect.ToUtc is { } offset && values[0] is { Form: ValueForm.Time, Time.Year: > 1 and < 9999 })
        {
            values[0] = values[0].Time + offset;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryFrameRows()
    {
        Close();
        int used = 0;
        while (used < ChunkLength && Text.TryPeekLine(out ReadOnlySpan<char> line))
        {
            int lineLength = line.Length, length = Text.Line < _dialect.FirstLine || !line.Contains('"') ? lineLength : LengthOfQuotedRow();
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
            else if (Text.Line >= _dialect.FirstLine && IsRecord(row))
            {
                if (_chunk.Length <= used + length)
                {
                    Array.Resize(ref _chunk, 2 * (ChunkLength + length));
                }

                row.CopyTo(_chunk.AsSpan(used));
                CsvRows.HideStrayQuotes(_chunk.AsSpan(used, length), _dialect.Delimiter);
                _rows.Enqueue((Text.Line, used..(used + length)));
                used += length;
                _chunk[used++] = '\n';
            }

            Text.AdvancePastLineEnd(row.Length);
        }

        _reader = used == 0 || Columns.Mode == ColumnMode.Skipping ? null : CsvRows.Open(_chunk.AsMemory(0, used), _dialect.Delimiter);
        return used > 0;
    }

    private void Close()
    {
        _reader?.Dispose();
        _reader = null;
    }

    private int LengthOfQuotedRow()
    {
        int length;
        while ((length = CsvRows.LengthOfFirst(Text.Unread, _dialect.Delimiter, isLast: false)) == CsvRows.Unfinished && Text.Unread.Length <= LogLimits.RecordLength)
        {
            if (!Text.Fill())
            {
                return CsvRows.LengthOfFirst(Text.Unread, _dialect.Delimiter, isLast: !Text.IsGrowing);
            }
        }

        return length is CsvRows.Unfinished or > LogLimits.RecordLength ? CsvRows.Broken : length;
    }

    private bool IsPlainlyWhole(ReadOnlySpan<char> row) => !row.Contains('"') && row.Count(_dialect.Delimiter) + 1 == _columns.Length;

    /// <summary>False for a row of empty cells, and for the header again where files were joined.</summary>
    private bool IsRecord(ReadOnlySpan<char> row) => row.ContainsAnyExcept(_dialect.Delimiter, ' ', '"') && !row.SequenceEqual(_dialect.Header)
        && !row.StartsWith("#TYPE ", StringComparison.Ordinal);
}
