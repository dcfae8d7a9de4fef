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

    /// <summary>
    /// Lets another core count the records that are learned from now on, where that can be done. It lasts until anything
    /// else is asked.
    /// </summary>
    public virtual void CountAside() { }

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
}
