using System.Buffers;

namespace Ace.Logs;

/// <summary>The names of time zones in stamps.</summary>
internal static class ZoneNames
{
    private const int LongestName = 40;

    private static readonly SearchValues<char> s_inPlaceName = SearchValues.Create(
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz/_-"
    );

    /// <summary>The length of the zone's name with which the text starts, or 0.</summary>
    /// <param name="text">The text.</param>
    /// <param name="offsetMinutes">Its offset, if the name alone tells it.</param>
    /// <param name="name">Otherwise the name.</param>
    public static int Match(ReadOnlySpan<char> text, out int? offsetMinutes, out string? name)
    {
        int length = 0;
        while (length < text.Length && char.IsLetterOrDigit(text[length]))
        {
            length++;
        }

        ReadOnlySpan<char> word = text[..length];
        offsetMinutes = (int?)(60 * HoursOf(word));

        // China and Chicago share the first. India, Ireland and Israel share the second.
        name = word switch
        {
            "CST" => "CST",
            "IST" => "IST",
            "AST" => "AST",
            _ => text[length..] is ['/', ..] && IsArea(word) ? PlaceAt(text) : null,
        };
        return name?.Length ?? (offsetMinutes is null ? 0 : length);
    }

    private static double? HoursOf(ReadOnlySpan<char> name) =>
        name switch
        {
            "HST" => -10,
            "AKST" => -9,
            "PST" or "AKDT" => -8,
            "MST" or "PDT" => -7,
            "MDT" => -6,
            "EST" or "CDT" => -5,
            "EDT" => -4,
            "BRT" => -3,
            "UTC" or "GMT" or "WET" or "Z" => 0,
            "CET" or "BST" or "WEST" => 1,
            "CEST" or "EET" or "SAST" => 2,
            "EEST" or "MSK" => 3,
            "ICT" or "WIB" => 7,
            "HKT" or "SGT" or "AWST" => 8,
            "JST" or "KST" => 9,
            "ACST" => 9.5,
            "AEST" => 10,
            "ACDT" => 10.5,
            "AEDT" => 11,
            "NZST" => 12,
            "NZDT" => 13,
            _ => null,
        };

    private static bool IsArea(ReadOnlySpan<char> word) =>
        word is "Africa" or "America" or "Asia" or "Atlantic" or "Australia" or "Etc" or "Europe" or "Pacific";

    private static string PlaceAt(ReadOnlySpan<char> text)
    {
        text = text[..Math.Min(text.Length, LongestName)];
        int end = text.IndexOfAnyExcept(s_inPlaceName);
        return (end < 0 ? text : text[..end]).ToString();
    }
}
