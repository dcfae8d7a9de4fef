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

    private PointBatch? _batch;
    private double* _rows;

    /// <summary>Null unless the baseline reads every row of this layout as the numbers that it is.</summary>
    public static RowBatch? For(GroupBaseline? baseline, RecordLayout layout) =>
        baseline?.Hasher is IRowHasher hasher && baseline.Schema.PositionsOfNumbers(layout) is { } positions
            ? new(baseline, hasher, layout.Names.Count, positions)
            : null;

    /// <param name="rows">The rows.</param>
    /// <param name="scores">Empty, or room for the score that each row has once all are learned.</param>
    public void Learn(ReadOnlySpan<double> rows, Span<double> scores)
    {
        int total = rows.Length / width;
        bool keepsBuckets = !scores.IsEmpty && baseline.Hasher.AreBucketsWorthKeeping(total, MostKeptBytes);
        List<Part> all = [];
        baseline.Flush();
        baseline.SkipToLastCalibration(total);
        fixed (double* pinned = rows)
        {
            _rows = pinned;
            for (int done = 0; done < total; done = all[^1].End)
            {
                int most = (int)Math.Min(total - done, baseline.RoomBeforeCalibration);
                all.AddRange(keepsBuckets ? LearnAndKeep(done, most) : LearnBatch(done, most));
            }

            if (!scores.IsEmpty)
            {
                Score(all, scores);
            }
        }
    }

    public void Score(ReadOnlySpan<double> rows, Span<double> scores)
    {
        fixed (double* pinned = rows)
        {
            _rows = pinned;
            Score(Parts(0, rows.Length / width), scores);
        }
    }

    private static List<Part> Parts(int first, int count)
    {
        List<Part> parts = [];
        for (int done = 0; done < count; done += PointBlock.FullSize)
        {
            parts.Add(new(first + done, Math.Min(PointBlock.FullSize, count - done)));
        }

        return parts;
    }

    private List<Part> LearnBatch(int first, int most)
    {
        _batch ??= new(baseline);
        int count = Math.Min(_batch.Capacity, most);
        _batch.Take(count, (offset, length, block) => Load(new(first + offset, length), block));
        _batch.Learn();
        return Parts(first, count);
    }

    private List<Part> LearnAndKeep(int first, int count)
    {
        List<Part> parts = Parts(first, count);
        OnAllCores(parts, (part, block) =>
        {
            Hash(part, block);
            part.Buckets = new(block, isPinned: false);
        });

        PointBlock room = baseline.NewFullBlock();
        baseline.LearnHashed(parts.Select(part => Load(part, room)), [.. parts.Select(part => part.Buckets!)]);
        return parts;
    }

    private void Score(List<Part> parts, Span<double> scores)
    {
        baseline.PrepareToMeasure();
        fixed (double* pinned = scores)
        {
            double* results = pinned;
            OnAllCores(parts, (part, block) =>
            {
                Hash(part, block);
                baseline.Measure(block, ownCount: 0);
                for (int point = 0; point < block.Count; point++)
                {
                    results[part.First + point] = baseline.Rate(block, point).Score;
                }
            });
        }
    }

    // Each thread keeps one block, which stays in its cache.
    private void OnAllCores(List<Part> parts, Action<Part, PointBlock> work) =>
        Cores.ForEach(parts.Count, baseline.NewFullBlock, (number, block) => work(parts[number], block));

    private void Hash(Part part, PointBlock block)
    {
        if (part.Buckets is null)
        {
            baseline.Hasher.Hash(Load(part, block), Kernels.Best);
        }
        else
        {
            part.Buckets.Restore(block);
        }
    }

    private PointBlock Load(Part part, PointBlock block)
    {
        hasher.Load(new(_rows + (part.First * width), part.Count * width), width, positions, block);
        return block;
    }

    /// <summary>The rows of one block.</summary>
    private sealed record Part(int First, int Count)
    {
        public int End => First + Count;

        public KeptBuckets? Buckets { get; set; }
    }
}
