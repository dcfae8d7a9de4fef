using System.Runtime.CompilerServices;

namespace Ace.Common;

/// <summary>Reservoir sampling whose choices follow from the seed and each item's position alone.</summary>
internal static class Reservoir
{
    /// <summary>The slot that the item at <paramref name="position"/> takes, or -1 if it is passed over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int SlotFor(long position, int capacity, long seed) =>
        position < capacity ? (int)position : SlotFor(position, position, capacity, seed);

    /// <summary>
    /// The same for a full sample that stands for <paramref name="population"/> items, which is less than the position
    /// if some are forgotten.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int SlotFor(long position, long population, int capacity, long seed)
    {
        long slot = SeededRandom.At(seed, position, population + 1);
        return slot < capacity ? (int)slot : -1;
    }
}
