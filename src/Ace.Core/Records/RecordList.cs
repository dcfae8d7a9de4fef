using Ace.Common;

namespace Ace.Records;

/// <summary>Records that are all in memory.</summary>
internal sealed class RecordList(LogRecord[] records) : IRecordSource
{
    public long Count => records.Length;

    public bool CanShareReading => true;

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

    public void PrepareForCursors() { }

    public IRecordCursor OpenCursor() => new Cursor(records);

    private sealed class Cursor(LogRecord[] records) : IRecordCursor
    {
        public LogRecord ReadAt(long index) => records[index];

        public void Finish() { }

        public Action TakeReport() => () => { };

        public void Dispose() { }
    }
}
