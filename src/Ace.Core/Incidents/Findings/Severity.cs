using Ace.Common;

namespace Ace.Incidents;

/// <summary>
/// The one scale for all signals, in points. A message starts from its <see cref="Gravity"/>, each doubling of what is
/// unusual adds a few points, and each reason for doubt takes some off.
/// </summary>
internal static class Severity
{
    /// <summary>From here on it is an incident, unless the user says otherwise.</summary>
    public const int Usual = 50;

    public const double PerPrecedent = 7;
    public const double OffSummary = 4;
    public const double MostOfSummary = 58;
    public const double OffSurvived = 14;
    public const double OffEnding = 20;
    public const double OffJob = 12;
    public const double OffStartUp = 14;
    public const double OffYoungLog = 12;

    public static double OfNewMessage(int gravity, long count, double novelty)
    {
        double perDoubling = gravity >= Gravity.Troubling ? 4 : 2;
        return gravity - 2 + (6 * novelty) + (perDoubling * Doublings(count, most: 7));
    }

    /// <param name="gravity">Of the message.</param>
    /// <param name="count">Its records.</param>
    /// <param name="excess">How many times the usual that is.</param>
    /// <param name="hasCaller">One address or user is behind it.</param>
    public static double OfBurst(int gravity, long count, double excess, bool hasCaller)
    {
        double bySize = 2.5 * (Doublings(count, most: 10) - 3.3);
        double byExcess = 5 * Doublings(excess, most: Math.Min(6, Doublings(count, most: 7) - 1));

        // A harmless message matters mainly when one caller sends a flood of it.
        double forCaller = gravity >= Gravity.Failing ? 10 : 22;
        double byCaller = hasCaller && excess >= 2 ? forCaller * Math.Min(1, count / 100.0) : 0;
        return (0.7 * gravity) + bySize + byExcess + byCaller;
    }

    public static double OfStanding(int gravity, long count, double share) =>
        Math.Min(gravity, 60) - 12 + (2 * Doublings(count, most: 7)) + (10 * share);

    /// <param name="start">What it is worth when it has only just become a silence.</param>
    /// <param name="excess">How many times longer than that it has lasted.</param>
    public static double OfSilence(double start, double excess) => start + (2.5 * Doublings(excess, most: 4));

    public static double OfSlowdown(double ratio, long count) =>
        42 + (6 * Doublings(ratio, most: 5)) + (1.5 * Doublings(count / 12.0, most: 6));

    /// <param name="excess">How many times the largest before it is.</param>
    public static double OfOutlier(double excess) => 42 + (4 * Doublings(excess, most: 6));

    /// <param name="score">A multiple of the series' bound.</param>
    /// <param name="series">How many are watched.</param>
    public static double OfMetric(double score, int series) =>
        Usual
        + (8 * Doublings(score, most: 3))
        + (1.5 * Doublings(score / 8, most: 8))
        - (2 * Doublings(series, most: 4));

    /// <summary>In a log where failures keep coming, above all of new kinds, a stray one says little. A crash still does.</summary>
    public static double OffNoisyLog(int gravity, long count, double surprises, bool hasRoutineFailures)
    {
        double forStray = (hasRoutineFailures ? 7 : 0) + (5 * Doublings(surprises, most: 3));
        double strayness = 1 - (0.2 * Doublings(count / 2.0, most: 5));
        return strayness * Math.Min(forStray, gravity >= Gravity.Dire ? 10 : 20);
    }

    /// <summary>Several strong findings at once are worse than the worst alone.</summary>
    public static double OfCompany(int strongFindings) => 2 * Doublings(strongFindings, most: 4);

    /// <summary>The log to base 2, from 0 to a limit.</summary>
    public static double Doublings(double value, double most) =>
        value <= 1 ? 0 : Math.Min(PortableMath.Log2(Math.Min(value, 1e30)), Math.Max(most, 0));
}
