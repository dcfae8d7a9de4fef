using Ace.Common;

namespace Ace.Incidents;

/// <summary>The figures in titles and reasons, rounded as a person would say them.</summary>
internal static class Phrases
{
    private const int LongestPattern = 110;

    public static string Pattern(string pattern) => Wording.Printable(pattern, LongestPattern);

    /// <summary>"212", "2.5", "0.031".</summary>
    public static string Figure(double value)
    {
        double size = Math.Abs(value);
        double rounded = size >= 100 ? Math.Round(value) : Wording.RoundTo(value, 10 * size);
        return Wording.Number(rounded, grouped: true);
    }

    /// <summary>"30 s", "4 min", "2.5 h".</summary>
    public static string Duration(double seconds)
    {
        (double unit, string name) = seconds switch
        {
            0 => (1, "s"),
            < 0.995 => (1e-3, "ms"),
            < 100 => (1, "s"),
            < 100 * 60 => (60, "min"),
            < 48 * EventClock.Hour => (EventClock.Hour, "h"),
            _ => (EventClock.Day, "days"),
        };
        return $"{Figure(seconds / unit)} {name}";
    }

    /// <summary>"1 record", "1,200 records".</summary>
    public static string Counted(long count, string noun) => $"{Wording.Count(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>"once", "950 times in 4 min".</summary>
    public static string Times(long count, Stretch when)
    {
        if (count == 1)
        {
            return "once";
        }

        string times = count == 2 ? "twice" : $"{Wording.Count(count)} times";
        return when is { HasTime: true, Seconds: >= 1 } ? $"{times} in {Duration(when.Seconds)}" : times;
    }

    /// <summary>"212 a minute, usually 2". What lasts less than a minute is given as it was.</summary>
    public static string Rate(long count, Stretch when, double usualPerSecond)
    {
        double perSecond = count / Math.Max(when.Seconds, 1);
        if (!when.HasTime)
        {
            long records = (long)when.Seconds + 1;
            return $"{Wording.Count(count)} in {Counted(records, "record")}, usually {Figure(usualPerSecond * records)}";
        }

        if (when.Seconds < 60)
        {
            return $"{Wording.Count(count)} in {Duration(Math.Max(when.Seconds, 1))}, usually {Pace(usualPerSecond)}";
        }

        bool sharesUnit = UnitFor(perSecond) == UnitFor(10 * usualPerSecond);
        string usual = sharesUnit ? Figure(usualPerSecond * UnitFor(perSecond).Seconds) : Pace(usualPerSecond);
        return $"{Pace(perSecond)}, usually {usual}";
    }

    /// <summary>"212 a minute", "3 a day".</summary>
    public static string Pace(double perSecond)
    {
        (double seconds, string name) = UnitFor(perSecond);
        return perSecond == 0 ? "none" : $"{Figure(perSecond * seconds)} {name}";
    }

    /// <summary>For a title that more will follow. The dots of one that was cut short stay.</summary>
    public static string WithoutFullStop(string title) =>
        title.EndsWith("...", StringComparison.Ordinal) ? title : title.TrimEnd('.', ':', ' ');

    /// <summary>Adds the group's name to a title, if there is one.</summary>
    public static string InGroup(string title, string group) =>
        group.Length == 0 ? title : $"{title} ({Wording.Printable(group)})";

    private static (double Seconds, string Name) UnitFor(double perSecond) =>
        perSecond switch
        {
            >= 1 / 60.0 => (60, "a minute"),
            >= 1 / EventClock.Hour => (EventClock.Hour, "an hour"),
            _ => (EventClock.Day, "a day"),
        };
}
