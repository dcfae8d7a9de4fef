using Ace.Simd;

namespace Ace.Detection;

// Learning many points at a time. Each way gives what learning them one by one gives.
internal sealed partial class GroupBaseline
{
    /// <summary>Hashes and counts a block of points, where the baseline <see cref="TakesBatches"/>.</summary>
    public void LearnBlock(PointBlock block)
    {
        Flush();
        if (block.Count < RoomBeforeCalibration)
        {
            Hasher.Hash(block, Kernels.Best);
            _quarantine.Tick(block.Count);
            LearnedCounts.Add(block);
            return;
        }

        for (int point = 0; point < block.Count; point++)
        {
            Learn(block.CopyPoint(point));
        }
    }

    /// <summary>
    /// Counts hashed blocks on several cores, after a <see cref="Flush"/> and within <see cref="RoomBeforeCalibration"/>.
    /// </summary>
    public void LearnHashed(ArraySegment<PointBlock> blocks, ParallelOptions cores)
    {
        _quarantine.Tick(blocks.Sum(block => block.Count));
        LearnedCounts.Add(blocks, cores);
        CalibrateIfDue(onAllCores: true);
    }

    /// <inheritdoc cref="LearnedCounts.Add(KeptBuckets, int, int, Func{int, PointBlock})"/>
    public void LearnHashed(KeptBuckets buckets, int first, int count, Func<int, PointBlock> load)
    {
        _quarantine.Tick(count);
        LearnedCounts.Add(buckets, first, count, load);
        CalibrateIfDue(onAllCores: true);
    }

    /// <summary>Empty counts for one of the threads that share the learning of an input, before any calibration.</summary>
    public LearnedCounts NewShare() => LearnedCounts.Empty(_space);

    /// <inheritdoc cref="LearnedCounts.AddInOrder"/>
    public void LearnInOrder(PointBlock block)
    {
        _quarantine.Tick(block.Count);
        LearnedCounts.AddInOrder(block);
    }

    /// <summary>For an empty baseline, in place of a call of <see cref="Calibrate()"/> after so many points.</summary>
    public void CalibrateFirstAt(int count) => _nextCalibration = count;

    /// <summary>
    /// Call before learning this many points with no test between them, where each calibration but the last would go
    /// unused.
    /// </summary>
    public void SkipToLastCalibration(long coming)
    {
        long gone = LearnedCounts.Changes - Counts.Total;
        while (_nextCalibration < long.MaxValue)
        {
            long later = CalibrationAfter(_nextCalibration, _nextCalibration - gone);
            if (later > LearnedCounts.Changes + coming)
            {
                return;
            }

            _nextCalibration = later;
        }
    }
}
