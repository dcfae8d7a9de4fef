using System.Globalization;
using Ace.Incidents;

namespace Ace.Reports;

/// <summary>A metric's values as a line, over the band in which they were expected.</summary>
internal static class BandChart
{
    private const int Width = 1000;
    private const int Height = 100;

    /// <param name="chart">See <see cref="MetricChart.ToText"/>.</param>
    /// <param name="isTime">Its points have times, and not indexes.</param>
    public static Html Render(string chart, bool isTime)
    {
        Point[] points =
        [
            .. chart
                .Split(' ')
                .Select(Number)
                .Chunk(4)
                .Where(IsWhole)
                .Select(four => new Point(four[0], four[1], four[2], four[3])),
        ];
        if (points.Length < 2)
        {
            return Html.Empty;
        }

        double first = points.Min(point => point.Time);
        double last = points.Max(point => point.Time);
        double lowest = points.Min(point => Math.Min(point.Value, point.Low));
        double highest = points.Max(point => Math.Max(point.Value, point.High));
        var highs = Html.Each(points, point => At(point.Time, point.High));
        var lows = Html.Each(Enumerable.Reverse(points), point => At(point.Time, point.Low));
        return $"""
            <div class="metric"><small>{Phrases.Figure(highest)}</small>
            <svg viewBox="0 0 {Width} {Height}" preserveAspectRatio="none" role="img" aria-label="Values, and the band that was expected">
            <polygon class="band" points="{highs}{lows}"/><polyline class="values" points="{Html.Each(points, point =>
                At(point.Time, point.Value)
            )}"/></svg>
            <small>{Phrases.Figure(lowest)}</small></div>
            {Timeline.Axis(first, last, isTime)}
            """;

        Html At(double time, double value) =>
            $"{Width * Share(time, first, last):0.#},{Height - 2 - ((Height - 4) * Share(value, lowest, highest)):0.#} ";
    }

    private static double Share(double value, double from, double to) => to > from ? (value - from) / (to - from) : 0.5;

    private static bool IsWhole(double[] point) => point.Length == 4 && Array.TrueForAll(point, double.IsFinite);

    private static double Number(string text) =>
        double.TryParse(text, CultureInfo.InvariantCulture, out double number) ? number : double.NaN;

    private readonly record struct Point(double Time, double Value, double Low, double High);
}
