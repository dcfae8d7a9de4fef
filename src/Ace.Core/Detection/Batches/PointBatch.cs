using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Records;
using Ace.Simd;

namespace Ace.Detection;

/// <summary>
/// Takes many records through a baseline at once, a block to a core. The result is that of taking them one by one.
/// </summary>
internal sealed class PointBatch
{
    private const long WorkingBytes = 4 << 20;

    private readonly GroupBaseline _baseline;
    private readonly PointBlock?[] _blocks;
    private Loader? _load;
    private KeptBatch? _kept;

    public PointBatch(GroupBaseline baseline)
    {
        _baseline = baseline;
        PointBlock first = baseline.NewFullBlock();
        int evenCountThatFits = (int)(WorkingBytes / first.SizeInBytes) & ~1;
        _blocks = new PointBlock[Math.Max(Environment.ProcessorCount, evenCountThatFits)];
        _blocks[0] = first;
    }

    /// <summary>Replaces the block's points with those of some positions of the batch.</summary>
    public delegate void Loader(int first, int count, PointBlock block);

    /// <summary>The most records at a time.</summary>
    public int Capacity => _blocks.Length * PointBlock.FullSize;

    public ArraySegment<LogRecord> Records { get; private set; }

    /// <summary>For each of <see cref="Records"/>, why it was passed over, if it was.</summary>
    public RecordException?[] Faults => field ??= new RecordException[Capacity];

    /// <summary>The records in the batch, usable or not.</summary>
    public int Count { get; private set; }

    /// <summary>For each record, after <see cref="Rate"/>. Null for one that was passed over.</summary>
    public RawScore?[] RawScores => field ??= new RawScore?[Capacity];

    private ArraySegment<PointBlock> UsedBlocks => new(_blocks!, 0, PointBlock.NeededFor(Count));

    public void Take(int count, Loader load)
    {
        Count = count;
        _load = load;
        _kept = null;
    }

    /// <summary>
    /// Numbers and categories are placed at once, on the thread that read them: to hand whole records to another core
    /// costs more than placing them does. Words cost more to place, so that is shared out.
    /// </summary>
    public void Take(ArraySegment<LogRecord> records, Func<LogRecord, Observation> observe)
    {
        Records = records;
        Take(records.Count, LoaderOf(records, observe));
        bool hasWords =
            _baseline.Hasher is not IRowHasher || Array.Exists(_baseline.Schema.Columns, field => field.IsFreeText);
        if (!hasWords)
        {
            for (int number = 0; number < PointBlock.NeededFor(Count); number++)
            {
                Load(number, BlockAt(number));
            }

            _load = null;
        }
    }

    public PointBatch Take(KeptBatch kept)
    {
        Take(kept.Count, (first, _, block) => kept.Blocks[first / PointBlock.FullSize].Restore(block));
        _kept = kept;
        return this;
    }

    /// <summary>A copy of the points, after <see cref="Learn"/>.</summary>
    public KeptBatch Keep(bool withBuckets) => new(Count, [.. UsedBlocks.Select(block => Keep(block, withBuckets))]);

    public void Learn()
    {
        // Points that were placed at once came from a reader that is now placing the next.
        bool isBesideReader = _load is null && Count > Cores.FewRecords;
        ParallelOptions cores = isBesideReader ? Cores.AllButOne : Cores.UnlessFew(Count);
        _baseline.Flush();
        Cores.For(0, PointBlock.NeededFor(Count), cores, number => Hash(number, BlockAt(number)));
        _baseline.LearnHashed(UsedBlocks, cores);
    }

    /// <summary>Rates records that are among those learned, after <see cref="GroupBaseline.PrepareToMeasure"/>.</summary>
    public void Rate(ParallelOptions cores)
    {
        RawScores.AsSpan(0, Count).Clear();
        if (_load is null)
        {
            Cores.For(0, PointBlock.NeededFor(Count), cores, number => RateBlock(number, BlockAt(number)));
            return;
        }

        // The points are not needed afterwards, so each thread loads them all into one block, which stays in its cache.
        // A thread asks for a block only once it has points to load, so the places cannot run out.
        int lastTaken = -1;
        Cores.ForEach(
            PointBlock.NeededFor(Count),
            cores,
            () => BlockAt(Interlocked.Increment(ref lastTaken)),
            RateBlock
        );
    }

    private static KeptBlock Keep(PointBlock block, bool withBuckets) =>
        new(block, isPinned: true) { Buckets = withBuckets ? KeptBuckets.Of(block) : null };

    private PointBlock BlockAt(int place) => _blocks[place] ??= _baseline.NewFullBlock();

    private void RateBlock(int number, PointBlock block)
    {
        Hash(number, block);
        _baseline.Measure(block, ownCount: 1);
        RawScore?[] scores = RawScores;
        for (int point = 0; point < block.Count; point++)
        {
            scores[block.Origins[point]] = _baseline.Rate(block, point);
        }
    }

    private void Hash(int number, PointBlock block)
    {
        Load(number, block);
        if (_kept?.Blocks[number].Buckets is { } buckets)
        {
            buckets.Restore(block);
        }
        else
        {
            _baseline.Hasher.Hash(block, Kernels.Best);
        }
    }

    private void Load(int number, PointBlock block)
    {
        int first = number * PointBlock.FullSize;
        _load?.Invoke(first, Math.Min(PointBlock.FullSize, Count - first), block);
    }

    private Loader LoaderOf(ArraySegment<LogRecord> records, Func<LogRecord, Observation> observe)
    {
        RecordException?[] faults = Faults;
        return PlaceRecords;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void PlaceRecords(int first, int count, PointBlock block)
        {
            block.Count = 0;
            for (int position = first; position < first + count; position++)
            {
                block.Origins[block.Count] = position;
                faults[position] = _baseline.Place(observe(records[position]), block);
            }
        }
    }
}
