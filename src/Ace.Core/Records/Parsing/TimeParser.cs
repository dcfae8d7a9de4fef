using System.Globalization;
using System.Text.RegularExpressions;
using Ace.Common;

namespace Ace.Records;

/// <summary>
/// Reads the dates that logs and spreadsheets write. <see cref="DateTime.TryParse(string, out DateTime)"/> is too
/// willing for this: it takes the version 1.2.3 for a date, and guesses at 03/02/2026. A time with no zone is UTC.
/// </summary>
internal static partial class TimeParser
{
    /// <summary>The year given to a date that has none: a leap year, so that 29 February reads.</summary>
    public const int UnknownYear = 4;

    private const string Months = "janfebmaraprmayjunjulaugsepoctnovdec";
    private const string MonthName =
        "(?<name>jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?"
        + "|sep(t|tember)?|oct(ober)?|nov(ember)?|dec(ember)?)";

    public static ParseOutcome Parse(ReadOnlySpan<char> text, Notation notation, out DateTimeOffset time)
    {
        time = default;
        text = CanonicalText.Narrowed(text.Trim());
        if (text.Length is < 6 or > 64 || !text.ContainsAnyInRange('0', '9'))
        {
            return ParseOutcome.Invalid;
        }

        bool looksLikeIso = text.Length >= 10 && text[4] == '-' && text[7] == '-';
        if (looksLikeIso && TryParseIn(CultureInfo.InvariantCulture, text, out time))
        {
            return ParseOutcome.Valid;
        }

        if (!HasShape(text))
        {
            bool isLocalSpelling =
                notation.Culture is { } culture
                && FourDigits().IsMatch(text)
                && text.Contains(' ')
                && TryParseIn(culture, text, out time);
            return isLocalSpelling ? ParseOutcome.Valid : ParseOutcome.Invalid;
        }

        GroupCollection parts = Shape().Match(text.ToString()).Groups;
        int month = Whole(parts["month"]);
        int day = Whole(parts["day"]);
        bool isAmbiguous = false;
        if (parts["name"].Success)
        {
            month = (Months.IndexOf(parts["name"].Value[..3], StringComparison.OrdinalIgnoreCase) / 3) + 1;
        }
        else if (parts["first"].Success)
        {
            DateOrder proved = OrderOf(parts);
            DateOrder order = proved == DateOrder.Unknown ? notation.Order : proved;
            int first = Whole(parts["first"]);
            int second = Whole(parts["second"]);
            day = order == DateOrder.DayFirst ? first : second;
            month = order == DateOrder.DayFirst ? second : first;
            isAmbiguous = order == DateOrder.Unknown && day != month;
        }

        if (!TryCompose(parts, month, day, out time))
        {
            return ParseOutcome.Invalid;
        }

        return isAmbiguous ? ParseOutcome.Ambiguous : ParseOutcome.Valid;
    }

    /// <summary>True if a time that has been parsed says which zone it is in.</summary>
    public static bool NamesZone(ReadOnlySpan<char> text) => Zone().IsMatch(text);

    /// <summary>The order of day and month, if the text is a date that allows only one.</summary>
    public static DateOrder OrderProvedBy(ReadOnlySpan<char> text)
    {
        text = CanonicalText.Narrowed(text.Trim());
        bool mayBeDate = text.Length is >= 6 and <= 64 && text[..3].ContainsAny('/', '.', '-') && HasShape(text);
        return mayBeDate ? OrderOf(Shape().Match(text.ToString()).Groups) : DateOrder.Unknown;
    }

    /// <summary>
    /// Reads seconds, milliseconds, microseconds or nanoseconds since 1970, for the years 2001 to 2096.
    /// </summary>
    public static bool TryFromEpoch(double number, out DateTimeOffset time)
    {
        for (double perSecond = 1; perSecond <= 1e9; perSecond *= 1000)
        {
            if (number / perSecond is >= 1e9 and < 4e9)
            {
                long microseconds = (long)Math.Round(number * (1e6 / perSecond));
                time = DateTimeOffset.UnixEpoch.AddTicks(microseconds * TimeSpan.TicksPerMicrosecond);
                return true;
            }
        }

        time = default;
        return false;
    }

    /// <summary>Reads a spreadsheet's serial date, in days since the end of 1899, for the years 1990 to 2049.</summary>
    public static bool TryFromSerial(double days, out DateTimeOffset time)
    {
        time = default;
        if (days is not (>= 32874 and < 54789))
        {
            return false;
        }

        // Spreadsheets often write five or six decimals, which is within half a second of the time that was meant.
        double seconds = days * 86400;
        bool isCoarse = Math.Abs(Math.Round(days, 8) - days) < 1e-11;
        long milliseconds = (long)(isCoarse ? 1000 * Math.Round(seconds) : Math.Round(1000 * seconds));
        DateTimeOffset dayZero = new(1899, 12, 30, 0, 0, 0, TimeSpan.Zero);
        time = dayZero.AddTicks(milliseconds * TimeSpan.TicksPerMillisecond);
        return true;
    }

