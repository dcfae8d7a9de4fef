using System.Text;

namespace Ace.Logs.Formats;

/// <summary>Text in double quotes with backslash escapes, as web servers and logfmt write it.</summary>
internal static class Quoted
{
    /// <summary>Takes the quoted text at the start of <paramref name="rest"/>. If the quote is not closed, it takes all and gives false.</summary>
    public static bool TryTake(scoped ref ReadOnlySpan<char> rest, out ReadOnlySpan<char> value)
    {
        int end = 1;
        while (end < rest.Length && rest[end] != '"')
        {
            end += rest[end] == '\\' ? 2 : 1;
        }

        bool isClosed = end < rest.Length;
        value = Unescape(isClosed ? rest[1..end] : rest[1..]);
        rest = isClosed ? rest[(end + 1)..] : [];
        return isClosed;
    }

    // Only quotes and backslashes: a writer that does not escape at all leaves paths such as C:\new in its text.
    private static ReadOnlySpan<char> Unescape(ReadOnlySpan<char> text)
    {
        if (!text.Contains('\\'))
        {
            return text;
        }

        StringBuilder plain = new(text.Length);
        for (int i = 0; i < text.Length; i++)
        {
            plain.Append(text[i..] is ['\\', '"' or '\\', ..] ? text[++i] : text[i]);
        }

        return plain.ToString();
    }
}
