namespace Ace.Detection;

/// <summary>
/// The minimum hashes of <see cref="MinHasher"/>. Two sets agree on each with a chance of their Jaccard similarity.
/// </summary>
internal interface IMinimums
{
    int Count { get; }

    long SizeInBytes { get; }

    /// <summary>Writes the minimums of a set, which has at least one token. Tokens must be hashes already.</summary>
    void Fill(ReadOnlySpan<uint> tokens, Span<uint> minimums);
}
