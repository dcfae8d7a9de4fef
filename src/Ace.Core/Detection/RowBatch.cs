using Ace.Detection.Hashers;
using Ace.Records;
using Ace.Simd;

namespace Ace.Detection;

/// <summary>Takes rows of numbers through a model on all cores. Threads cannot share a span, so the rows are pinned and shared by address.</summary>
internal sealed unsafe class RowBatch(Model model, IRowHasher hasher, int width, int[] positions)
{
    /// <summary>Null unless the model reads every row of this layout as the numbers that it is.</summary>
    public static RowBatch? For(Model? model, RecordLayout layout) =>
        model?.Hasher is IRowHasher hasher && model.Schema.PositionsOfNumbers(layout) is { } positions ? new(model, hasher, layout.Names.Count, positions) : null;

    public void Learn(ReadOnlySpan<double> rows)
    {
        Batch batch = new(model);
        int total = rows.Length / width;
        model.Flush();
        model.SkipToLastCalibration(total);
        fixed (double* pinned = rows)
        {
            for (int done = 0, count; done < total; done += count)
            {
                double* part = pinned + (done * width);
                count = (int)Math.Min(Math.Min(batch.Capacity, total - done), model.RoomBeforeCalibration);
                batch.Take(count, (first, length, block) => Load(part, first, length, block));
                batch.Learn();
            }
        }
    }

    public void Score(ReadOnlySpan<double> rows, Span<double> scores)
    {
        model.PrepareToMeasure();
        fixed (double* pinnedRows = rows, pinnedScores = scores)
        {
            Score(pinnedRows, rows.Length / width, pinnedScores);
        }
    }

    // Each thread keeps one block, which stays in its cache.
    private void Score(double* rows, int count, double* scores) => Parallel.For(
        0,
        PointBlock.NeededFor(count),
        Batch.Cores,
        () => model.NewBlock(PointBlock.FullSize),
        (number, _, block) =>
        {
            int first = number * PointBlock.FullSize;
            Load(rows, first, Math.Min(PointBlock.FullSize, count - first), block);
            model.Hasher.Hash(block, Kernels.Best);
            model.Measure(block, ownCount: 0);
            for (int point = 0; point < block.Count; point++)
            {
                scores[first + point] = model.Rate(block, point).Score;
            }

            return block;
        },
        _ => { });

    private void Load(double* rows, int first, int count, PointBlock block) => hasher.Load(new(rows + (first * width), count * width), width, positions, block);
}
