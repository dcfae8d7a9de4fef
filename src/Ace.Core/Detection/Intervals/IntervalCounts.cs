using Ace.Common;
using Ace.Records;

namespace Ace.Detection;

/// <summary>
/// Turns events into a record for each interval, empty ones too: <c>Time</c>, <c>Total</c>, and a count for each key,
/// named <c>Service=web</c>. Events may come in any order until theirs is closed.
/// </summary>
internal sealed class IntervalCounts(
    TimeSpan interval,
    string? timeProperty,
    IReadOnlyList<string> by,
    Notation? notation,
    Action<string> warn
)
{
    public const int MaxKeys = 256;
    public const long MaxIntervals = 1_000_000;

    private const int MaxSilencesTold = 5;
    private const string Total = "Total";
    private const string Other = "Other";

    private readonly Dictionary<long, long[]> _open = [];
    private readonly Dictionary<string, int> _columns = new(StringComparer.OrdinalIgnoreCase);
    private readonly StreamClock _clock = new(interval.Ticks);
    private readonly Dictionary<long, TimeSpan> _offsets = [];
    private readonly Dictionary<string, Silences> _silences = [];
    private TimeSpan _offset;
    private string? _timeName = timeProperty;
    private (RecordLayout Layout, int[] Columns)? _shape;
    private long? _next;
    private long _last = -1;
    private bool _hasClosed;

    /// <summary>The field that tells the time, once it is known.</summary>
    public string? TimeProperty => _timeName;

    /// <summary>The events that came after their interval was closed.</summary>
    public long Late { get; private set; }

    /// <exception cref="RecordException">The record has no usable time.</exception>
    public void Add(LogRecord record)
    {
        _timeName ??= FindTimeField(record);
        if (
            record is { Hints: not null, Layout.HasBodyAndMessage: true }
            && record.Find(_timeName) is { IsMissing: true }
        )
        {
            warn("Text with no time, such as a banner before the first record, is not counted.");
            return;
        }

        DateTimeOffset time = RecordTime.Of(record, _timeName, notation);
        long slot = time.UtcTicks / interval.Ticks;
        _clock.Advance(time.UtcTicks);
        if (_hasClosed && slot < _next)
        {
            Late++;
            return;
        }

        _next = Math.Min(_next ?? slot, slot);
        _last = Math.Max(_last, slot);
        _offsets.TryAdd(slot, time.Offset);
        int column = ColumnOf(record);
        long[] counts = _open.GetValueOrDefault(slot, []);
        Array.Resize(ref counts, Math.Max(counts.Length, column + 1));
        counts[column]++;
        _open[slot] = counts;
    }

    /// <summary>
    /// Closes the intervals that are over. Stragglers get a tenth of an interval; a silence counts once it has
    /// outlasted a whole one.
    /// </summary>
    /// <param name="silence">How long no event has come.</param>
    public IEnumerable<LogRecord> CloseDue(TimeSpan silence = default)
    {
        if (_clock.Now is not { } now)
        {
            return [];
        }

        long silentTicks = Math.Max(0, (silence - interval).Ticks);
        long graceTicks = interval.Ticks / 10;
        return CloseBefore((now + silentTicks - graceTicks) / interval.Ticks);
    }

    public IEnumerable<LogRecord> CloseAll() => CloseBefore(null);

    /// <summary>
    /// After the last interval: warns of the long silences. A key's is no news where everything was silent.
    /// </summary>
    public void WarnOfSilences()
    {
        string[] overall = [.. _silences.GetValueOrDefault(Total)?.TakeAll() ?? []];
        IEnumerable<string> ofKeys = _silences.Where(key => key.Key != Total).SelectMany(key => key.Value.TakeAll());
        foreach (string warning in overall.Concat(ofKeys.Take(MaxSilencesTold)))
        {
            warn(warning);
        }
    }

    private string FindTimeField(LogRecord record) =>
        RecordTime.FindField(record, notation)
        ?? throw new RecordException(
            RecordFault.FieldMismatch,
            $"None of its fields holds a time: {Wording.Names(record.Layout.Names)}. "
                + "Name one with -TimeProperty, or read a raw log with -Path."
        );

    /// <summary>
    /// Of the stretches of at most <see cref="MaxIntervals"/>, the first slot of the one with the most events.
    /// </summary>
    private long BusiestStretch(long[] slots)
    {
        long most = 0;
        long events = 0;
        int best = 0;
        int first = 0;
        foreach (long last in slots)
        {
            events += _open[last].Sum();
            while (last - slots[first] >= MaxIntervals)
            {
                events -= _open[slots[first]].Sum();
                first++;
            }

            if (events > most)
            {
                most = events;
                best = first;
            }
        }

        return slots[best];
    }

    /// <summary>
    /// A wrong timestamp must not ask for years of empty minutes, so only the stretch with the most events is kept.
    /// </summary>
    private void DropStrays()
    {
        if (_open.Count == 0)
        {
            return;
        }

        long[] slots = [.. _open.Keys.Order()];
        long start = BusiestStretch(slots);
        long[] strays = [.. slots.Where(slot => slot < start || slot - start >= MaxIntervals)];
        long lost = 0;
        foreach (long slot in strays)
        {
            lost += _open[slot].Sum();
            _open.Remove(slot);
        }

        _last = _open.Keys.Max();
        if (!_hasClosed || _last - _next >= MaxIntervals)
        {
            _next = start;
        }

        if (lost > 0)
        {
            FieldValue time = new DateTimeOffset(strays[0] * interval.Ticks, TimeSpan.Zero);
            warn(
                $"{Wording.RecordsWere(lost)} not counted, the first at {time}: "
                    + $"that is over {Wording.Count(MaxIntervals)} intervals from the rest. "
                    + "Correct the time, or give a longer -Interval."
            );
        }
    }

    /// <param name="before">The first interval to leave open, or null to close all.</param>
    private IEnumerable<LogRecord> CloseBefore(long? before)
    {
        if (Math.Min(before ?? _last, _last) - _next >= MaxIntervals)
        {
            DropStrays();
        }

        long end = before ?? (_last + 1);
        while (_next < end && end - _next <= 2 * MaxIntervals)
        {
            LogRecord record = Close(_next.Value);
            NoteSilences(record, isStream: before is not null);
            yield return record;
            _next++;
            _hasClosed = true;
        }
    }

    private LogRecord Close(long slot)
    {
        long[] counts = _open.Remove(slot, out long[]? found) ? found : [];
        _shape ??= Shape();
        (RecordLayout layout, int[] columns) = _shape.Value;
        LogRecord record = new(layout)
        {
            Hints = KindHints.Counts,
            [0] = StartOf(slot),
            [1] = counts.Sum(),
        };
        for (int i = 0; i < columns.Length; i++)
        {
            record[i + 2] = counts.ElementAtOrDefault(columns[i]);
        }

        return record;
    }

    /// <summary>With the offset of its own events, or else of the last ones, so that its hour is the log's.</summary>
    private FieldValue StartOf(long slot)
    {
        if (_offsets.Remove(slot, out TimeSpan offset))
        {
            _offset = offset;
        }

        DateTimeOffset start = new(slot * interval.Ticks, TimeSpan.Zero);
        return start.Year is > 1 and < 9999 ? FieldValue.InUtc(start.ToOffset(_offset)) : start;
    }

    private void NoteSilences(LogRecord counts, bool isStream)
    {
        // An interval with no events at all says nothing about any one key.
        bool isAllSilent = counts[1].Number == 0 && _silences.GetValueOrDefault(Total)?.IsUsuallyBusy == true;
        int width = isAllSilent ? 2 : counts.Width;
        for (int i = 1; i < width; i++)
        {
            string key = counts.Layout.Names[i];
            if (!_silences.TryGetValue(key, out Silences? silences))
            {
                silences = new(i == 1 ? "events" : $"events with {key}", interval);
                _silences[key] = silences;
            }

            silences.Add(counts[0].Time, (long)counts[i].Number);
            if (isStream && silences.TakeOngoing() is { } warning)
            {
                warn(warning);
            }
        }
    }

    private (RecordLayout, int[]) Shape()
    {
        KeyValuePair<string, int>[] keys = [.. _columns.OrderBy(key => key.Key, StringComparer.OrdinalIgnoreCase)];
        return (new(["Time", Total, .. keys.Select(key => key.Key)]), [.. keys.Select(key => key.Value)]);
    }

    private int ColumnOf(LogRecord record)
    {
        if (by.Count == 0)
        {
            return 0;
        }

        string key = string.Join(',', by.Select(name => $"{Wording.Printable(name, 400)}={KeyOf(record, name)}"));
        if (_columns.Count >= MaxKeys && !_columns.ContainsKey(key))
        {
            warn($"-By has more than {MaxKeys} values. The later ones are counted together as {Other}.");
            key = Other;
        }

        if (_columns.TryAdd(key, _columns.Count))
        {
            _shape = null;
        }

        return _columns[key];
    }

    // A key becomes a property's name, which a table prints as it is.
    private string KeyOf(LogRecord record, string name)
    {
        FieldValue? value = record.Find(name);
        if (value is null)
        {
            warn(
                $"-By names '{Wording.Printable(name)}', and a record has no such field. "
                    + "Such records are counted together."
            );
        }

        return value is { IsMissing: false } known ? Wording.Printable(known.ToKey(), 400) : "";
    }
}
