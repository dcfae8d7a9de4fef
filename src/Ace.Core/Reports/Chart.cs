using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace Ace.Reports;

/// <summary>The chart's script and data. The data is numbers alone, so no log text is ever inside a script.</summary>
internal static class Chart
{
    /// <summary>Null in a build that could not fetch the chart library.</summary>
    public static string? Script { get; } =
        Assets.Read("uPlot.iife.min.js") is { } library ? library + Assets.Read("report.js") : null;

    /// <summary>The content security policy's source for the one script that may run.</summary>
    public static string ScriptSource =>
        Script is null
            ? "'none'"
            : $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(Script)))}'";

    /// <summary>
    /// Columns in the order of x, as report.js reads them. <c>rows</c> gives each anomaly's place in the table of the
    /// worst.
    /// </summary>
    public static string DataOf(ScoreSeries scores, AnomalyRow[] worst)
    {
        var rows = worst
            .Select((row, place) => (row.Point, Place: (int?)place))
            .DistinctBy(row => row.Point)
            .ToDictionary();
        (ScorePoint Point, bool IsAnomaly)[] points =
        [
            .. scores
                .Ordinary.Select(point => (point, false))
                .Concat(scores.Anomalies.Select(point => (point, true)))
                .OrderBy(entry => X(entry.point)),
        ];
        return JsonSerializer.Serialize(
            new
            {
                isTime = scores.Undated == 0,
                x = points.Select(entry => X(entry.Point)),
                ordinary = points.Select(entry => Rounded(entry.IsAnomaly ? null : entry.Point.Score)),
                anomalies = points.Select(entry => Rounded(entry.IsAnomaly ? entry.Point.Score : null)),
                thresholds = points.Select(entry => Rounded(entry.Point.Threshold)),
                rows = points
                    .Select((entry, place) => (place, row: rows.GetValueOrDefault(entry.Point)))
                    .Where(pair => pair.row is not null)
                    .ToDictionary(),
            }
        );

        double X(ScorePoint point) =>
            scores.Undated == 0 ? point.Time!.Value.ToUnixTimeMilliseconds() / 1000.0 : point.Index;

        static double? Rounded(double? score) =>
            score is { } value && double.IsFinite(value) ? Math.Round(value, 2) : null;
    }
}
