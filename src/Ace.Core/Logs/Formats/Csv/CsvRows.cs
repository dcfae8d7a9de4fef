using System.Runtime.CompilerServices;
using nietras.SeparatedValues;

namespace Ace.Logs;

/// <summary>
/// Where a CSV row ends, and the library that splits rows into cells. Rows are framed first, because the library can
/// neither go on after a quote that is never closed, nor wait for the rest of a row, nor say on which line a row
/// started.
/// </summary>
internal static class CsvRows
{
    public const int Unfinished = -1;
    public const int Broken = -2;

    // Stands in for a quote that is just a character, while the library reads. Unicode keeps it for such uses.
    private const char StrayQuote = '\uFDD0';

    /// <summary>
    /// The length of the row at the start of the text, which must end in a line end or be <paramref name="isLast"/>.
    /// </summary>
    public static int LengthOfFirst(ReadOnlySpan<char> text, char delimiter, bool isLast)
    {
        for (int i = 0; ; i++)
        {
            int next = text[i..].IndexOfAny('"', '\n');
            if (next < 0)
            {
                return isLast ? text.Length : Unfinished;
            }

            i += next;
            if (text[i] == '\n')
            {
                return i;
            }

            if (!OpensCell(text, i, delimiter))
            {
                continue;
            }

            int open = i;
            i = ClosingQuote(text, open);
            if (i < 0)
            {
                return isLast ? Broken : Unfinished;
            }

            // A quote that was left open is "closed" by the next row's opening one, and then text follows it.
            if (
                i + 1 < text.Length
                && text[i + 1] != delimiter
                && text[i + 1] is not ('\n' or ' ')
                && text[open..i].Contains('\n')
            )
            {
                return Broken;
            }
        }
    }

    /// <summary>The cells of a line in which quotes do nothing but wrap whole cells, or -1 for any other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int CountPlainCells(ReadOnlySpan<char> line, char delimiter)
    {
        int cells = 1;
        bool isQuoted = false;
        for (int i = 0; i < line.Length; i++)
        {
            if (line[i] != '"')
            {
                cells += line[i] == delimiter && !isQuoted ? 1 : 0;
                continue;
            }

            int outside = isQuoted ? i + 1 : i - 1;
            if ((uint)outside < (uint)line.Length && line[outside] != delimiter)
            {
                return -1;
            }

            isQuoted = !isQuoted;
        }

        return isQuoted ? -1 : cells;
    }

    /// <summary>Readies a framed row for the library, to which every quote starts or ends quoting.</summary>
    public static void HideStrayQuotes(Span<char> row, char delimiter)
    {
        bool isQuoted = false;
        for (int i = 0; ; i++)
        {
            int next = row[i..].IndexOf('"');
            if (next < 0)
            {
                return;
            }

            i += next;
            if (isQuoted && row[(i + 1)..] is ['"', ..])
            {
                i++;
            }
            else if (isQuoted || OpensCell(row, i, delimiter))
            {
                isQuoted = !isQuoted;
            }
            else
            {
                row[i] = StrayQuote;
            }
        }
    }

    public static SepReader Open(ReadOnlyMemory<char> rows, char delimiter) =>
        new Sep(delimiter)
            .Reader(options =>
                options with
                {
                    HasHeader = false,
                    DisableColCountCheck = true,
                    InitialBufferLength = rows.Length + 256,
                }
            )
            .From(new MemoryReader(rows));

    public static string[] Split(ReadOnlySpan<char> row, char delimiter)
    {
        // To start the library takes 25 ms, which a file without quotes need not pay.
        if (!row.IsEmpty && !row.ContainsAny('"', '\n', '\r'))
        {
            return row.ToString().Split(delimiter, StringSplitOptions.TrimEntries);
        }

        char[] text = [.. row];
        HideStrayQuotes(text, delimiter);
        using SepReader reader = Open(text, delimiter);
        string[] cells = new string[reader.MoveNext() ? reader.Current.ColCount : 0];
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = Unquote(reader.Current[i].Span).Trim().ToString();
        }

        return cells;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ReadOnlySpan<char> Unquote(ReadOnlySpan<char> cell)
    {
        cell = cell.Trim() is ['"', .. var inside, '"'] ? inside : cell;
        return cell.ContainsAny('"', StrayQuote)
            ? cell.ToString().Replace("\"\"", "\"", StringComparison.Ordinal).Replace(StrayQuote, '"')
            : cell;
    }

    /// <summary>The first quote after the opening one that is not doubled, or -1.</summary>
    private static int ClosingQuote(ReadOnlySpan<char> text, int open)
    {
        int start = open + 1;
        while (true)
        {
            int next = text[start..].IndexOf('"');
            if (next < 0)
            {
                return -1;
            }

            int quote = start + next;
            if (quote + 1 == text.Length || text[quote + 1] != '"')
            {
                return quote;
            }

            start = quote + 2;
        }
    }

    /// <summary>
    /// A quote inside a cell, as in 5" disk, is an ordinary character. A space or two may come before an opening one.
    /// </summary>
    private static bool OpensCell(ReadOnlySpan<char> row, int quote, char delimiter)
    {
        while (quote > 0 && row[quote - 1] == ' ' && delimiter != ' ')
        {
            quote--;
        }

        return quote == 0 || row[quote - 1] == delimiter;
    }

    private sealed class MemoryReader(ReadOnlyMemory<char> unread) : TextReader
    {
        public override int Read(Span<char> buffer)
        {
            int count = Math.Min(buffer.Length, unread.Length);
            unread.Span[..count].CopyTo(buffer);
            unread = unread[count..];
            return count;
        }
    }
}
