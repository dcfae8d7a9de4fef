using System.Runtime.CompilerServices;

namespace Ace.Logs;

/// <summary>The cells of any framed row, one after another and without their quoting.</summary>
internal ref struct CsvCells(ReadOnlySpan<char> row, char delimiter)
{
    private readonly ReadOnlySpan<char> _row = row;
    private int _start;

    public ReadOnlySpan<char> Current { get; private set; }

    public static string[] Split(ReadOnlySpan<char> row, char delimiter)
    {
        List<string> cells = [];
        foreach (ReadOnlySpan<char> cell in new CsvCells(row, delimiter))
        {
            cells.Add(cell.Trim().ToString());
        }

        return row.IsEmpty ? [] : [.. cells];
    }

    public readonly CsvCells GetEnumerator() => this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        if (_start > _row.Length)
        {
            return false;
        }

        ReadOnlySpan<char> rest = _row[_start..];
        int open = 0;
        while (open < rest.Length && rest[open] == ' ' && delimiter != ' ')
        {
            open++;
        }

        int close = rest[open..] is ['"', ..] ? CsvRows.ClosingQuote(rest, open) : -1;
        int afterQuotes = close + 1;
        int toDelimiter = rest[afterQuotes..].IndexOf(delimiter);
        int length = toDelimiter < 0 ? rest.Length : afterQuotes + toDelimiter;
        Current = close < 0 ? rest[..length] : Unquote(rest[..length], open, close);
        _start += length + 1;
        return true;
    }

    /// <summary>Quotes that text follows, as in "Big" disk, are part of the value.</summary>
    private static ReadOnlySpan<char> Unquote(ReadOnlySpan<char> cell, int open, int close)
    {
        ReadOnlySpan<char> inside = cell[(open + 1)..close];
        if (inside.Contains('"'))
        {
            inside = inside.ToString().Replace("\"\"", "\"", StringComparison.Ordinal);
        }

        return cell[(close + 1)..].IsWhiteSpace() ? inside : string.Concat(cell[..(open + 1)], inside, cell[close..]);
    }
}
