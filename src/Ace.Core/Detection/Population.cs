using System.Runtime.CompilerServices;
using Ace.Detection.Context;
using Ace.Detection.Privacy;
using Ace.Records;
using Ace.Storage;

namespace Ace.Detection;

/// <summary>The models within one <see cref="Detection.Frame"/>: one for all records, or one for each group.</summary>
internal abstract class Population(Frame frame)
{
    public Frame Frame => frame;

    /// <summary>The one model of all records, unless they are grouped.</summary>
    public virtual Model? Whole => null;

    public abstract IEnumerable<Model> Models { get; }

    public virtual long PointCount => Models.Sum(model => model.PointCount);

    public virtual long SizeInBytes => frame.SizeInBytes + Models.Sum(model => model.SizeInBytes);

    /// <summary>What the user should hear about the last record learned, if anything.</summary>
    public string? Notice { get; protected set; }

    /// <summary>Nothing is calibrated until <see cref="Calibrate"/>.</summary>
    public static Population Empty(Frame frame) => frame.Options.IsGrouped ? new Groups(frame) : Of(frame, new(frame));

    public static Population Of(Frame frame, Model whole) => new Ungrouped(frame, whole);

    public static Population Read(ModelReader reader, Frame frame) => frame.Options.IsGrouped ? Groups.ReadAll(reader, frame) : Of(frame, Model.Read(reader, frame));

    public abstract void Write(ModelWriter writer);

    /// <summary>A deep copy, in an equal frame.</summary>
    public Population CopyInto(Frame equal) => Read(ModelWriter.Replay(Write), equal);

    /// <summary>The records learned in a group.</summary>
    public abstract long CountIn(ulong group);

    /// <inheritdoc cref="Model.Learn(LogRecord, long, bool, bool)"/>
    public abstract RecordException? Learn(in Observation seen, bool hold = false, bool lenient = false);

    public abstract void Remove(in Observation seen);

    public abstract Verdict Test(in Observation seen, in TestOptions options, int ownCount = 0);

    /// <summary>Adds a population in the same frame, which must not be used again.</summary>
    public abstract void Absorb(Population other);

    public virtual Population Calibrate()
    {
        foreach (Model model in Models)
        {
            model.Calibrate();
        }

        return this;
    }

    public Population Flush()
    {
        foreach (Model model in Models)
        {
            model.Flush();
        }

        return this;
    }

    private sealed class Ungrouped(Frame frame, Model whole) : Population(frame)
    {
        private const string LostEvidence = "The detector now holds signatures, which have no values. From here on it judges by its counters alone, and its reasons name no fields.";

        private Model _whole = whole;

        public override Model Whole => _whole;

        public override IEnumerable<Model> Models => [_whole];

        public override long PointCount => _whole.PointCount;

        public override void Write(ModelWriter writer) => _whole.Write(writer);

        public override long CountIn(ulong group) => _whole.PointCount;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override RecordException? Learn(in Observation seen, bool hold = false, bool lenient = false)
        {
            if (seen.Record.Layout.IsSignature)
            {
                float[] buckets = Signature.Parse(seen.Record, Frame);
                Notice = _whole is { Tally.IsHashOnly: false, PointCount: > 0 } ? LostEvidence : null;
                (_whole = _whole.ToHashOnly()).Learn(buckets, hold: hold);
                return null;
            }

            RecordException? fault = _whole.Learn(seen.Record, seen.Ticks, hold, lenient);
            Notice = _whole.Notice;
            return fault;
        }

        public override void Remove(in Observation seen) => _whole.Remove(seen.Record);

        public override Verdict Test(in Observation seen, in TestOptions options, int ownCount = 0) => _whole.Test(seen.Record, options, ownCount);

        public override void Absorb(Population other)
        {
            bool isHashOnly = _whole.Tally.IsHashOnly || other.Whole!.Tally.IsHashOnly;
            _whole = isHashOnly ? _whole.ToHashOnly() : _whole;
            _whole.Absorb(isHashOnly ? other.Whole!.ToHashOnly() : other.Whole!);
        }
    }
}
