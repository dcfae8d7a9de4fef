namespace Ace.PowerShell.Commands;

/// <summary>
/// Notices that anomalies come in runs, and far more often than was promised. A detector takes records to be
/// independent, and those of a metric in time are not.
/// </summary>
/// <param name="falseAlarmRate">What was promised.</param>
internal sealed class AnomalyRuns(double falseAlarmRate)
{
    public const string Warning =
        "Anomalies come in runs here, and far more often than -FalseAlarmRate promises, because each record depends on "
        + "those before it. For metrics and logs in time, use Find-AceIncident, which tells each run once.";

    private const int LeastRuns = 4;
    private const int LeastAnomalies = 15;
    private const int TimesThePromise = 3;
    private const int GapInRun = 3;

    private long _anomalies;
    private long _runs;
    private long _lastIndex = int.MinValue;
    private bool _hasWarned;

    /// <param name="index">Of the next anomaly, in the order of the input.</param>
    public void Add(long index)
    {
        _anomalies++;
        _runs += index - _lastIndex > GapInRun ? 1 : 0;
        _lastIndex = index;
    }

    /// <summary>True only once.</summary>
    /// <param name="judged">The records so far.</param>
    public bool IsTimeToWarn(long judged)
    {
        bool areTooMany = _anomalies >= LeastAnomalies && _anomalies > TimesThePromise * falseAlarmRate * judged;
        bool warns = !_hasWarned && areTooMany && _runs >= LeastRuns && 2 * _runs <= _anomalies;
        _hasWarned |= warns;
        return warns;
    }
}
