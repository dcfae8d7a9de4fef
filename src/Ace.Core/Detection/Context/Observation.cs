using Ace.Records;

namespace Ace.Detection.Context;

/// <summary>A record as a model meets it.</summary>
/// <param name="Record">The values, with those of the records before it if there is a shingle.</param>
/// <param name="Group">A hash of its group's key; 0 without groups.</param>
/// <param name="Ticks">Its time in UTC; 0 where time does not matter.</param>
internal readonly record struct Observation(LogRecord Record, ulong Group = 0, long Ticks = 0)
{
    /// <summary>Too few records have come before it to fill its shingle, so it can be neither judged nor learned.</summary>
    public bool IsShort { get; init; }

    public Observation Copy() => this with { Record = Record.Copy() };
}
