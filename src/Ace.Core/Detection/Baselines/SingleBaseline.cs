using System.Runtime.CompilerServices;
using Ace.Records;
using Ace.Storage;

namespace Ace.Detection;

/// <summary>The one baseline of a detector without groups.</summary>
internal sealed class SingleBaseline(FeatureSpace space, GroupBaseline baseline) : BaselineSet(space)
{
    private const string LostEvidence =
        "The detector now holds signatures, which have no values. "
        + "From here on it judges by its counters alone, and its reasons name no fields.";

    // Only for Ungrouped to use, since another thread may be at work on it.
    private GroupBaseline _baseline = baseline;
    private AsideCounter? _aside;

    /// <summary>Ends any counting aside, and waits for it, so the baseline is whole.</summary>
    public override GroupBaseline Ungrouped
    {
        get
        {
            _aside?.Finish();
            _aside = null;
            return _baseline;
        }
    }

    public override IEnumerable<GroupBaseline> All => [Ungrouped];

    public override long PointCount => Ungrouped.PointCount;

    public override long CountIn(ulong group) => Ungrouped.PointCount;

    public override void CountAside()
    {
        if (_aside is null && Ungrouped.TakesBatches)
        {
            _aside = new(Ungrouped);
        }
    }

    public override BaselineSet Calibrate()
    {
        if (_aside is null)
        {
            return base.Calibrate();
        }

        _aside.Calibrate();
        return this;
    }

    public override void Absorb(BaselineSet other)
    {
        GroupBaseline theirs = other.Ungrouped!;
        if (Ungrouped.LearnedCounts.IsHashOnly || theirs.LearnedCounts.IsHashOnly)
        {
            _baseline = Ungrouped.ToHashOnly();
            theirs = theirs.ToHashOnly();
        }

        Ungrouped.Absorb(theirs);
    }

    protected override void WriteBaselines(ModelWriter writer) => Ungrouped.Write(writer);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override RecordException? LearnInBaseline(in Observation seen, bool hold, bool lenient)
    {
        if (seen.Record.Layout.IsSignature)
        {
            LearnSignature(seen, hold);
            return null;
        }

        if (_aside is not null && !hold)
        {
            Notice = null;
            return _aside.Learn(seen, lenient);
        }

        RecordException? fault = Ungrouped.Learn(seen, hold, lenient);
        Notice = Ungrouped.Notice;
        return fault;
    }

    protected override void RemoveFromBaseline(in Observation seen) => Ungrouped.Remove(seen);

    protected override Verdict TestInBaseline(in Observation seen, in TestOptions options, int ownCount) =>
        Ungrouped.Test(seen, options, ownCount);

    private void LearnSignature(in Observation seen, bool hold)
    {
        float[] buckets = Signature.Parse(seen.Record, Space);
        Notice = Ungrouped is { LearnedCounts.IsHashOnly: false, PointCount: > 0 } ? LostEvidence : null;
        _baseline = Ungrouped.ToHashOnly();
        Ungrouped.Learn(buckets, seen.Ticks, hold);
    }
}
