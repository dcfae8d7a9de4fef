using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Records;
using Ace.Simd;

namespace Ace.Detection;

/// <summary>
/// Takes an input from bytes to points on every core. Each thread reads its own stretches and keeps them in its own
/// cache until they are counted: to hand a record to another core costs more than to parse it.
/// </summary>
/// <param name="source">One that can share its reading.</param>
/// <param name="baseline">Places the records.</param>
/// <param name="observe">Runs on any thread.</param>
/// <param name="longestStretch">The most records that a thread may read at a time, in whole blocks.</param>
internal sealed class SharedReading(
    IRecordSource source,
    GroupBaseline baseline,
    Func<LogRecord, Observation> observe,
    int longestStretch
)
{
    private const long StretchBytes = 2 << 20;

    // Each thread has counters of its own, and a few stretches that wait for their turn.
    private const long BytesForThreads = 128 << 20;

    private readonly long _bytesPerBlock = PointBlock.FullSize * KeptBlock.BytesPerPoint(baseline.Hasher.Width);

    private int StretchLength =>
        (int)Math.Min(Math.Max(StretchBytes / _bytesPerBlock, 1) * PointBlock.FullSize, longestStretch);

    private int StretchCount => checked((int)((source.Count + StretchLength - 1) / StretchLength));

    /// <summary>Learns the input, and gives its stretches in order. The baseline is whole only after the last.</summary>
    /// <param name="threads">The most to use.</param>
    /// <param name="isKept">The points will be kept for long.</param>
    /// <param name="withBuckets">So will their buckets.</param>
    public IEnumerable<Stretch> Learn(int threads, bool isKept, bool withBuckets)
    {
        threads = Usable(threads);

        // The last reader is this thread, and counts into the baseline itself.
        LearnedCounts[] others = [.. Enumerable.Range(1, threads - 1).Select(_ => baseline.NewShare())];
        LearnedCounts[] shares = [.. others, baseline.LearnedCounts];
        PointBlock block = baseline.NewFullBlock();
        Turns.Worker<Stretch>[] readers = Array.ConvertAll(shares, share => Reader(share, isKept, withBuckets));
        foreach (Stretch stretch in Turns.Take(StretchCount, readers))
        {
            foreach (KeptBlock kept in stretch.Points.Blocks)
            {
                kept.Restore(block);
                baseline.LearnInOrder(block);
            }

            yield return stretch;
        }

        Array.ForEach(others, baseline.LearnedCounts.AbsorbShare);
    }

    /// <summary>The same stretches again, with nothing learned.</summary>
    public IEnumerable<Stretch> ReadAgain(int threads)
    {
        Turns.Worker<Stretch> reader = Reader(share: null, isKept: false, withBuckets: false);
        return Turns.Take(StretchCount, [.. Enumerable.Repeat(reader, Usable(threads))]);
    }

    private int Usable(int threads)
    {
        long bytesPerStretch = _bytesPerBlock * PointBlock.NeededFor(StretchLength);
        long bytesPerThread = baseline.Counts.SizeInBytes + ((Turns.ItemsAhead + 1) * bytesPerStretch);
        long most = Math.Min(source.Count / StretchLength, BytesForThreads / bytesPerThread);
        return (int)Math.Clamp(most, 1, threads);
    }

    private Turns.Worker<Stretch> Reader(LearnedCounts? share, bool isKept, bool withBuckets) =>
        stretches => Read(stretches, share, isKept, withBuckets);

    private IEnumerable<Stretch> Read(IEnumerable<int> stretches, LearnedCounts? share, bool isKept, bool withBuckets)
    {
        using IRecordCursor cursor = source.OpenCursor();
        PointBlock block = baseline.NewFullBlock();
        long total = source.Count;
        int stretchLength = StretchLength;
        foreach (int stretch in stretches)
        {
            long first = (long)stretch * stretchLength;
            int count = (int)Math.Min(stretchLength, total - first);
            var blocks = new KeptBlock[PointBlock.NeededFor(count)];
            Remarks remarks = new(baseline.Schema);
            for (int number = 0; number < blocks.Length; number++)
            {
                int start = number * PointBlock.FullSize;
                Place(cursor, first, start..Math.Min(start + PointBlock.FullSize, count), block, remarks);
                blocks[number] = new(block, isPinned: isKept);
                if (share is not null)
                {
                    baseline.Hasher.Hash(block, Kernels.Best);
                    share.AddToShare(block);
                    blocks[number].Buckets = withBuckets ? KeptBuckets.Of(block) : null;
                }
            }

            yield return new(new(count, blocks), remarks, cursor.TakeReport());
        }

        cursor.Finish();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Place(IRecordCursor cursor, long first, Range positions, PointBlock block, Remarks remarks)
    {
        block.Count = 0;

        for (int position = positions.Start.Value; position < positions.End.Value; position++)
        {
            LogRecord record = cursor.ReadAt(first + position);
            block.Origins[block.Count] = position;
            RecordException? fault = baseline.Place(observe(record), block);
            remarks.Note(first + position, record.Layout, fault);
        }
    }

    /// <summary>What one thread made of some records that follow each other.</summary>
    /// <param name="Points">Their points.</param>
    /// <param name="Remarks">The records that the user may have to hear of.</param>
    /// <param name="Report">See <see cref="IRecordCursor.TakeReport"/>.</param>
    internal sealed record Stretch(KeptBatch Points, Remarks Remarks, Action Report);
}
