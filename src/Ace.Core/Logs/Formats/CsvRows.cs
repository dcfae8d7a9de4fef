using Sylvan.Data.Csv;

namespace Ace.Logs.Formats;

/// <summary>
/// Where a CSV row ends, and the library that splits rows into cells. Rows are framed first, because the library can neither
/// go on after a quote that is never closed, nor wait for the rest of a row, nor say on which line a row started.
/// </summary>
internal static class CsvRows
{
    public const int Unfinished = -1, Broken = -2;

    /// <summary>The length of the row at the start of the text, which must end in a line end or be <paramref name="isLast"/>.</summary>
    public static int LengthOfFirst(ReadOnlySpan<char> text, char delimiter, bool isLast)
    {
        for (int i = 0; ; i++)
        {
            int next = text[i..].IndexOfAny('"', '\n');
            if (next < 0 || text[i += next] == '\n')
            {
                return next >= 0 ? i : isLast ? text.Length : Unfinished;
            }

            // A quote inside a cell, as in 5" disk, is an ordinary character.
            if (i > 0 && text[i - 1] != delimiter)
            {
                continue;
            }

            int open = i;
            do
            {
                next = text[(i + 1)..].IndexOf('"');
                if (next < 0)
                {
                    return isLast ? Broken : Unfinished;
                }

                i += next + 1;
            }
            while (i + 1 < text.Length && text[i + 1] == '"' && ++i > 0);

            // A quote that was left open is "closed" by the next row's opening one, and then text follows it.
            if (i + 1 < text.Length && text[i + 1] != delimiter && text[i + 1] is not ('\n' or ' ') && text[open..i].Contains('\n'))
            {
                return Broken;
            }
        }
    }

    /// <summary>A reader of framed rows, each with its line end. The buffer must be longer than they are.</summary>
    public static CsvDataReader Open(char[] rows, int length, char delimiter, char[] buffer) =>
        CsvDataReader.Create(new ArrayReader(rows, length), buffer, new() { Delimiter = delimiter, HasHeaders = false, CsvStyle = CsvStyle.Lax, Comment = '\0' });

    public static string[] Split(ReadOnlySpan<char> row, char delimiter)
    {
        using CsvDataReader reader = Open([.. row, '\n'], row.Length + 1, delimiter, new char[row.Length + 256]);
        return reader.Read() ? [.. Enumerable.Range(0, reader.RowFieldCount).Select(i => Cell(reader, i).Trim().ToString())] : [];
    }

    /// <summary>After <c>a, "b"</c> the library keeps the quotes, since a space came before them.</summary>
    public static ReadOnlySpan<char> Cell(CsvDataReader reader, int position) =>
        reader.GetFieldSpan(position) is var cell && cell is [' ', ..] && cell.Trim() is ['"', .. var inside, '"'] ? inside : cell;

    private sealed class ArrayReader(char[] text, int length) : TextReader
    {
        private int _position;

        public override int Read(char[] buffer, int index, int count)
        {
            count = Math.Min(count, length - _position);
            Array.Copy(text, _position, buffer, index, count);
            _position += count;
            return count;
        }
    }
}
