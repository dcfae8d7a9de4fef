using Ace.Storage;

namespace Ace.Logs;

/// <summary>How far an event log has been read.</summary>
/// <param name="Last">The last event that was read.</param>
/// <param name="LowestId">The lowest record id among those that led up to it.</param>
/// <param name="EarliestTicks">The earliest time among them.</param>
/// <param name="LatestTicks">The latest, which is not the last event's if the clock was set back.</param>
internal sealed record EventPlace(EventKey Last, long LowestId, long EarliestTicks, long LatestTicks)
{
    public static EventPlace At(EventKey key) => new(key, key.RecordId, key.Ticks, key.Ticks);

    public static EventPlace Read(ModelReader reader)
    {
        EventKey last = new(reader.Hash(), reader.Integer(0), reader.Ticks(), reader.Hash());
        return new(last, reader.Integer(0), reader.Ticks(), reader.Ticks());
    }

    public EventPlace MovedTo(EventKey key) =>
        new(
            key,
            Math.Min(LowestId, key.RecordId),
            Math.Min(EarliestTicks, key.Ticks),
            Math.Max(LatestTicks, key.Ticks)
        );

    /// <summary>Whether an event is among those read. A log that is cleared uses its ids again, but at later times.</summary>
    public bool Covers(EventKey key) =>
        key.Log == Last.Log
        && key.RecordId >= LowestId
        && key.RecordId <= Last.RecordId
        && key.Ticks >= EarliestTicks
        && key.Ticks <= LatestTicks;

    public void Write(ModelWriter writer)
    {
        writer.Integers([(long)Last.Log, Last.RecordId, Last.Ticks, (long)Last.StoredId]);
        writer.Integers([LowestId, EarliestTicks, LatestTicks]);
    }
}
