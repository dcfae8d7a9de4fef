using System.Globalization;
using Ace.Alerts;
using Ace.Common;
using Ace.Incidents;

namespace Ace.Reports;

/// <summary>The logs' records over time, by level, with the incidents marked. It is plain SVG, and needs no script.</summary>
internal static class Timeline
{
    private const int MostBars = 170;
    private const int Height = 100;

    private static readonly string[] s_sorts = ["calm", "warning", "error"];

    /// <param name="told">All that were given, for their volumes.</param>
    /// <param name="shown">Those with a card, in its order.</param>
    public static Html Render(IReadOnlyList<IncidentFacts> told, IReadOnlyList<IncidentFacts> shown)
    {
        long[][] volumes = [.. VolumesOf(told)];
        if (volumes.Length == 0)
        {
            return Html.Empty;
        }

        long start = volumes.Min(volume => volume[0]);
        long end = volumes.Max(volume => volume[0] + (volume[1] * ((volume.Length - 2) / Volume.Sorts)));
        long widest = volumes.Max(volume => volume[1]);
        long width = widest * (((end - start) / widest / MostBars) + 1);
        long[][] bars = Gather(volumes, start, width, (int)((end - start + width - 1) / width));
        double seconds = (double)bars.Length * width;
        long tallest = Math.Max(bars.Max(bar => bar.Sum()), 1);

        // The worst is drawn last, so that it is on top.
        var marks = Html.Each(shown.Select((incident, place) => (incident, place)).Reverse(), mark =>
            Mark(mark.incident, mark.place + 1, start, seconds)
        );
        return $"""
            <section id="timeline">
            <h2>Records over time (UTC)</h2>
            <p class="note">Each bar is {Phrases.Duration(width)}, and the tallest has {tallest:N0} records.
            <span class="key calm">Calm</span> <span class="key warning">Warnings</span> <span class="key error">Errors</span></p>
            <div class="plot">{marks}
            <svg viewBox="0 0 {bars.Length} {Height}" preserveAspectRatio="none" role="img" aria-label="Records over time">
            {Html.Each(Enumerable.Range(0, bars.Length), place => Bar(bars[place], place, tallest))}</svg></div>
            {Axis(start, start + seconds, isTime: true)}
            </section>
            """;
    }

    /// <summary>The first, middle and last of some seconds since the year 1, or of some indexes.</summary>
    public static Html Axis(double from, double to, bool isTime)
    {
        return $"""<p class="axis note"><span>{Label(from)}</span><span>{Label((from + to) / 2)}</span><span>{Label(to)}</span></p>""";

        string Label(double at) =>
            isTime
                ? new DateTime((long)(Math.Clamp(at, 0, 3.1e11) * TimeSpan.TicksPerSecond)).ToString(
                    to - from < 600 ? "HH:mm:ss" : "yyyy-MM-dd HH:mm",
                    CultureInfo.InvariantCulture
                )
                : $"record {Wording.Count((long)at)}";
    }

    /// <summary>A stream's volume grows, so only its last counts. Each search has its own.</summary>
    private static IEnumerable<long[]> VolumesOf(IReadOnlyList<IncidentFacts> told) =>
        told.Where(incident => incident.Volume is not null)
            .GroupBy(incident => (string.Join(' ', incident.Hosts), incident.IsFromStream ? "" : incident.Volume))
            .Select(same => same.Last().Volume!.Split(' ').Select(WholeNumber).ToArray())
            .Where(volume => volume is [_, > 0, _, _, _, ..]);

    private static long WholeNumber(string text) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long number)
            ? Math.Min(number, 1L << 40)
            : 0;

    private static long[][] Gather(long[][] volumes, long start, long width, int count)
    {
        long[][] bars = [.. Enumerable.Range(0, count).Select(_ => new long[Volume.Sorts])];
        foreach (long[] volume in volumes)
        {
            for (int i = 0; i < volume.Length - 2; i++)
            {
                long second = volume[0] + (i / Volume.Sorts * volume[1]);
                bars[Math.Min((second - start) / width, count - 1)][i % Volume.Sorts] += volume[i + 2];
            }
        }

        return bars;
    }

    /// <summary>Errors are at the bottom, where they can be compared, and even one shows.</summary>
    private static Html Bar(long[] counts, int place, long tallest)
    {
        double top = Height;
        return Html.Each(Enumerable.Range(0, Volume.Sorts).Reverse().Where(sort => counts[sort] > 0), sort =>
        {
            double height = Math.Max(0.97 * Height * counts[sort] / tallest, 1);
            top -= height;
            return $"""<rect class="{s_sorts[sort]}" x="{place}" y="{top:0.#}" width=".85" height="{height:0.#}"/>""";
        });
    }

    private static Html Mark(IncidentFacts incident, int number, long start, double seconds)
    {
        if (incident.Start is not { } from)
        {
            return Html.Empty;
        }

        double left = Math.Clamp((EventClock.Seconds(from.Ticks) - start) / seconds, 0, 1);
        double width = Math.Min(((incident.End ?? from) - from).TotalSeconds / seconds, 1 - left);
        return $"""<a class="mark" href="#incident-{number}" style="left:{left:0.##%};width:{width:0.##%}"><b>{number}</b></a>""";
    }
}
