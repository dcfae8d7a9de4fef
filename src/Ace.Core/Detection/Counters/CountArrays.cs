using System.Numerics;
using System.Runtime.CompilerServices;
using Ace.Simd;

namespace Ace.Detection;

/// <summary>
/// The paper's L arrays of 2^K counters. A counter is 16 bits, as published, until it nears 32,768; from then on
/// its slot points to a 64-bit one, so counts stay exact at almost no cost in memory. Different tables may be
/// updated from different threads.
/// </summary>
internal sealed partial class CountArrays
{
    private const int SlotBits = 15;
    private const int Spilled = 1 << SlotBits;
    private const int SmallBelow = Spilled - CounterTile.Points;

    private readonly int _bits;
    private readonly int _pageBits;
    private readonly ushort[] _slots;

    // A page has no more slots than a slot can point to.
    private readonly long[][] _largeCounts;
    private readonly int[] _largeCountsUsed;
    private readonly Int128[] _sumsOfSquares;

    // Noise makes counts negative, so then each is stored with this much added.
    private long _offset;
    private double? _noiseVariance;

    public CountArrays(int bits, int tableCount)
    {
        _bits = bits;
        _pageBits = Math.Min(bits, SlotBits);
        _slots = new ushort[tableCount << bits];
        _largeCounts = new long[_slots.Length >> _pageBits][];
        Array.Fill(_largeCounts, []);
        _largeCountsUsed = new int[_largeCounts.Length];
        _sumsOfSquares = new Int128[tableCount];
    }

    public int TableCount => _sumsOfSquares.Length;

    public int BucketCount => 1 << _bits;

    /// <summary>The points counted. Whoever calls <c>Update</c> for every table keeps it up.</summary>
    public long Total { get; set; }

    /// <summary>
    /// The mean estimate of the counted points: n * mean = (sum of squared counters) / L, in exact integers.
    /// </summary>
    public double Mean =>
        Total == 0
            ? 0
            : Math.Max(0, (double)SumOfSquares() - (_slots.Length * (_noiseVariance ?? 0))) / TableCount / Total;

    /// <summary>These are a private copy's counts. They cannot be updated.</summary>
    public bool IsNoisy => _noiseVariance is not null;

    public long SizeInBytes =>
        (2L * _slots.Length) + _largeCounts.Sum(page => 12 + (8L * page.Length)) + (16L * TableCount);

    public long this[int table, int bucket] => Stored((table << _bits) + bucket) - _offset;

    /// <summary>Adds <paramref name="change"/>, 1 or -1, to the block's counters in one table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(PointBlock block, int table, int change)
    {
        Span<ushort> slots = _slots.AsSpan(table << _bits, BucketCount);

        // A step of s on a count of c adds s (2c + s).
        long squares = 0;
        ReadOnlySpan<int> rest = block.Table(table)[..block.Count];
        while (!rest.IsEmpty)
        {
            ReadOnlySpan<int> buckets = rest[..Math.Min(rest.Length, CounterTile.Points)];
            if (CounterTile.IsOneBucket(buckets))
            {
                int step = change * buckets.Length;
                squares += step * ((2 * Add((table << _bits) + buckets[0], step)) + step);
            }
            else
            {
                long countsBefore = AddToSmall(slots, buckets, change, out int left);
                for (; left != 0; left &= left - 1)
                {
                    countsBefore += Add((table << _bits) + buckets[BitOperations.TrailingZeroCount(left)], change);
                }

                squares += (2 * change * countsBefore) + buckets.Length;
            }

            rest = rest[buckets.Length..];
        }

        _sumsOfSquares[table] += squares;
    }

    /// <summary>Gives the sum of the counts before. It calls nothing, so its work stays in registers.</summary>
    /// <param name="slots">One table's.</param>
    /// <param name="buckets">At most a tile's.</param>
    /// <param name="step">What to add to each.</param>
    /// <param name="left">A bit for each bucket that was left alone, because its counter is large.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static int AddToSmall(Span<ushort> slots, ReadOnlySpan<int> buckets, int step, out int left)
    {
        int countsBefore = 0;
        left = 0;
        for (int point = 0; point < buckets.Length; point++)
        {
            ref ushort slot = ref slots[buckets[point]];
            int count = slot;
            if (count >= SmallBelow)
            {
                left |= 1 << point;
                continue;
            }

            slot = (ushort)(count + step);
            countsBefore += count;
        }

        return countsBefore;
    }

    /// <summary>Gives the count before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Add(int index, int step)
    {
        ref ushort slot = ref _slots[index];
        if (slot < SmallBelow)
        {
            slot = (ushort)(slot + step);
            return slot - step;
        }

        if (slot < Spilled)
        {
            slot = Spill(index >> _pageBits, slot);
        }

        ref long count = ref _largeCounts[index >> _pageBits][slot - Spilled];
        long before = count;
        count = before + step;
        return before;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Stored(int index)
    {
        ushort slot = _slots[index];
        return slot < Spilled ? slot : _largeCounts[index >> _pageBits][slot - Spilled];
    }

    private Int128 SumOfSquares()
    {
        Int128 sum = 0;
        foreach (Int128 table in _sumsOfSquares)
        {
            sum += table;
        }

        return sum;
    }

    private ushort Spill(int page, long count)
    {
        int place = _largeCountsUsed[page]++;
        if (place == _largeCounts[page].Length)
        {
            Array.Resize(ref _largeCounts[page], Math.Max(16, 2 * place));
        }

        _largeCounts[page][place] = count;
        return (ushort)(Spilled + place);
    }
}
