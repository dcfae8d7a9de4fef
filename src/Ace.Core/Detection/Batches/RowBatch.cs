using System.Buffers;
using Ace.Common;
using Ace.Records;
using Ace.Simd;

namespace Ace.Detection;

/// <summary>
/// Takes rows of numbers through a baseline on all cores. Threads cannot share a span, so the rows are pinned and
/// shared by address.
/// </summary>
internal sealed unsafe class RowBatch(GroupBaseline baseline, IRowHasher hasher, int width, int[] positions)
{
    private const long MostKeptBytes = 128 << 20;
    private const int MostPooledBuckets = 8 << 20;

    private double* _rows;
    private int _count;

    /// <summary>Null unless the baseline reads every row of this layout as the numbers that it is.</summary>
    public static RowBatch? For(GroupBaseline? baseline, RecordLayout layout) =>
        baseline?.Hasher is IRowHasher hasher && baseline.Schema.PositionsOfNumbers(layout) is { } positions
            ? new(baseline, hasher, layout.Names.Count, positions)
            : null;

    /// <param name="rows">The rows.</param>
    /// <param name="scores">Empty, or room for the score that each row has once all are learned.</param>
    public void Learn(ReadOnlySpan<double> rows, Span<double> scores)
    {
        fixed (double* pinned = rows)
        {
            _rows = pinned;
            _count = rows.Length / width;
            baseline.Flush();
            baseline.SkipToLastCalibration(_count);
            if (scores.IsEmpty)
            {
                LearnInBatches();
            }
            else if (_count > Cores.FewRecords && baseline.Hasher.AreBucketsWorthKeeping(_count, MostKeptBytes))
            {
                HashOnceForBoth(scores);
            }
            else
            {
                LearnInBatches();
                Score(Hash, scores);
            }
        }
    }

    public void Score(ReadOnlySpan<double> rows, Span<double> scores)
    {
        fixed (double* pinned = rows)
        {
            _rows = pinned;
            _count = rows.Length / width;
            Score(Hash, scores);
        }
    }

    private void LearnInBatches()
    {
        PointBatch batch = new(baseline);
        for (int first = 0; first < _count; first += batch.Count)
        {
            int start = first;
            int count = Math.Min(batch.Capacity, RowsUntilCalibration(first));
            batch.Take(count, (offset, length, block) => Load(start + offset, length, block));
            batch.Learn();
        }
    }

    private void HashOnceForBoth(Span<double> scores)
    {
        int tableCount = baseline.Hasher.TableCount;
        ushort[] room = ArrayPool<ushort>.Shared.Rent(KeptBuckets.LengthFor(tableCount, _count));
        KeptBuckets buckets = new(room, tableCount, _count);
        ForEachBlock(
            (block, first) =>
            {
                Hash(block, first);
                buckets.Keep(block, first);
            }
        );

        PointBlock oneRow = baseline.NewBlock(1);
        for (int first = 0, count; first < _count; first += count)
        {
            count = RowsUntilCalibration(first);
            baseline.LearnHashed(buckets, first, count, row => Load(row, 1, oneRow));
        }

        Score(buckets.Restore, scores);

        // The pool holds on to what it is given for a minute or more.
        if (room.Length <= MostPooledBuckets)
        {
            ArrayPool<ushort>.Shared.Return(room);
        }
    }

    /// <param name="fillBuckets">Gives a block the buckets of the rows from a number on.</param>
    /// <param name="scores">Room for each row's.</param>
    private void Score(Action<PointBlock, int> fillBuckets, Span<double> scores)
    {
        baseline.PrepareToMeasure();
        fixed (double* pinned = scores)
        {
            double* results = pinned;
            ForEachBlock(
                (block, first) =>
                {
                    fillBuckets(block, first);
                    baseline.Measure(block, ownCount: 0);
                    for (int point = 0; point < block.Count; point++)
                    {
                        results[first + point] = baseline.Rate(block, point).Score;
                    }
                }
            );
        }
    }

    private int RowsUntilCalibration(int first) => (int)Math.Min(_count - first, baseline.RoomBeforeCalibration);

    // Each thread keeps one block, which stays in its cache.
    private void ForEachBlock(Action<PointBlock, int> work) =>
        Cores.ForEach(PointBlock.NeededFor(_count), Cores.All, baseline.NewFullBlock, (number, block) =>
            work(block, number * PointBlock.FullSize)
        );

    private void Hash(PointBlock block, int first)
    {
        Load(first, Math.Min(PointBlock.FullSize, _count - first), block);
        baseline.Hasher.Hash(block, Kernels.Best);
    }

    private PointBlock Load(int first, int count, PointBlock block)
    {
        hasher.Load(new(_rows + (first * width), count * width), width, positions, block);
        return block;
    }
}
