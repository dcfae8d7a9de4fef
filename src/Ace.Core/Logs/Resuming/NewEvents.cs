using Ace.Records;

namespace Ace.Logs;

/// <summary>
/// Reads the events of one event log that come after its bookmark. If the bookmark's event is gone, the log has wrapped,
/// been cleared or been damaged, and each event is judged by its id and its time.
/// </summary>
internal sealed class NewEvents
{
    private readonly EvtxReader _reader;
    private readonly long _lastLineRead;
    private readonly EventPlace? _lostPlace;
    private EventPlace? _place;
    private long _count;

    /// <exception cref="LogException">It is no event log.</exception>
    public NewEvents(LogEntry entry, KnownContents known, LogListener listener)
    {
        ReadContext context = new(entry.Path, listener);
        EvtxChunkSource chunks = new(entry.Content!, context);
        _reader = new(chunks, context);
        IsInUse = chunks.IsInUse;
        if (known.NewestIn(chunks, entry.Path) is var (mark, age, line))
        {
            From = mark;
            _place = mark.Events;
            _lastLineRead = line;
            _reader.Cover(age, chunks.Count);
        }
        else
        {
            From = known.EventsAt(entry.Path);
            _lostPlace = From?.Events;
        }
    }

    /// <summary>The bookmark that this goes on from, or the one at this path whose event is gone.</summary>
    public Bookmark? From { get; }

    /// <inheritdoc cref="EvtxChunkSource.IsInUse"/>
    public bool IsInUse { get; }

    /// <summary>What may have been missed since the bookmark, once an event has been read.</summary>
    public string? Loss { get; private set; }

    public bool TryRead(LogRecord record)
    {
        while (_reader.TryRead(record))
        {
            if (record.Line <= _lastLineRead)
            {
                continue;
            }

            EventKey key = _reader.Key;
            Loss = _place is null ? LossBefore(key) : Loss;
            _place = _place?.MovedTo(key) ?? EventPlace.At(key);
            if (_lostPlace?.Covers(key) != true)
            {
                _count++;
                return true;
            }
        }

        return false;
    }

    /// <summary>The bookmark for the next run, or null if there is no event to set it at.</summary>
    public Bookmark? Moved(Bookmark start) =>
        (_count == 0 ? From?.Events : _place) is { } place
            ? start with
            {
                Events = place,
                Records = (From?.Records ?? 0) + _count,
            }
            : null;

    private string? LossBefore(EventKey oldest)
    {
        if (_lostPlace is null || _lostPlace.Covers(oldest))
        {
            return null;
        }

        long next = _lostPlace.Last.RecordId + 1;
        if (oldest.Log != _lostPlace.Last.Log || oldest.RecordId < next)
        {
            return "The log has been cleared or replaced. Any events that it gained before that were not read.";
        }

        return oldest.RecordId == next
            ? null
            : $"Records {next} to {oldest.RecordId - 1} were overwritten or cleared before they could be read.";
    }
}
