using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ace.Detection;

// Counting thousands of points in one table. Most of them share a few buckets, and each step on a counter would wait
// for the one before. So the points take turns on four tallies for each bucket, which then go to its counter.
internal sealed partial class CountArrays
{
    private const int TalliesEach = sizeof(ulong) / sizeof(ushort);
    private const int MostTallied = TalliesEach * ushort.MaxValue;

    /// <summary>Adds one to the counter of each of these buckets.</summary>
    public void AddMany(ReadOnlySpan<ushort> buckets, int table)
    {
        ulong[] room = ArrayPool<ulong>.Shared.Rent(BucketCount);
        Span<ulong> tallies = room.AsSpan(0, BucketCount);
        while (!buckets.IsEmpty)
        {
            int length = Math.Min(buckets.Length, MostTallied);
            tallies.Clear();
            Tally(buckets[..length], MemoryMarshal.Cast<ulong, ushort>(tallies));
            AddTallies(tallies, table);
            buckets = buckets[length..];
        }

        ArrayPool<ulong>.Shared.Return(room);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Tally(ReadOnlySpan<ushort> buckets, Span<ushort> tallies)
    {
        for (; buckets.Length >= TalliesEach; buckets = buckets[TalliesEach..])
        {
            tallies[TalliesEach * buckets[0]]++;
            tallies[(TalliesEach * buckets[1]) + 1]++;
            tallies[(TalliesEach * buckets[2]) + 2]++;
            tallies[(TalliesEach * buckets[3]) + 3]++;
        }

        for (int turn = 0; turn < buckets.Length; turn++)
        {
            tallies[(TalliesEach * buckets[turn]) + turn]++;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTallies(ReadOnlySpan<ulong> tallies, int table)
    {
        for (int bucket = 0; tallies[bucket..].IndexOfAnyExcept(0UL) is >= 0 and var gap; bucket++)
        {
            bucket += gap;
            ulong four = tallies[bucket];
            long step = (ushort)four + (ushort)(four >> 16) + (ushort)(four >> 32) + (ushort)(four >> 48);
            long before = Stored((table << _bits) + bucket);
            Store((table << _bits) + bucket, before + step);
            _sumsOfSquares[table] += (Int128)step * ((2 * before) + step);
        }
    }
}
