namespace Ace.Reports;

/// <summary>A judged record on the chart.</summary>
internal readonly record struct ScorePoint(long Index, DateTimeOffset? Time, double Score, double? Threshold);

/// <summary>
/// The points of a chart. Every anomaly is kept. Ordinary points are thinned to the lowest and the highest of each run,
/// and the runs double in length as they pile up, so the outline stays whole in bounded memory.
/// </summary>
internal sealed class ScoreSeries
{
    private const int MaxRuns = 8192;

    private readonly List<(ScorePoint Lowest, ScorePoint Highest)> _runs = [];
    private long _runLength = 1;

    public List<ScorePoint> Anomalies { get; } = [];

    public long OrdinaryCount { get; private set; }

    /// <summary>The points that have no time.</summary>
    public long Undated { get; private set; }

    public long Count => OrdinaryCount + Anomalies.Count;

    public IEnumerable<ScorePoint> Ordinary =>
        _runs.SelectMany(run => run.Lowest == run.Highest ? [run.Lowest] : new[] { run.Lowest, run.Highest });

    public void Add(in ScorePoint point, bool isAnomaly)
    {
        Undated += point.Time is null ? 1 : 0;
        if (isAnomaly)
        {
            Anomalies.Add(point);
            return;
        }

        bool startsRun = OrdinaryCount % _runLength == 0;
        OrdinaryCount++;
        if (startsRun)
        {
            HalveIfFull();
            _runs.Add((point, point));
        }
        else
        {
            _runs[^1] = Join(_runs[^1], (point, point));
        }
    }

    private static (ScorePoint, ScorePoint) Join(
        (ScorePoint Lowest, ScorePoint Highest) first,
        (ScorePoint Lowest, ScorePoint Highest) second
    ) =>
        (
            second.Lowest.Score < first.Lowest.Score ? second.Lowest : first.Lowest,
            second.Highest.Score >= first.Highest.Score ? second.Highest : first.Highest
        );

    private void HalveIfFull()
    {
        if (_runs.Count < MaxRuns)
        {
            return;
        }

        for (int run = 0; run < MaxRuns / 2; run++)
        {
            _runs[run] = Join(_runs[2 * run], _runs[(2 * run) + 1]);
        }

        _runs.RemoveRange(MaxRuns / 2, MaxRuns / 2);
        _runLength *= 2;
    }
}
