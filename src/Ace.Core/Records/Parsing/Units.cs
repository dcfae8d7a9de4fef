using Ace.Common;

namespace Ace.Records;

internal enum Dimension
{
    Amount,
    Time,
    Size,
}

/// <summary>What a number measures, and what turns it into seconds or bytes.</summary>
internal readonly record struct Unit(Dimension Dimension, double Factor = 1);

/// <summary>The words that make a number in a message a measure.</summary>
internal static class Units
{
    private const int LongestWord = 16;
    private const int ShortestPlural = 4;

    private static readonly Unit s_amount = new(Dimension.Amount);

    private static readonly Dictionary<ulong, Unit> s_named = new(
        from entry in ((string Names, Unit Unit)[])
            [
                ("ns nanoseconds", new(Dimension.Time, 1e-9)),
                ("µs μs usec microseconds", new(Dimension.Time, 1e-6)),
                ("ms msec msecs millis milliseconds", new(Dimension.Time, 1e-3)),
                ("s sec secs second seconds", new(Dimension.Time)),
                ("min mins minute minutes", new(Dimension.Time, 60)),
                ("hour hours", new(Dimension.Time, 3600)),
                ("b byte bytes", new(Dimension.Size)),
                ("kb kib", new(Dimension.Size, 1 << 10)),
                ("mb mib", new(Dimension.Size, 1 << 20)),
                ("gb gib", new(Dimension.Size, 1 << 30)),
            ]
        from name in entry.Names.Split(' ')
        select KeyValuePair.Create(TextHash.Of(name), entry.Unit)
    );

    /// <summary>Null unless the word with this hash is a unit of time or size.</summary>
    public static Dimension? DimensionOf(ulong word) =>
        s_named.TryGetValue(word, out Unit unit) ? unit.Dimension : null;

    /// <summary>The unit that the word after a number is, if any. A plural, as in "12 rows", counts as one.</summary>
    public static Unit? After(ReadOnlySpan<char> word, bool isAttached)
    {
        // 12b is more likely hex than bytes.
        if (word is not "b" && s_named.TryGetValue(TextHash.Of(word), out Unit unit))
        {
            return unit;
        }

        return word switch
        {
            "us" when isAttached => new(Dimension.Time, 1e-6),
            "%" or "percent" => s_amount,
            "status" or "does" or "this" or "starts" or "exits" => null,
            [.., not 's', 's'] when !isAttached && word.Length >= ShortestPlural => s_amount,
            _ => null,
        };
    }

    /// <summary>The unit that the word before a number implies, if any. Of a name, the last part counts.</summary>
    public static Unit? Before(ReadOnlySpan<char> word) =>
        Lower(LastPart(word), stackalloc char[LongestWord]) switch
        {
            "took"
            or "taken"
            or "duration"
            or "elapsed"
            or "latency"
            or "time"
            or "delay"
            or "wait"
            or "waited"
            or "lag"
            or "rtt"
            or "cost"
            or "ms"
            or "millis"
            or "sec"
            or "secs"
            or "seconds" => new(Dimension.Time),
            "size" or "bytes" or "length" or "len" or "memory" or "kb" or "mb" => new(Dimension.Size),
            "depth"
            or "backlog"
            or "pending"
            or "queued"
            or "rows"
            or "items"
            or "records"
            or "retries"
            or "load"
            or "usage"
            or "cpu"
            or "temperature"
            or "temp"
            or "connections"
            or "threads"
            or "amount"
            or "count" => s_amount,
            _ => null,
        };

    /// <summary>True for a word such as "port", after which a number is a name whatever follows it.</summary>
    public static bool NamesId(ReadOnlySpan<char> word) =>
        Lower(LastPart(word), stackalloc char[LongestWord])
            is "id"
                or "pid"
                or "uid"
                or "port"
                or "user"
                or "job"
                or "task"
                or "order"
                or "request"
                or "session"
                or "thread"
                or "worker"
                or "node"
                or "line"
                or "code"
                or "status"
                or "version"
                or "seq";

    /// <summary>Size of queue_size and of queueSize.</summary>
    private static ReadOnlySpan<char> LastPart(ReadOnlySpan<char> name)
    {
        name = name[(name.LastIndexOf('_') + 1)..];
        int capital = name.LastIndexOfAnyInRange('A', 'Z');
        return capital > 0 && char.IsAsciiLetterLower(name[capital - 1]) ? name[capital..] : name;
    }

    private static ReadOnlySpan<char> Lower(ReadOnlySpan<char> word, Span<char> buffer) =>
        buffer[..Math.Max(0, word.ToLowerInvariant(buffer))];
}
