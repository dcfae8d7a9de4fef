using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;

namespace Ace.Records;

/// <summary>Signs, in a field's name and values, that numbers are not quantities.</summary>
internal static partial class FieldClues
{
    /// <summary>With fewer values than this, order and repeats prove nothing.</summary>
    public const int MinValues = 8;

    private static readonly HashSet<string> s_addedByPowerShell = new(StringComparer.OrdinalIgnoreCase)
    {
        "PSComputerName",
        "RunspaceId",
        "PSShowComputerName",
        "PSSourceJobInstanceId",
        "PSPath",
        "PSParentPath",
        "PSChildName",
        "PSDrive",
        "PSProvider",
        "PSIsContainer",
        "__NounName",
        "UnixStat",
    };

    public static bool IsAddedByPowerShell(string name) =>
        name is ['P' or 'R' or 'U' or '_', ..] && s_addedByPowerShell.Contains(name);

    public static bool IsNamedLikeCode(string name) =>
        LastWord(name)
            is "id"
                or "pid"
                or "ppid"
                or "tid"
                or "uid"
                or "gid"
                or "eventid"
                or "status"
                or "substatus"
                or "statuscode"
                or "code"
                or "errno"
                or "port"
                or "type"
                or "opcode"
                or "facility"
                or "severity"
                or "hresult";

    /// <summary>LinesOfCode ends like ExitCode, but counts something.</summary>
    public static bool IsNamedLikeAmount(string name) => AmountPattern().IsMatch(name);

    /// <summary>1.10 is not 1.1.</summary>
    public static bool IsNamedLikeVersion(string name) =>
        LastWord(name) is "version" or "ver" or "release" or "firmware";

    public static bool IsNamedLikeRowNumber(string name) =>
        LastWord(name) is "id" or "index" or "row" or "line" or "number" or "no" or "seq" or "sequence";

    public static bool IsNamedLikeTime(string name) =>
        LastWord(name)
            is "time"
                or "timestamp"
                or "ts"
                or "date"
                or "datetime"
                or "epoch"
                or "at"
                or "created"
                or "modified"
                or "updated"
        || name.Contains("timestamp", StringComparison.OrdinalIgnoreCase);

