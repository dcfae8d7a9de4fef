using Ace.Records;

namespace Ace.Detection.Context;

/// <summary>
/// Turns events into a record for each interval, empty ones too: <c>Time</c>, <c>Total</c>, and a count for each key, named
/// <c>Service=web</c>. Intervals are counted from midnight UTC, and events may come in any order until theirs is closed.
/// </summary>
internal sealed class IntervalCounts(TimeSpan interval, string? timeProperty, IReadOnlyList<string> by, Notation? notation, Action<string> warn)
{
    public const int MaxKeys = 256;
    public const long MaxIntervals = 1_000_000;

    private const string Other = "Other";

    private readonly Dictionary<long, long[]> _open = [];
    private readonly Dictionary<string, int> _columns = new(StringComparer.OrdinalIgnoreCase);
    private readonly StreamClock _clock = new(interval.Ticks);
    private string? _timeName = timeProperty;
    private (RecordLayout Layout, int[] Columns)? _shape;
    private long? _next;
    private long _last = -1;
    private bool _hasClosed;

    /// <summary>A count is a number, whatever its key is called and however it runs.</summary>
    public static KindHints Hints { get; } = new("Counts", name => name == "Time" ? FieldKind.Time : FieldKind.Number);

    /// <summary>The field that tells the time, once it is known.</summary>
    public string? TimeProperty => _timeName;

    /// <summary>The events that came after their interval was closed.</summary>
    public long Late { get; private set; }

    /// <exception cref="RecordException">The record has no usable time.</exception>
    public void Add(LogRecord record)
    {
        _timeName ??= RecordTime.FindField(record, notation)
            ?? throw new RecordException(RecordFault.FieldMismatch, $"None of its fields holds a time: {Wording.Names(record.Layout.Names)}. Name one with -TimeProperty, or read a raw log with -Path.");
        DateTimeOffset time = RecordTime.Of(record, _timeName, notation);
        long slot = time.UtcTicks / interval.Ticks;
        if (_next is { } first && Math.Max(_last, slot) - Math.Min(first, slot) >= MaxIntervals)
        {
            throw new RecordException(RecordFault.InvalidValue, $"Its time, {(FieldValue)time}, is over {Wording.Count(MaxIntervals)} intervals from the others. Correct it, or give a longer -Interval.", _timeName);
        }

        _clock.Advance(time.UtcTicks);
        if (_hasClosed && slot < _next)
        {
            Late++;
            return;
        }

        (_next, _last) = (Math.Min(_next ?? slot, slot), Math.Max(_last, slot));
        int column = ColumnOf(record);
        long[] counts = _open.GetValueOrDefault(slot, []);
        Array.Resize(ref counts, Math.Max(counts.Length, column + 1));
        (_open[slot] = counts)[column]++;
    }

    /// <summary>Closes the intervals that are over. Stragglers get a tenth of an interval; a silence counts once it has outlasted a whole one.</summary>
    /// <param name="silence">How long no event has come.</param>
    public IEnumerable<LogRecord> CloseDue(TimeSpan silence = default) => _clock.Now is { } now
        ? CloseBefore((now + Math.Max(0, (silence - interval).Ticks) - (interval.Ticks / 10)) / interval.Ticks)
        : [];

    public IEnumerable<LogRecord> CloseAll() => CloseBefore(_last + 1);

    private IEnumerable<LogRecord> CloseBefore(long end)
    {
        for (; _next < end; _next++, _hasClosed = true)
        {
            long[] counts = _open.Remove(_next.Value, out long[]? found) ? found : [];
            (RecordLayout layout, int[] columns) = _shape ??= Shape();
            LogRecord record = new(layout) { Hints = Hints, [0] = new DateTimeOffset(_next.Value * interval.Ticks, TimeSpan.Zero), [1] = counts.Sum() };
            for (int i = 0; i < columns.Length; i++)
            {
                record[i + 2] = counts.ElementAtOrDefault(columns[i]);
            }

            yield return record;
        }
    }

    private (RecordLayout, int[]) Shape()
    {
        KeyValuePair<string, int>[] keys = [.. _columns.OrderBy(key => key.Key, StringComparer.OrdinalIgnoreCase)];
        return (new(["Time", "Total", .. keys.Select(key => key.Key)]), [.. keys.Select(key => key.Value)]);
    }

    private int ColumnOf(LogRecord record)
    {
        if (by.Count == 0)
        {
            return 0;
        }

        string key = string.Join(',', by.Select(name => $"{name}={KeyOf(record, name)}"));
        if (_columns.Count >= MaxKeys && !_columns.ContainsKey(key))
        {
            warn($"-By has more than {MaxKeys} values. The later ones are counted together as {Other}.");
            key = Other;
        }

        _shape = _columns.TryAdd(key, _columns.Count) ? null : _shape;
        return _columns[key];
    }

    // A key becomes a property's name, which a table prints as it is.
    private string KeyOf(LogRecord record, string name)
    {
        FieldValue? value = record.Find(name);
        if (value is null)
        {
            warn($"-By names '{Wording.Printable(name)}', and a record has no such field. Such records are counted together.");
        }

        return value is { IsMissing: false } known ? Wording.Printable(known.ToString().AsSpan().Trim(), 400) : "";
    }
}
