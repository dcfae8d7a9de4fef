namespace Ace.Logs;

/// <summary>The names of months and weekdays in stamps.</summary>
internal static class CalendarNames
{
    private const int LongestName = 9;

    /// <summary>
    /// From 1, or 0 for any other word. Java and syslog write the host's language, so the German, French, Spanish,
    /// Italian, Portuguese, Dutch, Russian and Chinese abbreviations are here too.
    /// </summary>
    public static int MonthOf(ReadOnlySpan<char> word) =>
        InLowerCase(word, stackalloc char[LongestName]) switch
        {
            "jan" or "january" or "janv" or "ene" or "gen" or "jän" or "янв" or "一月" => 1,
            "feb" or "february" or "févr" or "fev" or "фев" or "февр" or "二月" => 2,
            "mar" or "march" or "mär" or "märz" or "mrz" or "mars" or "mrt" or "мар" or "三月" => 3,
            "apr" or "april" or "avr" or "abr" or "апр" or "四月" => 4,
            "may" or "mai" or "mag" or "mei" or "май" or "мая" or "五月" => 5,
            "jun" or "june" or "juni" or "juin" or "giu" or "июн" or "六月" => 6,
            "jul" or "july" or "juli" or "juil" or "lug" or "июл" or "七月" => 7,
            "aug" or "august" or "août" or "ago" or "авг" or "八月" => 8,
            "sep" or "sept" or "september" or "set" or "сен" or "сент" or "九月" => 9,
            "oct" or "october" or "okt" or "ott" or "out" or "окт" or "十月" => 10,
            "nov" or "november" or "ноя" or "нояб" or "十一月" => 11,
            "dec" or "december" or "dez" or "déc" or "dic" or "дек" or "十二月" => 12,
            _ => 0,
        };

    /// <summary>The hours that the Chinese, Japanese or Korean word for AM or PM at the start of some text adds.</summary>
    public static int? HalfOfDayIn(ReadOnlySpan<char> text) =>
        text switch
        {
            ['上', '午', ..] or ['午', '前', ..] or ['오', '전', ..] => 0,
            ['下', '午', ..] or ['午', '後', ..] or ['오', '후', ..] => 12,
            _ => null,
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
