using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Ace.Logs;

/// <summary>Text in double quotes with backslash escapes, as web servers and logfmt write it.</summary>
internal static partial class Quoted
{
    /// <summary>
    /// Takes the quoted text at the start of <paramref name="rest"/>. If the quote is not closed, it takes all and
    /// gives false.
    /// </summary>
    public static bool TryTake(
        scoped ref ReadOnlySpan<char> rest,
        out ReadOnlySpan<char> value,
        bool hasAllEscapes = false
    )
    {
        int end = 1;
        while (end < rest.Length && rest[end] != '"')
        {
            end += rest[end] == '\\' ? 2 : 1;
        }

        bool isClosed = end < rest.Length;
        value = isClosed ? rest[1..end] : rest[1..];
        value = hasAllEscapes ? UnescapeAll(value) : Unescape(value);
        rest = isClosed ? rest[(end + 1)..] : [];
        return isClosed;
    }

    /// <summary>
    /// Only quotes and backslashes: a writer that does not escape at all leaves paths such as C:\new in its text.
    /// </summary>
    public static ReadOnlySpan<char> Unescape(ReadOnlySpan<char> text)
    {
        if (!text.Contains('\\'))
        {
            return text;
        }

        StringBuilder plain = new(text.Length);
        for (int i = 0; i < text.Length; i++)
        {
            if (text[i..] is ['\\', '"' or '\\', ..])
            {
                i++;
            }

            plain.Append(text[i]);
        }

        return plain.ToString();
    }

    /// <summary>Puts the bytes that Zeek writes as <c>\xHH</c> back, where they are UTF-8.</summary>
    public static ReadOnlySpan<char> UnescapeBytes(ReadOnlySpan<char> text) =>
        text.Contains('\\') ? EscapedBytes().Replace(text.ToString(), DecodeBytes) : text;

    private static string DecodeBytes(Match escape)
    {
        if (escape.ValueSpan is @"\\")
        {
            return @"\";
        }

        byte[] bytes = Convert.FromHexString(escape.Value.Replace(@"\x", "", StringComparison.Ordinal));
        return System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : escape.Value;
    }

    /// <summary>The escapes of JSON and of Go, unless some backslash shows that the writer escapes nothing.</summary>
    private static ReadOnlySpan<char> UnescapeAll(ReadOnlySpan<char> text)
    {
        if (!text.Contains('\\'))
        {
            return text;
        }

        string escaped = text.ToString();
        if (BareDrive().IsMatch(escaped) || Escape().Replace(escaped, "").Contains('\\'))
        {
            return Unescape(text);
        }

        return Escape().Replace(escaped, DecodeEscape);
    }

    private static string DecodeEscape(Match escape) =>
        escape.ValueSpan[1] switch
        {
            'n' => "\n",
            'r' => "\r",
            't' => "\t",
            'u' or 'x' =>
                $"{(char)int.Parse(escape.ValueSpan[2..], NumberStyles.HexNumber, CultureInfo.InvariantCulture)}",
            var itself => $"{itself}",
        };

    [GeneratedRegex("""\\(["\\/nrt]|u[0-9a-fA-F]{4}|x[0-7][0-9a-fA-F])""", RegexOptions.ExplicitCapture)]
    private static partial Regex Escape();

    [GeneratedRegex(@"(?<![\w\\])[A-Za-z]:\\[^\\]")]
    private static partial Regex BareDrive();

    [GeneratedRegex(@"\\\\|(\\x[0-9a-fA-F]{2})+", RegexOptions.ExplicitCapture)]
    private static partial Regex EscapedBytes();
}
