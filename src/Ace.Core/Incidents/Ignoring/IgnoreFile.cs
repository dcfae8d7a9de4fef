using System.Globalization;
using System.Text.RegularExpressions;
using Ace.Common;

namespace Ace.Incidents;

/// <summary>Reads rules, one a line: <c>MATCH [from DATE] [until DATE] [during [DAYS] HH:mm-HH:mm] # REASON</c>.</summary>
internal static partial class IgnoreFile
{
    private static readonly string[] s_dates = ["yyyy-MM-dd", "yyyy-MM-dd HH:mm", "yyyy-MM-dd'T'HH:mm"];

    /// <param name="name">The file's name, for errors.</param>
    /// <param name="lines">Its lines.</param>
    /// <exception cref="FormatException">A line is wrong. The message says which, and how.</exception>
    public static List<IgnoreRule> Parse(string name, IEnumerable<string> lines)
    {
        List<IgnoreRule> rules = [];
        int number = 0;
        foreach (string line in lines.Select(line => line.Trim()))
        {
            number++;
            try
            {
                if (line is not ([] or ['#', ..]))
                {
                    rules.Add(ParseLine(line));
                }
            }
            catch (FormatException fault)
            {
                throw new FormatException($"{Wording.Printable(name, 400)}, line {number}: {fault.Message}", fault);
            }
        }

        return rules;
    }

    private static IgnoreRule ParseLine(string line)
    {
        Match parts = Line().Match(line);
        if (!parts.Success || parts.Groups["reason"].Length == 0)
        {
            throw new FormatException(
                "An entry is an id or a wildcard, then # and a reason, as in: 3fa9c21b # known, ticket 88."
            );
        }

        IgnoreRule rule = new(parts.Groups["match"].Value, parts.Groups["reason"].Value);
        if (!rule.Match.AsSpan().ContainsAny('*', '?') && !parts.Groups["quoted"].Success && !Id().IsMatch(rule.Match))
        {
            throw new FormatException(
                $"'{Wording.Printable(rule.Match)}' is no id, which has 8 hex digits. Put text in quotes, or give it a *."
            );
        }

        string rest = parts.Groups["terms"].Value.Trim();
        while (rest.Length > 0)
        {
            Match term = Term().Match(rest);
            rule = term.Success
                ? With(rule, term)
                : throw new FormatException(
                    $"'{Wording.Printable(rest)}' is not understood. After the id or wildcard may come 'from 2027-01-30 22:00', "
                        + "'until 2027-01-31' and 'during Sat,Sun 02:00-04:00'. A wildcard with spaces needs quotes."
                );
            rest = rest[term.Length..];
        }

        return rule.From < rule.Until ? rule : throw new FormatException("It ends before it begins.");
    }

    private static IgnoreRule With(IgnoreRule rule, Match term)
    {
        if (term.Groups["from"] is { Success: true } from)
        {
            return rule with { From = DateOf(from.Value) };
        }

        if (term.Groups["until"] is { Success: true } until)
        {
            // A date alone includes its day.
            DateTime end = DateOf(until.Value);
            return rule with { Until = until.Value.Contains(':') || end.Year == 9999 ? end : end.AddDays(1) };
        }

        int opens = MinuteOf(term.Groups["opens"].Value);
        int closes = MinuteOf(term.Groups["closes"].Value);
        return rule with
        {
            Days = term.Groups["days"].Success
                ? term.Groups["days"].Value.Split(',').Aggregate(0, (days, part) => days | DaysOf(part))
                : IgnoreRule.EveryDay,
            Opens = opens,
            Lasts = closes > opens ? closes - opens : closes - opens + IgnoreRule.MinutesInDay,
        };
    }

    private static DateTime DateOf(string text) =>
        DateTime.TryParseExact(text, s_dates, CultureInfo.InvariantCulture, default, out DateTime date)
            ? date
            : throw new FormatException($"'{text}' is no date. Write it as 2027-01-31 or 2027-01-31 22:00.");

    private static int MinuteOf(string text) =>
        TimeOnly.TryParseExact(
            text == "24:00" ? "0:00" : text,
            "H:mm",
            CultureInfo.InvariantCulture,
            default,
            out TimeOnly time
        )
            ? (time.Hour * 60) + time.Minute
            : throw new FormatException($"'{text}' is no time of day. Write it as 02:00.");

    /// <summary>"Sun" or "Mon-Fri", as bits.</summary>
    private static int DaysOf(string range)
    {
        int[] ends = [.. range.Split('-', 2).Select(DayOf)];
        int count = ((ends[^1] - ends[0] + 7) % 7) + 1;
        return Enumerable.Range(ends[0], count).Sum(day => 1 << (day % 7));
    }

    private static int DayOf(string name)
    {
        int day = Array.FindIndex(Enum.GetNames<DayOfWeek>(), full =>
            full.StartsWith(name, StringComparison.OrdinalIgnoreCase)
        );
        return day >= 0 && name.Length >= 3
            ? day
            : throw new FormatException($"'{name}' is no day of the week. Write Mon to Sun.");
    }

    [GeneratedRegex(
        """^((?<quoted>["'])(?<match>.+?)\k<quoted>(?=\s|#|$)|(?<match>[^\s#"'][^\s#]*))(?<terms>[^#]*)(#\s*(?<reason>.*))?$""",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Line();

    [GeneratedRegex(
        @"^(from (?<from>[\d-]+([ T]\d+:\d+)?)|until (?<until>[\d-]+([ T]\d+:\d+)?)|during ((?<days>[a-z,-]+) )?(?<opens>\d+:\d+)-(?<closes>\d+:\d+))(\s+|$)",
        RegexOptions.ExplicitCapture | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Term();

    [GeneratedRegex("^[0-9a-fA-F]{8}$")]
    private static partial Regex Id();
}
