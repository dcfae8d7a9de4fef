using System.Text.RegularExpressions;

namespace Ace.Logs;

/// <summary>The codes that colour a terminal, which a program may write to a file too.</summary>
internal static partial class ColourCodes
{
    public static ReadOnlySpan<char> Strip(ReadOnlySpan<char> line) =>
        line.Contains('\e') ? Code().Replace(line.ToString(), "") : line;

    [GeneratedRegex(@"\e\[[0-9;:]*[mK]")]
    private static partial Regex Code();
}
