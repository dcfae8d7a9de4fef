using Ace.Common;
using Ace.Reports;

namespace Ace.Tests;

public sealed class ReportTests
{
    [Fact]
    public void Thinning_keeps_every_anomaly_and_the_outline_of_the_rest()
    {
        SeededRandom random = new(1);
        ScorePoint[] points =
        [
            .. Enumerable.Range(0, 300_000).Select(i => new ScorePoint(i, null, random.NextDouble(), null)),
        ];
        ScoreSeries series = new();
        Array.ForEach(points, point => series.Add(point, isAnomaly: point.Index % 10 == 0));
        HashSet<ScorePoint> kept = [.. series.Ordinary];

        Assert.Equal(points.Where(point => point.Index % 10 == 0), series.Anomalies);
        Assert.InRange(kept.Count, 8192, 16_384);
        Assert.All(points.Where(point => point.Index % 10 != 0).Chunk(1024), run =>
            Assert.Subset(
                kept,
                new HashSet<ScorePoint> { run.MinBy(point => point.Score), run.MaxBy(point => point.Score) }
            )
        );
    }

    [Fact]
    public void Only_literals_and_markup_are_trusted()
    {
        Html inner = $"<b>{"<i>&\"'\e"}</b>",
            outer = $"<p>{inner}{1234.5:N1}</p>";

        Assert.Equal(@"<p><b>&lt;i&gt;&amp;&quot;&#39;\u001B</b>1,234.5</p>", outer.ToString());
    }
}
