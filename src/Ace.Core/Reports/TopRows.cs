namespace Ace.Reports;

/// <summary>The rows of a table that rank highest, and how many there were. Of equal ones the earlier wins.</summary>
internal sealed class TopRows<TRow>(int limit)
{
    private readonly PriorityQueue<TRow, (double Rank, long Earliness)> _kept = new();

    public long Count { get; private set; }

    public TRow[] Rows =>
        [.. _kept.UnorderedItems.OrderByDescending(item => item.Priority).Select(item => item.Element)];

    /// <param name="rank">Higher comes first.</param>
    /// <param name="describe">Called only for a row that is kept.</param>
    public void Offer(double rank, Func<TRow> describe)
    {
        Count++;
        if (_kept.Count < limit)
        {
            _kept.Enqueue(describe(), (rank, -Count));
        }
        else if (_kept.TryPeek(out _, out (double Rank, long) least) && rank > least.Rank)
        {
            _kept.DequeueEnqueue(describe(), (rank, -Count));
        }
    }
}
