using System.Runtime.CompilerServices;

namespace Ace.Detection;

/// <summary>
/// The paper's L arrays of 2^K counters. A counter is 16 bits, as published, until it reaches 32,768; from then on
/// its slot points to a 64-bit one, so counts stay exact at almost no cost in memory. Different tables may be
/// updated from different threads.
/// </summary>
internal sealed partial class CountArrays
{
    private const int SlotBits = 15;
    private const int Spilled = 1 << SlotBits;

    // Sixteen counts of up to 63 bits multiply within a double, so one logarithm serves sixteen tables.
    private const int TablesPerLogarithm = 16;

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

    /// <summary>The points counted. Whoever calls <see cref="Update"/> for every table keeps it up.</summary>
    public long Total { get; set; }

    /// <summary>The mean estimate of the counted points: n * mean = (sum of squared counters) / L, in exact integers.</summary>
    public double Mean => Total == 0 ? 0 : Math.Max(0, (double)SumOfSquares() - (_slots.Length * (_noiseVariance ?? 0))) / TableCount / Total;

    /// <summary>These are a private copy's counts. They cannot be updated.</summary>
    public bool IsNoisy => _noiseVariance is not null;

    public long SizeInBytes => (2L * _slots.Length) + _largeCounts.Sum(page => 12 + (8L * page.Length)) + (16L * TableCount);

    public long this[int table, int bucket] => Stored((table << _bits) + bucket) - _offset;

    /// <summary>Adds <paramref name="change"/>, 1 or -1, to the block's counters in one table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(PointBlock block, int table, int change)
    {
        ushort[] slots = _slots;
        int first = table << _bits;
        long countsBefore = 0;
        foreach (int bucket in block.Table(table)[..block.Count])
        {
            ref ushort slot = ref slots[first + bucket];
            if (slot < Spilled - 1)
            {
                countsBefore += slot;
                slot = (ushort)(slot + change);
            }
            else
            {
                int page = (first + bucket) >> _pageBits;
                slot = slot < Spilled ? Spill(page, slot) : slot;
                ref long count = ref _largeCounts[page][slot - Spilled];
                countsBefore += count;
                count += change;
            }
        }

        _sumsOfSquares[table] += (2 * change * countsBefore) + block.Count;
    }

    /// <summary>Fills the block's rarities and estimates. <paramref name="ownCount"/> is 1 for points that are among those counted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(PointBlock block, int ownCount)
    {
        int count = block.Count, tableCount = TableCount, stride = block.Stride;
        Span<double> logs = block.Rarities.AsSpan(0, count), sums = block.Estimates.AsSpan(0, count);
        Span<long> twins = block.Twins.AsSpan(0, count);
        int[] buckets = block.Buckets;

        // Noise would make an empty counter look used. One deviation of it comes off each, and what is below that looks alike.
        long noise = (long)Math.Sqrt(_noiseVariance ?? 0), own = ownCount + _offset + noise, floor = 1 + (noise / 8);
        logs.Clear();
        sums.Clear();
        twins.Fill(long.MaxValue);
        for (int first = 0; first < tableCount; first += TablesPerLogarithm)
        {
            int end = Math.Min(first + TablesPerLogarithm, tableCount);
            for (int point = 0; point < count; point++)
            {
                long sum = 0, least = twins[point];
                double product = 1;
                for (int table = first; table < end; table++)
                {
                    long sharing = Stored((table << _bits) + buckets[(table * stride) + point]), others = sharing - own;
                    sum += sharing;

                    // Math.Min and Math.Max without their branches, which this data would mispredict.
                    least += (others - least) & ((others - least) >> 63);
                    product *= (others & ~(others >> 63)) + floor;
                }

                sums[point] += sum;
                twins[point] = least;
                logs[point] += Math.Log2(product);
            }
        }

        double logOfAll = Math.Log2(Math.Max(Total + floor - ownCount, 1));
        for (int point = 0; point < count; point++)
        {
            logs[point] = Math.Max(0, Math.Round(logOfAll - (logs[point] / tableCount), 10));
            sums[point] = (sums[point] / tableCount) - _offset;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Stored(int index) => _slots[index] is var slot && slot < Spilled ? slot : _largeCounts[index >> _pageBits][slot - Spilled];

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
