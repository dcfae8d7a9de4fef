using Ace.Common;

namespace Ace.Records;

/// <summary>Records that are all in memory.</summary>
internal sealed class RecordList(LogRecord[] records) : IRecordSource
{
    public long Count => records.Length;

    public IReadOnlyList<LogRecord> Sample(int size, long seed)
    {
        int[] chosen = new int[Math.Min(size, records.Length)];
        for (int position = 0; position < records.Length; position++)
        {
            int slot = Reservoir.SlotFor(position, size, seed);
            if (slot >= 0)
            {
                chosen[slot] = position;
            }
        }

        Array.Sort(chosen);
        return Array.ConvertAll(chosen, position => records[position]);
    }

    public IEnumerable<ArraySegment<LogRecord>> Read() => [records];

    public IEnumerable<ArraySegment<LogRecord>> ReadUnparsed() => Read();

    public void PrepareToSkim() { }

    public IEnumerable<LogRecord> Skim(Func<bool> wantsNext) => records;
}
