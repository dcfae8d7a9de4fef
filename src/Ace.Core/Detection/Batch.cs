using System.Runtime.CompilerServices;
using Ace.Records;
using Ace.Simd;

namespace Ace.Detection;

/// <summary>Takes many records through a model at once, a block to a core. The result is that of taking them one by one.</summary>
internal sealed class Batch
{
    private const long WorkingBytes = 4 << 20;

    private readonly Model _model;
    private readonly PointBlock?[] _blocks;
    private readonly RecordException?[] _faults;
    private int _blocksUsed;

    public Batch(Model model)
    {
        _model = model;
        PointBlock first = model.NewBlock(PointBlock.FullSize);
        _blocks = new PointBlock[Math.Max(Environment.ProcessorCount, (int)(WorkingBytes / first.SizeInBytes) & ~1)];
        _blocks[0] = first;
        _faults = new RecordException[Capacity];
    }

    /// <summary>Gives the record at a position. Calls with the same <paramref name="lane"/> never overlap, so they may share a record.</summary>
    public delegate LogRecord RecordAt(int position, int lane);

    public int Lanes => _blocks.Length;

    /// <summary>The most records in one call.</summary>
    public int Capacity => _blocks.Length * PointBlock.FullSize;

    /// <summary>Why the record at this position of the last call was passed over, if it was.</summary>
    public RecordException? FaultAt(int position) => _faults[position];

    public void Learn(int count, RecordAt records)
    {
        _model.Flush();
        Load(count, records, _ => { });
        _model.Learn(new ArraySegment<PointBlock>(_blocks!, 0, _blocksUsed));
    }

    /// <summary>Writes the rating of each usable record at its position.</summary>
    public void Rate(int count, RecordAt records, int ownCount, Rating[] ratings)
    {
        _model.PrepareToMeasure();
        Load(count, records, block =>
        {
            _model.Measure(block, ownCount);
            for (int point = 0; point < block.Count; point++)
            {
                ratings[block.Origins[point]] = _model.Rate(block, point);
            }
        });
    }

    private void Load(int count, RecordAt records, Action<PointBlock> then)
    {
        _blocksUsed = (count + PointBlock.FullSize - 1) / PointBlock.FullSize;
        Parallel.For(0, _blocksUsed, lane => then(LoadBlock(lane, count, records)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private PointBlock LoadBlock(int lane, int count, RecordAt records)
    {
        PointBlock block = _blocks[lane] ??= _model.NewBlock(PointBlock.FullSize);
        block.Count = 0;
        for (int position = lane * PointBlock.FullSize, end = Math.Min(count, position + PointBlock.FullSize); position < end; position++)
        {
            block.Origins[block.Count] = position;
            _faults[position] = _model.Place(records(position, lane), block);
        }

        _model.Hasher.Hash(block, Kernels.Best);
        return block;
    }
}
