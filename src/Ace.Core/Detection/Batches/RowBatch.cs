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

    /// <summary>Null unless the baseline reads every row of this layout as the numbers that it is.</summary>
    public static RowBatch? For(GroupBaseline? baseline, RecordLayout layout) =>
        baseline?.Hasher is IRowHasher hasher && baseline.Schema.PositionsOfNumbers(layout) is { } positions
            ? new(baseline, hasher, layout.Names.Count, positions)
            : null;

    /// <param name="rows">The rows.</param>
    /// <param name="scores">Empty, or room for the score that each row has once all are learned.</param>
    public void Learn(ReadOnlySpan<double> rows, Span<double> scores)
    {
        bool keepsBuckets =
            !scores.IsEmpty && KeptBuckets.AreWorthKeeping(baseline.Hasher, scores.Length, MostKeptBytes);
        List<Part> parts = Learn(rows, keepsBuckets);
        if (!scores.IsEmpty)
        {
            Score(rows, parts, scores);
        }
    }

    public void Score(ReadOnlySpan<double> rows, Span<double> scores) =>
        Score(rows, Parts(0, rows.Length / width), scores);

    private static List<Part> Parts(int first, int count)
    {
        List<Part> parts = [];
        for (int done = 0; done < count; done += PointBlock.FullSize)
        {
            parts.Add(new(first + done, Math.Min(PointBlock.FullSize, count - done)));
        }

        return parts;
    }

    private List<Part> Learn(ReadOnlySpan<double> rows, bool keepsBuckets)
    {
        PointBatch batch = new(baseline);
        List<Part> all = [];
        int total = rows.Length / width;
        baseline.Flush();
        baseline.SkipToLastCalibration(total);
        fixed (double* pinned = rows)
        {
            int done = 0;
            while (done < total)
            {
                double* start = pinned + (done * width);
                int count = (int)Math.Min(Math.Min(batch.Capacity, total - done), baseline.RoomBeforeCalibration);
                List<Part> parts = Parts(done, count);
                batch.Take(count, (first, length, block) => Load(start, first, length, block));
                batch.Learn(
                    (block, number) => parts[number].Buckets = keepsBuckets ? new(block, isPinned: false) : null
                );
                all.AddRange(parts);
                done += count;
            }
        }

        return all;
    }

    private void Score(ReadOnlySpan<double> rows, List<Part> parts, Span<double> scores)
    {
        baseline.PrepareToMeasure();
        fixed (double* pinnedRows = rows)
        fixed (double* pinnedScores = scores)
        {
            Score(pinnedRows, parts, pinnedScores);
        }
    }

    // Each thread keeps one block, which stays in its cache.
    private void Score(double* rows, List<Part> parts, double* scores) =>
        Parallel.For(
            0,
            parts.Count,
            Cores.All,
            () => baseline.NewBlock(PointBlock.FullSize),
            (number, _, block) =>
            {
                Part part = parts[number];
                if (part.Buckets is null)
                {
                    Load(rows, part.First, part.Count, block);
                    baseline.Hasher.Hash(block, Kernels.Best);
                }
                else
                {
                    part.Buckets.Restore(block);
                }

                baseline.Measure(block, ownCount: 0);
                for (int point = 0; point < block.Count; point++)
                {
                    scores[part.First + point] = baseline.Rate(block, point).Score;
                }

                return block;
            },
            _ => { }
        );

    private void Load(double* rows, int first, int count, PointBlock block) =>
        hasher.Load(new(rows + (first * width), count * width), width, positions, block);

    /// <summary>The rows of one block.</summary>
    private sealed record Part(int First, int Count)
    {
        public KeptBuckets? Buckets { get; set; }
    }
}
