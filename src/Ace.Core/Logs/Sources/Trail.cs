namespace Ace.Logs;

/// <summary>The waypoints that one pass left in one file, by which a later pass finds single records.</summary>
internal sealed class Trail
{
    // Closer ones take more memory, and further ones more reading for each record that is looked up.
    private const int RecordsBetween = 64;

    private readonly List<Waypoint> _waypoints = [];
    private long _nextIndex;
    private int _passed;

    /// <summary>Called before each record of the pass that lays the trail.</summary>
    public void Mark(LogReader reader, long index)
    {
        if (index >= _nextIndex && reader.Parser.IsAtRest)
        {
            _waypoints.Add(new(index, reader.Text.Place, [.. reader.Parser.Memory]));
            _nextIndex = index + RecordsBetween;
        }
    }

    /// <summary>The last waypoint at or before a record. Records must be asked for in order.</summary>
    public Waypoint? Before(long index)
    {
        while (_passed < _waypoints.Count && _waypoints[_passed].Index <= index)
        {
            _passed++;
        }

        return _passed == 0 ? null : _waypoints[_passed - 1];
    }
}
