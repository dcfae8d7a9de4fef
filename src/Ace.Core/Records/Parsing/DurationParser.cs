using System.Globalization;

namespace Ace.Records;

/// <summary>Reads <c>00:00:01.5</c>, <c>250ms</c> and <c>1h 30m</c> as seconds.</summary>
internal static class DurationParser
{
    public static ParseOutcome Parse(ReadOnlySpan<char> text, DecimalMark mark, out double seconds)
    {
        seconds = 0;
        text = text.Trim();
        if (text.Count(':') == 2)
        {
            return ParseClock(text, out seconds);
        }

        double sign = text is ['-', ..] ? -1 : 1;
        text = sign < 0 ? text[1..] : text;
        ParseOutcome outcome = ParseOutcome.Invalid;
        while (!text.IsEmpty)
        {
            int unitStart = 0;
            while (unitStart < text.Length && !char.IsLetter(text[unitStart]))
            {
                unitStart++;
            }

            int unitEnd = unitStart;
            while (unitEnd < text.Length && char.IsLetter(text[unitEnd]))
            {
                unitEnd++;
            }

            double unit = SecondsIn(text[unitStart..unitEnd]);
            if (unit == 0)
            {
                return ParseOutcome.Invalid;
            }

            outcome = NumberParser.Parse(text[..unitStart].Trim(), mark, out double amount);
            if (outcome != ParseOutcome.Valid)
            {
                return outcome;
            }

            seconds += sign * amount * unit;
            text = text[unitEnd..];
        }

        return outcome;
    }

    // TimeSpan reads 25:00:00 as 25 days, so hours are taken apart here.
    private static ParseOutcome ParseClock(ReadOnlySpan<char> text, out double seconds)
    {
        seconds = 0;
        double sign = text[0] == '-' ? -1 : 1;
        text = sign < 0 ? text[1..] : text;
        int firstColon = text.IndexOf(':');
        int lastColon = text.LastIndexOf(':');
        int dayEnd = text[..firstColon].IndexOfAny('.', '-');
        DecimalMark mark = text.Contains(',') ? DecimalMark.Comma : DecimalMark.Point;
        if (
            !TryWhole(dayEnd < 0 ? "0" : text[..dayEnd], out int days)
            || !TryWhole(text[(dayEnd + 1)..firstColon], out int hours)
            || !TryWhole(text[(firstColon + 1)..lastColon], out int minutes)
            || NumberParser.Parse(text[(lastColon + 1)..], mark, out double rest) != ParseOutcome.Valid
            || minutes >= 60
            || rest is < 0 or >= 61
        )
        {
            return ParseOutcome.Invalid;
        }

        seconds = sign * ((days * 86400.0) + (hours * 3600.0) + (minutes * 60) + rest);
        return ParseOutcome.Valid;
    }

    private static bool TryWhole(ReadOnlySpan<char> text, out int value) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out value);

    // Capital M and D are left alone: 5M is more often a size than five minutes.
    private static double SecondsIn(ReadOnlySpan<char> unit) =>
        unit switch
        {
            "ns" => 1e-9,
            "us" or "µs" or "μs" => 1e-6,
            "ms" or "msec" or "MS" => 1e-3,
            "s" or "sec" or "secs" or "second" or "seconds" => 1,
            "m" or "min" or "mins" or "minute" or "minutes" => 60,
            "h" or "hr" or "hour" or "hours" => 3600,
            "d" or "day" or "days" => 86400,
            _ => 0,
        };
}
