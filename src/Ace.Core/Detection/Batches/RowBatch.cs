using Ace.Records;
using Ace.Simd;

namespace Ace.Detection;

/// <summary>
/// Takes rows of numbers through a baseline on all cores. Threads cannot share a span, so the rows are pinned and
/// shared by address.
/// </summary>
internal sealed unsafe class RowBatch(GroupBaseline baseline, IRowHasher hasher, int width, int[] positions)
{
    /// <summary>Null unless the baseline reads every row of this layout as the numbers that it is.</summary>
    public static RowBatch? For(GroupBaseline? baseline, RecordLayout layout) =>
        baseline?.Hasher is IRowHasher hasher && baseline.Schema.PositionsOfNumbers(layout) is { } positions
            ? new(baseline, hasher, layout.Names.Count, positions)
            : null;

    public void Learn(ReadOnlySpan<double> rows)
    {
        PointBatch batch = new(baseline);
        int total = rows.Length / width;
        baseline.Flush();
        baseline.SkipToLastCalibration(total);
        fixed (double* pinned = rows)
        {
            int done = 0;
            while (done < total)
            {
                double* part = pinned + (done * width);
                int count = (int)Math.Min(Math.Min(batch.Capacity, total - done), baseline.RoomBeforeCalibration);
                batch.Take(count, (first, length, block) => Load(part, first, length, block));
                batch.Learn();
                done += count;
            }
        }
    }

    public void Score(ReadOnlySpan<double> rows, Span<double> scores)
    {
        baseline.PrepareToMeasure();
        fixed (double* pinnedRows = rows)
        fixed (double* pinnedScores = scores)
        {
            Score(pinnedRows, rows.Length / width, pinnedScores);
        }
    }

    // Each thread keeps one block, which stays in its cache.
    private void Score(double* rows, int count, double* scores) =>
        Parallel.For(
            0,
            PointBlock.NeededFor(count),
            Cores.All,
            () => baseline.NewBlock(PointBlock.FullSize),
            (number, _, block) =>
            {
                int first = number * PointBlock.FullSize;
                Load(rows, first, Math.Min(PointBlock.FullSize, count - first), block);
                baseline.Hasher.Hash(block, Kernels.Best);
                baseline.Measure(block, ownCount: 0);
                for (int point = 0; point < block.Count; point++)
                {
                    scores[first + point] = baseline.Rate(block, point).Score;
                }

                return block;
            },
            _ => { }
        );

    private void Load(double* rows, int first, int count, PointBlock block) =>
        hasher.Load(new(rows + (first * width), count * width), width, positions, block);
}
