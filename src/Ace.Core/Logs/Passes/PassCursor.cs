using Ace.Records;

namespace Ace.Logs;

/// <summary>Passes over every record up to the one that is asked for, where there is no trail to jump along.</summary>
internal sealed class PassCursor : IRecordCursor
{
    private readonly IEnumerator<LogRecord> _records;
    private long _wanted;

    /// <param name="pass">Starts a pass, given a way to tell the first wanted index from some index on.</param>
    public PassCursor(Func<Func<long, long>, IEnumerable<LogRecord>> pass) =>
        _records = pass(index => index <= _wanted ? _wanted : long.MaxValue).GetEnumerator();

    public LogRecord ReadAt(long index)
    {
        _wanted = index;
        return _records.MoveNext() ? _records.Current : throw new ArgumentOutOfRangeException(nameof(index));
    }

    public void Finish()
    {
        // A pass finds out at its end that the input has changed.
        _wanted = -1;
        while (_records.MoveNext()) { }
    }

    // The pass reports as it goes.
    public Action TakeReport() => () => { };

    public void Dispose() => _records.Dispose();
}
