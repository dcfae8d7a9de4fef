using System.Runtime.CompilerServices;
using Ace.Records;

namespace Ace.Logs;

/// <summary>Jumps along the trails of some files. It shares nothing that changes, so each thread may have one.</summary>
/// <param name="trails">Of the files that have records, in order.</param>
/// <param name="options">What the user has said about them.</param>
/// <param name="reports">Passes on what the cursors of one pass have met.</param>
internal sealed class TrailCursor(Trail[] trails, LogOptions options, CursorReports reports) : IRecordCursor
{
    private readonly LogRecord _record = new(new());
    private readonly CursorReports.Collector _collector = reports.NewCollector();
    private EntryReader? _reader;
    private Trail? _trail;
    private int _place;
    private long _next;
    private long _lastWaypoint;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LogRecord ReadAt(long index)
    {
        if (_trail is null || index >= _trail.End)
        {
            OpenFileOf(index);
        }

        // A jump checks the text before its waypoint, and a cursor that reads every record must check once too.
        if (index > _next || index == _lastWaypoint)
        {
            PassOverUpTo(index);
        }

        ReadNext(isWanted: true);
        _record.Index = index;
        return _record;
    }

    public void Finish()
    {
        if (trails is [.., var last] && _next < last.End)
        {
            ReadAt(last.End - 1);
        }
    }

    public Action TakeReport() => _collector.Take();

    public void Dispose() => _reader?.Dispose();

    private void OpenFileOf(long index)
    {
        _place = Array.FindIndex(trails, _place, one => index < one.End);
        Trail trail = trails[_place];

        // The last record shows whether the file that is being left is still the same.
        if (_trail is not null && _next < _trail.End)
        {
            ReadAt(_trail.End - 1);
        }

        _reader?.Dispose();
        LogFile own = trail.File.Copy((column, warning) => _collector.OnWarning(trail.File, column, warning));
        _reader = new(new(own.Path), options, _collector, own);
        _trail = trail;
        _next = trail.First;
        _lastWaypoint = trail.Before(trail.End - 1)?.Index ?? -1;
    }

    private void PassOverUpTo(long index)
    {
        if (_trail!.Before(index) is { } waypoint && waypoint.Index >= _next)
        {
            _next = _reader!.TryMoveTo(waypoint) ? waypoint.Index : throw LogSource.Changed(_trail.File.Path);
        }

        _next += _reader!.Skip(index - _next);
        while (_next < index)
        {
            ReadNext(isWanted: !_reader.HasIndependentRecords);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReadNext(bool isWanted)
    {
        if (!_reader!.TryRead(_record, isWanted))
        {
            throw LogSource.Changed(_trail!.File.Path);
        }

        _next++;
    }
}
