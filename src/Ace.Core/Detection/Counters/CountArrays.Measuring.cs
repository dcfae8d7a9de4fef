using System.Runtime.CompilerServices;
using Ace.Simd;

namespace Ace.Detection;

// Reading the counters of a block's points, a tile at a time.
internal sealed partial class CountArrays
{
    /// <summary>
    /// Fills the block's rarities and estimates. <paramref name="ownCount"/> is 1 for points that are among those
    /// counted.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(PointBlock block, int ownCount)
    {
        int count = block.Count;
        int tableCount = TableCount;
        Span<double> logs = block.Rarities;
        Span<double> sums = block.Estimates;
        Span<double> lookAlikes = block.LookAlikes;
        Span<double> tile = stackalloc double[CounterTile.Tables * CounterTile.Points];

        // Noise would make an empty counter look used. One deviation of it comes off each, and what is below that looks
        // alike.
        long noise = (long)Math.Sqrt(_noiseVariance ?? 0);
        long own = ownCount + _offset + noise;
        long floor = 1 + (noise / 8);
        logs.Clear();
        sums.Clear();
        Columns.Fill(lookAlikes, long.MaxValue);
        for (int table = 0; table < tableCount; table += CounterTile.Tables)
        {
            Span<double> part = tile[..(Math.Min(CounterTile.Tables, tableCount - table) * CounterTile.Points)];
            for (int point = 0; point < count; point += CounterTile.Points)
            {
                int points = Math.Min(CounterTile.Points, count - point);
                Gather(block, table, point, points, part);
                CounterTile.Fold(part, points, own, floor, sums[point..], lookAlikes[point..], logs[point..]);
            }
        }

        // Rounding keeps records with equal counts tied, in whichever tables they have them.
        const double Precision = 1e10;
        double logOfAll = Math.Log2(Math.Max(Total + floor - ownCount, 1));
        for (int point = 0; point < count; point++)
        {
            double scaledRarity = Math.Round((logOfAll - (logs[point] / tableCount)) * Precision);
            logs[point] = scaledRarity > 0 ? scaledRarity / Precision : 0;
            sums[point] = (sums[point] / tableCount) - _offset;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(PointBlock block, int table, int firstPoint, int points, Span<double> tile)
    {
        for (; !tile.IsEmpty; tile = tile[CounterTile.Points..], table++)
        {
            ReadOnlySpan<int> buckets = block.Table(table).Slice(firstPoint, points);
            ReadOnlySpan<ushort> slots = _slots.AsSpan(table << _bits, BucketCount);
            Span<double> counts = tile[..buckets.Length];
            if (CounterTile.IsOneBucket(buckets))
            {
                Columns.Fill(counts, Stored((table << _bits) + buckets[0]));
            }
            else if (_bits > _pageBits)
            {
                GatherAcrossPages(table, buckets, counts);
            }
            else if (_largeCounts[table] is { Length: > 0 } largeCounts)
            {
                GatherMixed(slots, largeCounts, buckets, counts);
            }
            else
            {
                for (int point = 0; point < buckets.Length; point++)
                {
                    counts[point] = slots[buckets[point]];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GatherAcrossPages(int table, ReadOnlySpan<int> buckets, Span<double> counts)
    {
        for (int point = 0; point < buckets.Length; point++)
        {
            counts[point] = Stored((table << _bits) + buckets[point]);
        }
    }

    // Large and small counts alternate at random, so a mask chooses between them and not a branch.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void GatherMixed(
        ReadOnlySpan<ushort> slots,
        long[] largeCounts,
        ReadOnlySpan<int> buckets,
        Span<double> counts
    )
    {
        for (int point = 0; point < buckets.Length; point++)
        {
            long slot = slots[buckets[point]];
            long isLarge = -(slot >> SlotBits);
            counts[point] = (largeCounts[(slot - Spilled) & isLarge] & isLarge) | (slot & ~isLarge);
        }
    }
}
