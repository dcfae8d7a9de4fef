using Ace.Records;

namespace Ace.Entities;

/// <summary>A record, ready to be measured. Records with the same key are the same point.</summary>
/// <param name="Key">A hash of all that distances depend on.</param>
/// <param name="Numbers">For each column, its number less the origin.</param>
/// <param name="Words">For each part, its words in order of their hashes.</param>
/// <param name="Record">The record.</param>
/// <param name="Source">The object that it came from, if any.</param>
internal sealed record Point(ulong Key, float[] Numbers, ulong[][] Words, LogRecord Record, object? Source)
{
    /// <summary>Points that differ in this are far apart: see <see cref="MessageTemplates.Essence"/>.</summary>
    public ulong Essence { get; init; }
}