    private static bool TryParseIn(CultureInfo culture, ReadOnlySpan<char> text, out DateTimeOffset time) =>
        DateTimeOffset.TryParse(text, culture, DateTimeStyles.AssumeUniversal, out time);

    private static DateOrder OrderOf(GroupCollection parts)
    {
        if (Whole(parts["second"]) > 12)
        {
            return DateOrder.MonthFirst;
        }

        // No culture writes the month first with dots.
        return Whole(parts["first"]) > 12 || parts["mark"].ValueSpan is "." ? DateOrder.DayFirst : DateOrder.Unknown;
    }

    private static bool TryCompose(GroupCollection parts, int month, int day, out DateTimeOffset time)
    {
        time = default;
        int year = Whole(parts["year"]);
        int hour = Whole(parts["hour"]);
        int minute = Whole(parts["minute"]);
        int second = Whole(parts["sec"]);
        year = parts["year"].Length switch
        {
            0 => UnknownYear,
            2 => year + (year < 70 ? 2000 : 1900),
            _ => year,
        };
        if (parts["half"].Success)
        {
            hour = (hour % 12) + (parts["half"].ValueSpan is "p" or "P" ? 12 : 0);
        }

        int sign = parts["sign"].ValueSpan is "-" ? -1 : 1;
        int offset = sign * ((Whole(parts["zoneHour"]) * 60) + Whole(parts["zoneMinute"]));
        if (
            year is < 2 or > 9998
            || month is < 1 or > 12
            || day < 1
            || day > DateTime.DaysInMonth(year, month)
            || hour > 23
            || minute > 59
            || second > 60
            || Math.Abs(offset) > 14 * 60
        )
        {
            return false;
        }

        long fraction = long.Parse(parts["fraction"].Value.PadRight(7, '0').AsSpan(0, 7), CultureInfo.InvariantCulture);
        DateTimeOffset wholeMinute = new(year, month, day, hour, minute, 0, TimeSpan.FromMinutes(offset));
        time = wholeMinute.AddTicks((second * TimeSpan.TicksPerSecond) + fraction);
        return true;
    }

    private static int Whole(Group digits) =>
        digits.Success ? int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture) : 0;

    // A path or a quoted value is turned away before the pattern, which takes milliseconds to load.
    private static bool HasShape(ReadOnlySpan<char> text) =>
        char.IsAsciiLetterOrDigit(text[0]) && Shape().IsMatch(text);

    [GeneratedRegex(
        $$"""
            ^((mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+)?
            ( (?<year>[12][0-9]{3}) [-/.] ((?<month>[0-9]{1,2})|{{MonthName}}) [-/.] (?<day>[0-9]{1,2})
            | (?<year>[12][0-9]{3}) (?<month>[0-9]{2}) (?<day>[0-9]{2}) (?=[T\s-][0-9]{1,2}:)
            | (?<first>[0-9]{1,2}) (?<mark>[-/.]) (?<second>[0-9]{1,2}) \k<mark>
              (?<year>[12][0-9]{3}|(?<=/)[0-9]{2}|[0-9]{2}(?=\s))
            | (?<day>[0-9]{1,2}) [-/\s] {{MonthName}} [-/\s,]+ (?<year>[0-9]{4}|[0-9]{2})
            | {{MonthName}} \s+ (?<day>[0-9]{1,2}) (,?\s+(?<year>[0-9]{4})|(?=\s+[0-9]{1,2}:))
            )
            ( ([T:_-]|,?\s+) (?<hour>[0-9]{1,2}) : (?<minute>[0-9]{1,2})
              (:(?<sec>[0-9]{1,2}) ([.,:](?<fraction>[0-9]{1,9}))?)?
              (\s*(?<half>[ap])\.?m\.?)?
              (\s*(Z|UTC|GMT))? (\s*(?<sign>[-+])(?<zoneHour>[0-9]{2})(:?(?<zoneMinute>[0-9]{2}))?)?
              (\s+(?<year>[0-9]{4}))?
            )?$
            """,
        RegexOptions.IgnoreCase
            | RegexOptions.CultureInvariant
            | RegexOptions.IgnorePatternWhitespace
            | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Shape();

    [GeneratedRegex(@"\b[12][0-9]{3}\b")]
    private static partial Regex FourDigits();

    [GeneratedRegex(
        @":[0-9]{1,2}([.,][0-9]+)?(\s*[ap]\.?m\.?)?\s*(Z|UTC|GMT|[-+][0-9]{1,2})",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Zone();
}
