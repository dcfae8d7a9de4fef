namespace Ace.Logs;

/// <summary>The names of months and weekdays in stamps.</summary>
internal static class CalendarNames
{
    private const int LongestName = 9;

    /// <summary>
    /// From 1, or 0 for any other word. Java and syslog write the host's language, so the German, French, Spanish,
    /// Italian, Portuguese and Dutch abbreviations are here too.
    /// </summary>
    public static int MonthOf(ReadOnlySpan<char> word) =>
        InLowerCase(word, stackalloc char[LongestName]) switch
        {
            "jan" or "january" or "janv" or "ene" or "gen" or "jän" => 1,
            "feb" or "february" or "févr" or "fev" => 2,
            "mar" or "march" or "mär" or "märz" or "mrz" or "mars" or "mrt" => 3,
            "apr" or "april" or "avr" or "abr" => 4,
            "may" or "mai" or "mag" or "mei" => 5,
            "jun" or "june" or "juni" or "juin" or "giu" => 6,
            "jul" or "july" or "juli" or "juil" or "lug" => 7,
            "aug" or "august" or "août" or "ago" => 8,
            "sep" or "sept" or "september" or "set" => 9,
            "oct" or "october" or "okt" or "ott" or "out" => 10,
            "nov" or "november" => 11,
            "dec" or "december" or "dez" or "déc" or "dic" => 12,
            _ => 0,
        };

    public static bool IsWeekday(ReadOnlySpan<char> word) =>
        InLowerCase(word, stackalloc char[LongestName]) switch
        {
            "mon" or "tue" or "wed" or "thu" or "fri" or "sat" or "sun" => true,
            "monday" or "tuesday" or "wednesday" or "thursday" or "friday" or "saturday" or "sunday" => true,
            _ => false,
        };

    private static ReadOnlySpan<char> InLowerCase(ReadOnlySpan<char> word, Span<char> buffer) =>
        buffer[..Math.Max(0, word.ToLowerInvariant(buffer))];
}
