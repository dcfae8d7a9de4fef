using System.Runtime.CompilerServices;
using Ace.Logs.Typing;
using Ace.Records;
using Sylvan.Data.Csv;

namespace Ace.Logs.Formats;

/// <summary>Delimited rows, passed to the library a few hundred at a time.</summary>
internal sealed class CsvParser : LogParser
{
    private const int ChunkLength = 32 << 10;

    private readonly CsvDialect _dialect;
    private readonly RecordLayout _layout;
    private readonly Column[] _columns;
    private readonly Queue<(long Line, Range Text)> _rows = [];
    private char[] _chunk = [], _buffer = [];
    private CsvDataReader? _reader;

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
            CsvDataReader reader = _reader!;
            int cells = reader.Read() ? reader.RowFieldCount : 0;
            while (cells > _columns.Length && reader.GetFieldSpan(cells - 1).IsWhiteSpace())
            {
                cells--;
            }

            if (cells > _columns.Length || cells < _dialect.MinCells)
            {
                Context.Malformed(line, $"The row has {cells} cells between '{(_dialect.Delimiter == '\t' ? "tab" : _dialect.Delimiter)}', but the header has {_columns.Length}.", _chunk.AsSpan(text));
                continue;
            }

            record.Line = line;
            Span<FieldValue> values = record.Reset(_layout);
            for (int i = 0; i < values.Length && Columns.Mode != ColumnMode.Skipping; i++)
            {
                values[i] = i < cells ? _columns[i].Read(CsvRows.Cell(reader, i)) : default;
            }

            if (_dialect.ToUtc is { } offset && values[0] is { Form: ValueForm.Time, Time.Year: > 1 and < 9999 })
            {
                values[0] = values[0].Time + offset;
            }

            return true;
        }

        return false;
    }

    private bool TryFrameRows()
    {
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
                    _buffer = new char[_chunk.Length + 1];
                }

                row.CopyTo(_chunk.AsSpan(used));
                _rows.Enqueue((Text.Line, used..(used + length)));
                used += length;
                _chunk[used++] = '\n';
            }

            Text.AdvancePastLineEnd(row.Length);
        }

        _reader = used == 0 ? null : CsvRows.Open(_chunk, used, _dialect.Delimiter, _buffer);
        return used > 0;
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

    /// <summary>False for a row of empty cells, and for the header again where files were joined.</summary>
    private bool IsRecord(ReadOnlySpan<char> row) => row.ContainsAnyExcept(_dialect.Delimiter, ' ', '"') && !row.SequenceEqual(_dialect.Header)
        && !row.StartsWith("#TYPE ", StringComparison.Ordinal);
}
