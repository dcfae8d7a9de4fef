using Ace.Records;

namespace Ace.Logs;

/// <summary>Passes over every record up to the one that is asked for, where there is no trail to jump along.</summary>
internal sealed class PassCursor : IRecordCursor
{
    private readonly IEnumerator<LogRecord> _records;
    private long _wanted;

    /// <param name="pass">Starts a pass, given a way to tell whether the record at an index is wanted.</param>
    public PassCursor(Func<Predicate<long>, IEnumerable<LogRecord>> pass) =>
        _records = pass(index => index == _wanted).GetEnumerator();

    public LogRecord ReadAt(long index)
    {
        _wanted = index;
        while (_records.MoveNext())
        {
            if (_records.Current.Index == index)
            {
                return _records.Current;
            }
        }

        throw new ArgumentOutOfRangeException(nameof(index));
    }

    public void Finish()
    {
        // A pass finds out at its end that the input has changed.
        while (_records.MoveNext()) { }
    }

    // The pass reports as it goes.
    public Action TakeReport() => () => { };

    public void Dispose() => _records.Dispose();
}
