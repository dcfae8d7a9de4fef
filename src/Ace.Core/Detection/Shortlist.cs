using Ace.Records;

namespace Ace.Detection;

/// <summary>The records that a search will return: the worst few, or all anomalies. Of equal ones the earlier wins.</summary>
internal sealed class Shortlist<T>(int? top, TestOptions rule)
{
    private readonly PriorityQueue<T, (bool IsAnomaly, double Strangeness, long Earliness)> _kept = new();

    public IEnumerable<T> WorstFirst => _kept.UnorderedItems.OrderByDescending(item => item.Priority).Select(item => item.Element);

    public bool Wants(LogRecord record, in Rating rating, bool isAnomaly) => top is null
        ? isAnomaly
        : _kept.Count < top || (_kept.TryPeek(out _, out (bool, double, long) mildest) && RankOf(record, rating, isAnomaly).CompareTo(mildest) > 0);

    /// <summary>Call only for a record that <see cref="Wants"/> accepts.</summary>
    public void Add(T item, LogRecord record, in Rating rating, bool isAnomaly)
    {
        if (_kept.Count == top)
        {
            _kept.Dequeue();
        }

        _kept.Enqueue(item, RankOf(record, rating, isAnomaly));
    }

    // Within one model anomalies score highest anyway. Each group, and each moment of a stream, has a threshold of its own.
    private (bool, double, long) RankOf(LogRecord record, in Rating rating, bool isAnomaly) => (isAnomaly, (rule.Alpha ?? rule.Sigma) is null ? rating.Score : -rating.Estimate, -record.Index);
}
