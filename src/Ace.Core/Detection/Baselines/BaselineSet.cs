using System.Runtime.CompilerServices;
using Ace.Records;
using Ace.Storage;

namespace Ace.Detection;

/// <summary>The baselines within one <see cref="FeatureSpace"/>: one for all records, or one for each group.</summary>
internal abstract class BaselineSet(FeatureSpace space)
{
    public FeatureSpace Space => space;

    /// <summary>Null where no field is a counter.</summary>
    public Increases? Increases { get; } = space.NewIncreases();

    /// <summary>The one baseline of all records, unless they are grouped.</summary>
    public virtual GroupBaseline? Ungrouped => null;

    public abstract IEnumerable<GroupBaseline> All { get; }

    public virtual long PointCount => All.Sum(baseline => baseline.PointCount);

    public virtual long SizeInBytes =>
        space.SizeInBytes + (Increases?.SizeInBytes ?? 0) + All.Sum(baseline => baseline.SizeInBytes);

    /// <summary>What the user should hear about the last record learned, if anything.</summary>
    public string? Notice { get; protected set; }

    /// <summary>Nothing is calibrated until <see cref="Calibrate"/>.</summary>
    public static BaselineSet Empty(FeatureSpace space) =>
        space.Options.IsGrouped ? new GroupedBaselines(space) : Of(space, new(space));

    public static BaselineSet Of(FeatureSpace space, GroupBaseline baseline) => new SingleBaseline(space, baseline);

    public static BaselineSet Read(ModelReader reader, FeatureSpace space)
    {
        BaselineSet baselines = space.Options.IsGrouped
            ? GroupedBaselines.ReadAll(reader, space)
            : Of(space, GroupBaseline.Read(reader, space));
        baselines.Increases?.Read(reader);
        return baselines;
    }

    public void Write(ModelWriter writer)
    {
        WriteBaselines(writer);
        Increases?.Write(writer);
    }

    /// <summary>A deep copy, in an equal space.</summary>
    public BaselineSet CopyInto(FeatureSpace equal) => Read(ModelWriter.Replay(Write), equal);

    /// <summary>The records learned in a group.</summary>
    public abstract long CountIn(ulong group);

    /// <inheritdoc cref="GroupBaseline.Learn(in Observation, bool, bool)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RecordException? Learn(in Observation seen, bool hold = false, bool lenient = false)
    {
        RecordException? fault = LearnInBaseline(Increases?.Apply(seen, Sequence.Learned) ?? seen, hold, lenient);
        if (fault is null || lenient)
        {
            Increases?.Advance(seen, Sequence.Learned);
        }

        return fault;
    }

    public void Remove(in Observation seen) => RemoveFromBaseline(Increases?.Take(seen, Sequence.Removed) ?? seen);

    public Verdict Test(in Observation seen, in TestOptions options, int ownCount = 0)
    {
        Sequence sequence = options.Learn ? Sequence.Learned : Sequence.Tested;
        Verdict verdict = TestInBaseline(Increases?.Apply(seen, sequence) ?? seen, options, ownCount);
        if (!options.Learn)
        {
            Increases?.Advance(seen, sequence);
        }

        return verdict.About(seen);
    }

    /// <summary>Adds another set in the same space. That one must not be used again.</summary>
    public abstract void Absorb(BaselineSet other);

    public virtual BaselineSet Calibrate()
    {
        foreach (GroupBaseline baseline in All)
        {
            baseline.Calibrate();
        }

        return this;
    }

    public BaselineSet Flush()
    {
        foreach (GroupBaseline baseline in All)
        {
            baseline.Flush();
        }

        return this;
    }

    protected abstract void WriteBaselines(ModelWriter writer);

    protected abstract RecordException? LearnInBaseline(in Observation seen, bool hold, bool lenient);

    protected abstract void RemoveFromBaseline(in Observation seen);

    protected abstract Verdict TestInBaseline(in Observation seen, in TestOptions options, int ownCount);

    private sealed class SingleBaseline(FeatureSpace space, GroupBaseline baseline) : BaselineSet(space)
    {
        private const string LostEvidence =
            "The detector now holds signatures, which have no values. "
            + "From here on it judges by its counters alone, and its reasons name no fields.";

        private GroupBaseline _baseline = baseline;

        public override GroupBaseline Ungrouped => _baseline;

        public override IEnumerable<GroupBaseline> All => [_baseline];

        public override long PointCount => _baseline.PointCount;

        protected override void WriteBaselines(ModelWriter writer) => _baseline.Write(writer);

        public override long CountIn(ulong group) => _baseline.PointCount;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override RecordException? LearnInBaseline(in Observation seen, bool hold, bool lenient)
        {
            if (seen.Record.Layout.IsSignature)
            {
                float[] buckets = Signature.Parse(seen.Record, Space);
                Notice = _baseline is { LearnedCounts.IsHashOnly: false, PointCount: > 0 } ? LostEvidence : null;
                _baseline = _baseline.ToHashOnly();
                _baseline.Learn(buckets, seen.Moment, hold);
                return null;
            }

            RecordException? fault = _baseline.Learn(seen, hold, lenient);
            Notice = _baseline.Notice;
            return fault;
        }

        protected override void RemoveFromBaseline(in Observation seen) => _baseline.Remove(seen);

        protected override Verdict TestInBaseline(in Observation seen, in TestOptions options, int ownCount) =>
            _baseline.Test(seen, options, ownCount);

        public override void Absorb(BaselineSet other)
        {
            GroupBaseline theirs = other.Ungrouped!;
            if (_baseline.LearnedCounts.IsHashOnly || theirs.LearnedCounts.IsHashOnly)
            {
                _baseline = _baseline.ToHashOnly();
                theirs = theirs.ToHashOnly();
            }

            _baseline.Absorb(theirs);
        }
    }
}