    /// <summary>Unlike a name that ends in "time", this cannot be a duration's.</summary>
    public static bool IsNamedLikeDate(string name) =>
        LastWord(name)
            is "date"
                or "datetime"
                or "timestamp"
                or "day"
                or "at"
                or "when"
                or "created"
                or "modified"
                or "updated"
                or "datum"
                or "fecha"
        || name.StartsWith("date", StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// Numbers in the range of a spreadsheet's serial dates are dates only if their name or order says so.
    /// </summary>
    public static bool SuggestsSerialDates(string name, bool areInOrder, bool hasFractions) =>
        IsNamedLikeDate(name) || (areInOrder && hasFractions && (IsNamedLikeTime(name) || LastWord(name) is "zeit"));

    public static bool IsNamedLikeRunningTotal(string name) =>
        !name.Equals("Count", StringComparison.OrdinalIgnoreCase) && RunningTotalPattern().IsMatch(name);

    /// <summary>Such a field runs one way only where the records were sorted by it.</summary>
    public static bool IsNamedLikeMeasurement(string name) => MeasurementPattern().IsMatch(LastWord(name));

    /// <summary>Such a field climbs because time or the log goes on, so its steps say nothing about a record.</summary>
    public static bool IsNamedLikePosition(string name) =>
        IsNamedLikeRowNumber(name)
        || IsNamedLikeCode(name)
        || IsNamedLikeClock(name)
        || IsNamedLikeDate(name)
        || LastWord(name) is "uptime" or "elapsed" or "offset" or "position" or "ticks" or "ts" or "epoch";

    public static bool IsNamedLikeClock(string name) =>
        name.ToUpperInvariant() is "TIME" or "TIMESTAMP" or "CLOCK" or "WHEN";

    public static bool AreWhole(List<double> numbers) => numbers.TrueForAll(double.IsInteger);

    /// <summary>20260302, with or without the hour, minute and second after it.</summary>
    public static bool IsCompactDate(double number) =>
        number is >= 19700101 and < 1e14
        && DateTime.TryParseExact(
            number.ToString(CultureInfo.InvariantCulture),
            ["yyyyMMdd", "yyyyMMddHH", "yyyyMMddHHmm", "yyyyMMddHHmmss"],
            CultureInfo.InvariantCulture,
            default,
            out DateTime date
        )
        && date.Year is >= 1970 and < 2100;

    public static bool IsHourAndMinute(FieldValue value) =>
        value.Text.Contains(':')
        && value.Text.Length <= 8
        && TimeOnly.TryParse(value.Text, CultureInfo.InvariantCulture, out _);

    public static bool AreHttpStatuses(List<double> numbers) =>
        numbers.Exists(number => number == 200)
        && numbers.Exists(number => number >= 300)
        && numbers.TrueForAll(number =>
            number
                is 101
                    or (>= 200 and <= 206)
                    or (>= 301 and <= 308)
                    or (>= 400 and <= 417)
                    or 422
                    or 429
                    or 499
                    or (>= 500 and <= 504)
        );

    /// <summary>True when the values run one way, apart from a few that were logged late or started again.</summary>
    public static bool AreInOrder(List<double> numbers)
    {
        int rises = 0;
        int falls = 0;
        for (int i = 1; i < numbers.Count; i++)
        {
            rises += numbers[i] > numbers[i - 1] ? 1 : 0;
            falls += numbers[i] < numbers[i - 1] ? 1 : 0;
        }

        return Math.Max(rises, falls) >= MinValues - 1 && Math.Min(rises, falls) <= (rises + falls) / 100;
    }

    /// <summary>
    /// True for numbers that climb at a steady pace and do not repeat. A measurement that was merely sorted bunches in
    /// the middle or leaps at its ends. One that falls, like free space, counts only as row numbers listed newest
    /// first.
    /// </summary>
    public static bool IsCounter(string name, List<double> numbers)
    {
        if (!AreInOrder(numbers))
        {
            return false;
        }

        bool falls = numbers[0] > numbers[^1];
        if (falls && !IsNamedLikeRowNumber(name) && !EverFallsByOne(numbers))
        {
            return false;
        }

        double[] sorted = [.. numbers.Distinct().Order()];
        double range = sorted[^1] - sorted[0];
        double slack = range * (0.02 + (1 / Math.Sqrt(sorted.Length)));
        return sorted.Length >= 0.95 * numbers.Count
            && sorted.Select(DistanceFromEvenPace).Max() <= Math.Min(slack, 0.1 * range);

        double DistanceFromEvenPace(double number, int rank) =>
            Math.Abs(number - sorted[0] - (range * rank / (sorted.Length - 1)));
    }

    public static bool IsGuid(FieldValue value) => value.IsText && Guid.TryParse(value.Text, out _);

    public static bool IsUrl(FieldValue value) =>
        value.Text is ['/', ..] || value.Text.Contains("://", StringComparison.Ordinal);

    public static bool IsAddress(FieldValue value)
    {
        bool hasSeparators = value.IsText && (value.Text.Count('.') >= 3 || value.Text.Count(':') >= 2);
        return hasSeparators
            && (NumberParser.IsShapedLikeAddress(value.Text.Trim()) || IPEndPoint.TryParse(value.Text, out _));
    }

    private static bool EverFallsByOne(List<double> numbers) =>
        numbers.Zip(numbers.Skip(1)).Any(pair => pair.First - pair.Second == 1);

    private static string LastWord(string name) => LastWordPattern().Match(name).Groups[1].Value.ToLowerInvariant();

    [GeneratedRegex(
        "total|counter|cumulative|(count|sum|errors|failures|restarts|retries|drops|requests|sent|received)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture
    )]
    private static partial Regex RunningTotalPattern();

    [GeneratedRegex(
        "^(size|length|ms|duration|latency|time|took|taken|age|price|amount|score|rate|load|percent|pct"
            + "|temp|temperature|weight|height|width|depth|memory|set|count)$",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex MeasurementPattern();

    [GeneratedRegex("[a-z](Of|Per|By)[A-Z]|[ _](of|per|by)[ _]")]
    private static partial Regex AmountPattern();

    [GeneratedRegex("([A-Z]?[a-z]+|[A-Z]+)[^A-Za-z]*$")]
    private static partial Regex LastWordPattern();
}
