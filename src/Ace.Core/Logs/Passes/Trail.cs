using System.Runtime.CompilerServices;

namespace Ace.Logs;

/// <summary>The waypoints that one pass left in one file, by which later passes find its records.</summary>
/// <param name="file">The file.</param>
/// <param name="first">The index of its first record, in the whole input.</param>
/// <param name="capacity">The most waypoints. In a longer file they lie further apart.</param>
internal sealed class Trail(LogFile file, long first, int capacity)
{
    public const int LeastCapacity = 16;

    private const int LeastRecordsBetween = 64;
    private const int LeastRowsBetween = 256;

    // To reach a record, at most this many should have to be passed over.
    private const int LongestShortGap = 4096;

    private List<Waypoint> _waypoints = [];
    private long _recordsBetween = LeastRecordsBetween;
    private long _nextIndex;
    private bool _isPacked;

    public LogFile File => file;

    /// <summary>The index after that of its last record.</summary>
    public long End { get; private set; } = first;

    public long First { get; } = first;

    public int Capacity => capacity;

    public IReadOnlyList<Waypoint> Waypoints => _waypoints;

    /// <summary>Any record can be reached without reading much of what comes before it.</summary>
    public bool IsDense
    {
        get
        {
            long[] stops = [First, .. _waypoints.Select(waypoint => waypoint.Index), End];
            return !_isPacked && stops.Zip(stops.Skip(1)).All(gap => gap.Second - gap.First <= LongestShortGap);
        }
    }

    /// <summary>Called before each record of the pass that lays the trail, and at its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Mark(LogReader reader, long index)
    {
        End = index;
        if (index >= _nextIndex && reader.Parser.IsAtRest)
        {
            Add(new(index, reader.Text.Place, [.. reader.Parser.Memory]), reader);
        }
    }

    /// <summary>In place of <see cref="Mark"/>, for a waypoint that another reader of the file has laid.</summary>
    public void Adopt(Waypoint waypoint, LogReader reader)
    {
        if (waypoint.Index >= _nextIndex)
        {
            Add(waypoint, reader);
        }
    }

    /// <summary>The first record from this one on before which <see cref="Mark"/> may lay a waypoint.</summary>
    public long NextStop(long index) => Math.Max(_nextIndex, index + 1);

    /// <summary>True for a record that must be read in full, so that the parser's memory is whole at a waypoint.</summary>
    public bool NeedsValuesOf(long index) =>
        index + 1 >= _nextIndex && (index + 1 - _nextIndex) % LeastRecordsBetween == 0;

    /// <summary>The last waypoint at or before a record.</summary>
    public Waypoint? Before(long index)
    {
        int low = 0;
        int high = _waypoints.Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (_waypoints[middle].Index <= index)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low == 0 ? null : _waypoints[low - 1];
    }

    private void Add(Waypoint waypoint, LogReader reader)
    {
        long index = waypoint.Index;
        if (_waypoints.Count == capacity)
        {
            _waypoints = [.. _waypoints.Where((_, number) => number % 2 == 0)];
            _recordsBetween = Math.Max(_recordsBetween, (index - First) / _waypoints.Count);
        }

        _waypoints.Add(waypoint);

        // Independent records are passed over in a tenth of the time, and then it is waypoints that cost.
        _nextIndex = index + Math.Max(_recordsBetween, reader.Parser.HasIndependentRecords ? LeastRowsBetween : 0);
        _isPacked = reader.Bytes.IsPacked;
    }
}
