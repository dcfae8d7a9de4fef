namespace Ace.Records;

/// <summary>Where a sampled record stood in its input.</summary>
/// <param name="Position">Its place among all the records, which a sample may skip over.</param>
/// <param name="Group">A hash of its group's key; 0 without groups.</param>
internal readonly record struct SamplePlace(long Position, ulong Group);
