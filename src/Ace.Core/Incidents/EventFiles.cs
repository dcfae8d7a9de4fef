using Ace.Logs;
using Ace.Records;

namespace Ace.Incidents;

/// <summary>The events of several files, and of the members of archives, interleaved by their times.</summary>
/// <param name="options">What the user has said about the files.</param>
/// <param name="listener">Hears of trouble and of progress.</param>
/// <param name="read">Makes an event of a record, or gives null for one that it refuses.</param>
internal sealed class EventFiles(LogOptions options, LogListener listener, Func<LogRecord, LogEvent?> read)
{
    // Each member that is read beside the others opens its archive anew.
    private const int MaxMembersAtOnce = 32;

    public IEnumerable<LogEvent> Of(IReadOnlyList<string> paths) =>
        Merge([
            .. paths
                .OrderBy(path => paths.Count > TimeOrder.MaxOpenSources ? File.GetLastWriteTimeUtc(path) : default)
                .SelectMany(LogsIn),
        ]);

    /// <param name="logs">The records of each log. A record is valid until the next of the same log.</param>
    public IEnumerable<LogEvent> Merge(IReadOnlyList<IEnumerable<LogRecord>> logs) =>
        TimeOrder.Merge([.. logs.Select(EventsOf)]);

    private IEnumerable<LogEvent> EventsOf(IEnumerable<LogRecord> records)
    {
        foreach (LogRecord record in records)
        {
            if (read(record) is { } next)
            {
                yield return next;
            }
        }
    }

    private IEnumerable<IEnumerable<LogRecord>> LogsIn(string path)
    {
        int members = Entries(path, new(listener.Cancellation)).Take(MaxMembersAtOnce + 1).Count();
        if (members is <= 1 or > MaxMembersAtOnce)
        {
            return [Entries(path, listener).SelectMany(RecordsOf)];
        }

        // The last goes through the whole archive, so it alone reports what cannot be opened.
        return Enumerable
            .Range(0, members)
            .Select(member =>
                member == members - 1
                    ? Entries(path, listener).Skip(member).SelectMany(RecordsOf)
                    : Entries(path, new(listener.Cancellation)).Skip(member).Take(1).SelectMany(RecordsOf)
            );
    }

    private IEnumerable<LogEntry> Entries(string path, LogListener hearer) =>
        new LogEntries(options.Encoding, hearer).In(path);

    private IEnumerable<LogRecord> RecordsOf(LogEntry entry) => EntryReader.Records(entry, options, listener);
}
