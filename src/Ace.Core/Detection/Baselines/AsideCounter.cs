using System.Runtime.CompilerServices;
using Ace.Records;

namespace Ace.Detection;

/// <summary>
/// Learns a long run of records on two cores. The caller's places each record, so a fault is known at once. Another
/// counts the points, a lot at a time. The baseline must be left alone until <see cref="Finish"/>, and is then the same
/// as if it had learned them one by one.
/// </summary>
/// <param name="baseline">One that takes batches.</param>
internal sealed class AsideCounter(GroupBaseline baseline)
{
    // Enough to be worth waking a thread for, and little to wait for at the end.
    private const int MostBlocksInLot = 16;
    private const long MostBytesInLot = 1 << 20;

    private readonly PointBlock _placed = baseline.NewFullBlock();
    private readonly PointBlock _counted = baseline.NewFullBlock();
    private List<KeptBlock> _lot = [];
    private Task _counting = Task.CompletedTask;

    private bool IsLotFull =>
        _lot.Count == MostBlocksInLot
        || _lot.Count * PointBlock.FullSize * KeptBlock.BytesPerPoint(_placed.Width) >= MostBytesInLot;

    /// <inheritdoc cref="GroupBaseline.Learn(in Observation, bool, bool)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RecordException? Learn(in Observation seen, bool lenient)
    {
        RecordException? fault = baseline.Place(seen, _placed, lenient);
        if (_placed.Count == PointBlock.FullSize)
        {
            KeepPlaced();
            if (IsLotFull)
            {
                HandOver(thenCalibrates: false);
            }
        }

        return fault;
    }

    /// <summary>Has the baseline calibrated once the records so far are counted.</summary>
    public void Calibrate()
    {
        KeepPlaced();
        HandOver(thenCalibrates: true);
    }

    /// <summary>Counts whatever is left.</summary>
    public void Finish()
    {
        KeepPlaced();
        Count(TakeLot());
    }

    private void KeepPlaced()
    {
        _lot.Add(new(_placed, isPinned: false));
        _placed.Count = 0;
    }

    private void HandOver(bool thenCalibrates)
    {
        List<KeptBlock> lot = TakeLot();
        _counting = Task.Run(() =>
        {
            Count(lot);
            if (thenCalibrates)
            {
                baseline.Calibrate();
            }
        });
    }

    /// <summary>Waits until the lot before has been counted.</summary>
    private List<KeptBlock> TakeLot()
    {
        _counting.GetAwaiter().GetResult();
        List<KeptBlock> lot = _lot;
        _lot = [];
        return lot;
    }

    private void Count(List<KeptBlock> lot)
    {
        baseline.Flush();
        baseline.SkipToLastCalibration(lot.Sum(kept => kept.Count));
        foreach (KeptBlock kept in lot)
        {
            kept.Restore(_counted);
            baseline.LearnBlock(_counted);
        }
    }
}
