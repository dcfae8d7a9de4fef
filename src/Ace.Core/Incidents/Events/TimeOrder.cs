namespace Ace.Incidents;

/// <summary>Puts events in the order of their times, in bounded memory. Equal times keep their order.</summary>
internal static class TimeOrder
{
    public const int MaxOpenSources = 128;

    /// <summary>Interleaves sources that are each in order. Beyond the limit, one is opened as another ends.</summary>
    public static IEnumerable<LogEvent> Merge(IReadOnlyList<IEnumerable<LogEvent>> sources) =>
        sources is [var only] ? only : Interleave(sources);

    private static IEnumerable<LogEvent> Interleave(IReadOnlyList<IEnumerable<LogEvent>> sources)
    {
        PriorityQueue<Cursor, (long Ticks, int Place)> open = new();
        Cursor? current = null;
        int opened = 0;
        try
        {
            while (opened < sources.Count || open.Count > 0)
            {
                if (opened < sources.Count && open.Count < MaxOpenSources)
                {
                    current = new(sources[opened].GetEnumerator(), opened++);
                    current.Advance();
                }
                else
                {
                    current = open.Dequeue();
                    yield return current.Head!;
                }

                current.Advance();
                if (current.Head is not null)
                {
                    open.Enqueue(current, (current.Ticks, current.Place));
                }
            }
        }
        finally
        {
            current?.Events.Dispose();
            foreach ((Cursor cursor, _) in open.UnorderedItems)
            {
                cursor.Events.Dispose();
            }
        }
    }

    /// <summary>Looks one event ahead, so that one stamp from the far future does not hold up its whole file.</summary>
    private sealed class Cursor(IEnumerator<LogEvent> events, int place)
    {
        private LogEvent? _next;

        public IEnumerator<LogEvent> Events => events;

        public int Place => place;

        public LogEvent? Head { get; private set; }

        public long Ticks { get; private set; }

        public void Advance()
        {
            Head = _next;
            _next = events.MoveNext() ? events.Current : null;
            if (Head is { HasTime: true })
            {
                Ticks = _next is { HasTime: true } ? Math.Min(Head.Ticks, _next.Ticks) : Head.Ticks;
            }
            else if (Ticks == 0 && _next is not null)
            {
                Ticks = _next.Ticks;
            }
        }
    }
}

/// <summary>Holds events back and gives the earliest first. An input that fits is sorted whole.</summary>
internal sealed class SortingWindow
{
    public const int Capacity = 200_000;

    private const long MaxBytes = 192L << 20;

    private readonly PriorityQueue<LogEvent, (long Ticks, long Place)> _held = new();
    private long _lastTicks;
    private long _count;
    private long _bytes;

    /// <summary>Gives the earliest event if the window is full.</summary>
    public LogEvent? Add(LogEvent next)
    {
        _lastTicks = next.HasTime ? next.Ticks : _lastTicks;
        _held.Enqueue(next, (_lastTicks, _count++));
        _bytes += next.Record.EstimateSize();
        return _held.Count > Capacity || _bytes > MaxBytes ? Take() : null;
    }

    /// <summary>Null when none is left.</summary>
    public LogEvent? Take()
    {
        if (_held.TryDequeue(out LogEvent? earliest, out _))
        {
            _bytes -= earliest.Record.EstimateSize();
        }

        return earliest;
    }
}
