using System.Globalization;
using Ace.Bench.Data;
using Ace.Incidents;

namespace Ace.Tests;

/// <summary>Lines for the tests of incidents.</summary>
internal static class MadeUpLog
{
    public static DateTime LogStart { get; } = SeriesTrials.Start.UtcDateTime;

    public static string Line(double second, string text) =>
        string.Create(CultureInfo.InvariantCulture, $"{LogStart.AddSeconds(second):yyyy-MM-dd HH:mm:ss.fff} {text}");

    /// <summary>A line a second, and whatever else the function gives for that second.</summary>
    public static List<string> Log(int seconds, Func<int, string> extra = null) =>
        [
            .. Enumerable
                .Range(0, seconds)
                .SelectMany(second =>
                    new[] { $"INFO Web: Served request {second} in {20 + (second * 7 % 17)} ms", extra?.Invoke(second) }
                        .OfType<string>()
                        .Select(text => Line(second, text))
                ),
        ];

    public static string Outage(int second) =>
        second is >= 2000 and < 2150 ? $"ERROR Db: Cannot renew lease for client {second}" : null;

    public static double StartOf(IncidentSummary incident) =>
        (new DateTime(incident.StartTicks) - LogStart).TotalSeconds;
}
