using System.Runtime.CompilerServices;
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
    private int _count;

    public PointBatch(GroupBaseline baseline)
    {
        _baseline = baseline;
        PointBlock first = baseline.NewBlock(PointBlock.FullSize);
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

    /// <summary>For each usable one of <see cref="Records"/>, after <see cref="Rate"/>.</summary>
    public RawScore[] RawScores => field ??= new RawScore[Capacity];

    /// <inheritdoc cref="RawScores"/>
    public Moment[] Moments => field ??= new Moment[Capacity];

    public void Take(int count, Loader load)
    {
        _count = count;
        _load = load;
    }

    /// <summary>
    /// Numbers and categories are placed at once, on the thread that read them: to hand whole records to another core
    /// costs more than placing them does. Words cost more to place, so that is shared out.
    /// </summary>
    public void Take(ArraySegment<LogRecord> records, Func<LogRecord, Observation> observe)
    {
        Records = records;
        Take(records.Count, LoaderOf(records, observe));
        if (_baseline.Hasher is IRowHasher && !Array.Exists(_baseline.Schema.Columns, field => field.IsFreeText))
        {
            for (int number = 0; number < PointBlock.NeededFor(_count); number++)
            {
                Load(number);
            }

            _load = null;
        }
    }

    public void Learn()
    {
        _baseline.Flush();
        Hash(_ => { });
        _baseline.Learn(new ArraySegment<PointBlock>(_blocks!, 0, PointBlock.NeededFor(_count)));
    }

    /// <summary>Rates records that are among those learned.</summary>
    public void Rate()
    {
        RawScore[] scores = RawScores;
        Moment[] moments = Moments;
        _baseline.PrepareToMeasure();
        Hash(block =>
        {
            _baseline.Measure(block, ownCount: 1);
            for (int point = 0; point < block.Count; point++)
            {
                scores[block.Origins[point]] = _baseline.Rate(block, point);
                moments[block.Origins[point]] = block.Moments[point];
            }
        });
    }

    private void Hash(Action<PointBlock> then)
    {
        Parallel.For(0, PointBlock.NeededFor(_count), Cores.All, number =>
        {
            PointBlock block = Load(number);
            _baseline.Hasher.Hash(block, Kernels.Best);
            then(block);
        });
    }

    private PointBlock Load(int number)
    {
        _blocks[number] ??= _baseline.NewBlock(PointBlock.FullSize);
        PointBlock block = _blocks[number]!;
        int first = number * PointBlock.FullSize;
        _load?.Invoke(first, Math.Min(PointBlock.FullSize, _count - first), block);
        return block;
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
