namespace Ace.Hashing;

/// <summary>Reservoir sampling whose choices follow from the seed and each item's position alone.</summary>
internal static class Reservoir
{
    /// <summary>The slot that the item at <paramref name="position"/> takes, or -1 if it is passed over.</summary>
    public static int SlotFor(long position, int capacity, long seed)
    {
        long slot = position < capacity ? position : SeededRandom.At(seed, position, position + 1);
        return slot < capacity ? (int)slot : -1;
    }
}
