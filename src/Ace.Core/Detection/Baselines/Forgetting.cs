using Ace.Storage;

namespace Ace.Detection;

/// <summary>Takes old records out of a <see cref="LearnedCounts"/> as new ones come, one point at a time.</summary>
internal abstract class Forgetting
{
    /// <summary>What the user should hear about the last record's time, if anything.</summary>
    public virtual string? Notice => null;

    public virtual long SizeInBytes => 0;

    public static Forgetting? For(DetectorOptions options) =>
        options switch
        {
            { Window: { } size } => new SlidingWindow(size, options.Seed),
            { HalfLife: { } halfLife } => new Decay(halfLife, options.Seed),
            _ => null,
        };

    /// <summary>Moves on to a record's time, and says whether the record is still worth counting.</summary>
    public virtual bool Admits(LearnedCounts learned, long ticks) => true;

    /// <summary>The block's one point has been counted. The block may be overwritten.</summary>
    public abstract void OnCounted(LearnedCounts learned, PointBlock block);

    /// <summary>Brings the sample of the learned points up to date, before a calibration. The scratch is empty, and left so.</summary>
    public virtual void Resample(LearnedCounts learned, PointBlock scratch) { }

    /// <summary>Brings two sets of counts to the same moment, before they are added.</summary>
    public abstract void Align(LearnedCounts learned, Forgetting other, LearnedCounts otherLearned);

    public abstract void Read(ModelReader reader, int width);

    public abstract void Write(ModelWriter writer);
}
