using Ace.Records;

namespace Ace.Detection;

/// <summary>
/// A record on its way to a verdict, with all that is known of its place: its group, its time and its order.
/// </summary>
/// <param name="Record">The values to judge, with those of the records before it if there is a shingle.</param>
/// <param name="Group">A hash of its group's key; 0 without groups.</param>
/// <param name="Ticks">Its time in UTC; 0 if the detector has no time field, or the record no time.</param>
internal readonly record struct Observation(LogRecord Record, ulong Group = 0, long Ticks = 0)
{
    /// <summary>The record as it came, before a shingle or a counter's increase made another of it.</summary>
    public LogRecord Source { get; init; } = Record;

    /// <summary>
    /// Too few records have come before it to fill its shingle, so it can be neither judged nor learned.
    /// </summary>
    public bool IsShort { get; init; }

    public Moment Moment => new(Source.Index, Ticks);

    /// <summary>A copy of what is judged, which stays valid when the reader moves on.</summary>
    public Observation Copy() => new(Record.Copy(), Group, Ticks) { IsShort = IsShort };
}

/// <summary>Where a record stands in its input.</summary>
/// <param name="Index">Its place, from 0.</param>
/// <param name="Ticks">Its time in UTC, or 0 if that is not known.</param>
internal readonly record struct Moment(long Index, long Ticks);
