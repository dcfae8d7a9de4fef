using Ace.Common;

namespace Ace.Detection;

/// <summary>
/// Shrinks counts by a factor. Each is rounded up or down at random, so that counts stay whole and right on average.
/// </summary>
internal readonly record struct Fading(double Factor, ulong Salt)
{
    /// <summary>The same factor, with other luck.</summary>
    public Fading For(int part) => this with { Salt = TextHash.Combine(Salt, (ulong)part) };

    /// <param name="count">The count.</param>
    /// <param name="place">Tells it from the others.</param>
    public long Apply(long count, long place)
    {
        double fraction = (SeededRandom.Mix(Salt + (ulong)place) >> 40) * (1.0 / (1 << 24));
        return (long)((count * Factor) + fraction);
    }

    public void Apply(Span<long> counts, long firstPlace)
    {
        for (int i = 0; i < counts.Length; i++)
        {
            counts[i] = counts[i] == 0 ? 0 : Apply(counts[i], firstPlace + i);
        }
    }
}
