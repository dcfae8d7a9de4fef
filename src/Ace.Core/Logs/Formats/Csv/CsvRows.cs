namespace Ace.Logs;

/// <summary>
/// Where a CSV row ends. Rows are framed here because a CSV library can neither go on after a quote that is never closed,
/// nor wait for the rest of a row, nor say on which line a row started. One also takes 25 ms to start.
/// </summary>
internal static class CsvRows
{
    public const int Unfinished = -1;
    public const int Broken = -2;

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

    /// <summary>The first quote after the opening one that is not doubled, or -1.</summary>
    public static int ClosingQuote(ReadOnlySpan<char> text, int open)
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
}
