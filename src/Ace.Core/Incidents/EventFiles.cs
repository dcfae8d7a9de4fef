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

    /// <summary>Starts to read one log.</summary>
    private delegate IEnumerable<LogRecord> Log(LogListener hearer);

    public IEnumerable<LogEvent> Of(IReadOnlyList<string> paths) =>
        Merge([.. LogsIn(paths).Select(log => log(listener))]);

    /// <summary>Shows the events to <paramref name="take"/> until it gives false. Reading and taking share two cores.</summary>
    /// <param name="paths">The files.</param>
    /// <param name="take">Runs on another thread if there are several logs.</param>
    public void Relay(IReadOnlyList<string> paths, Predicate<LogEvent> take)
    {
        Log[] logs = [.. LogsIn(paths)];
        if (logs is not [var only])
        {
            // Records must be events before they can be interleaved.
            EventRelay.Run(Merge([.. logs.Select(log => log(listener))]), take);
            return;
        }

        // Reading is the greater part, so the events are made by the thread that takes them.
        foreach (LogRecord record in ReadAhead.Records(only.Invoke, listener))
        {
            if (read(record) is { } next && !take(next))
            {
                return;
            }
        }
    }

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

    private IEnumerable<Log> LogsIn(IReadOnlyList<string> paths) =>
        paths
            .OrderBy(path => paths.Count > TimeOrder.MaxOpenSources ? File.GetLastWriteTimeUtc(path).Ticks : 0)
            .SelectMany(LogsIn);

    private IEnumerable<Log> LogsIn(string path)
    {
        LogListener silent = new(listener.Cancellation);
        int members = Entries(path, silent).Take(MaxMembersAtOnce + 1).Count();
        if (members is <= 1 or > MaxMembersAtOnce)
        {
            return [hearer => RecordsOf(Entries(path, hearer), hearer)];
        }

        return Enumerable.Range(0, members).Select(Member);

        // The last goes through the whole archive, so it alone reports what cannot be opened.
        Log Member(int member) =>
            member == members - 1
                ? hearer => RecordsOf(Entries(path, hearer).Skip(member), hearer)
                : hearer => RecordsOf(Entries(path, silent).Skip(member).Take(1), hearer);
    }

    private IEnumerable<LogEntry> Entries(string path, LogListener hearer) =>
        new LogEntries(options.Encoding, hearer).In(path);

    private IEnumerable<LogRecord> RecordsOf(IEnumerable<LogEntry> entries, LogListener hearer) =>
        entries.SelectMany(entry => EntryReader.Records(entry, options, hearer));
}
