using Ace.Records;
using Ace.Storage;

namespace Ace.Incidents;

/// <summary>Some loggers repeat the header on each line of a stack trace. Those lines are no messages of their own.</summary>
internal sealed class TraceLines
{
    private const long Tolerance = 5 * TimeSpan.TicksPerMillisecond;

    // The time of the trace that is going on, or 0.
    private long _ticks;
    private long _lastErrorTicks;
    private string? _path;

    /// <summary>True if the event goes on with the trace of an error that came just before.</summary>
    public bool Continue(LogEvent seen)
    {
        if (seen.Level < Level.Warning || seen.Ticks % TimeSpan.TicksPerSecond == 0)
        {
            return false;
        }

        bool isSameFile = seen.Record.Path == _path;
        if (isSameFile && Math.Abs(seen.Ticks - _ticks) <= Tolerance)
        {
            return true;
        }

        bool followsError = isSameFile && Math.Abs(seen.Ticks - _lastErrorTicks) <= Tolerance;
        bool opensTrace = seen.Text.Text.EndsWith("Traceback (most recent call last):", StringComparison.Ordinal);
        _ticks = opensTrace ? seen.Ticks : 0;
        _lastErrorTicks = seen.Ticks;
        _path = seen.Record.Path;
        return opensTrace && followsError;
    }

    public void Read(ModelReader reader)
    {
        _ticks = reader.Ticks();
        _lastErrorTicks = reader.Ticks();
        _path = reader.Optional(reader.Text);
    }

    public void Write(ModelWriter writer)
    {
        writer.Integers([_ticks, _lastErrorTicks]);
        writer.Optional(_path, writer.Text);
    }
}
