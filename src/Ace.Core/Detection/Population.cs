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

    /// <summary>Null where no field is a counter.</summary>
    public Increases? Increases { get; } = frame.NewIncreases();

    /// <summary>The one model of all records, unless they are grouped.</summary>
    public virtual Model? Whole => null;

    public abstract IEnumerable<Model> Models { get; }

    public virtual long PointCount => Models.Sum(model => model.PointCount);

    public virtual long SizeInBytes => frame.SizeInBytes + (Increases?.SizeInBytes ?? 0) + Models.Sum(model => model.SizeInBytes);

    /// <summary>What the user should hear about the last record learned, if anything.</summary>
    public string? Notice { get; protected set; }

    /// <summary>Nothing is calibrated until <see cref="Calibrate"/>.</summary>
    public static Population Empty(Frame frame) => frame.Options.IsGrouped ? new Groups(frame) : Of(frame, new(frame));

    public static Population Of(Frame frame, Model whole) => new Ungrouped(frame, whole);

    public static Population Read(ModelReader reader, Frame frame)
    {
        Population population = frame.Options.IsGrouped ? Groups.ReadAll(reader, frame) : Of(frame, Model.Read(reader, frame));
        population.Increases?.Read(reader);
        return population;
    }

    public void Write(ModelWriter writer)
    {
        WriteModels(writer);
        Increases?.Write(writer);
    }

    /// <summary>A deep copy, in an equal frame.</summary>
    public Population CopyInto(Frame equal) => Read(ModelWriter.Replay(Write), equal);

    /// <summary>The records learned in a group.</summary>
    public abstract long CountIn(ulong group);

    /// <inheritdoc cref="Model.Learn(LogRecord, long, bool, bool)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RecordException? Learn(in Observation seen, bool hold = false, bool lenient = false)
    {
        RecordException? fault = LearnInModel(Increases?.Apply(seen, Sequence.Learned) ?? seen, hold, lenient);
        if (fault is null || lenient)
        {
            Increases?.Advance(seen, Sequence.Learned);
        }

        return fault;
    }

    public void Remove(in Observation seen) => RemoveFromModel(Increases?.Take(seen, Sequence.Removed) ?? seen);

    public Verdict Test(in Observation seen, in TestOptions options, int ownCount = 0)
    {
        Sequence sequence = options.Learn ? Sequence.Learned : Sequence.Tested;
        Verdict verdict = TestInModel(Increases?.Apply(seen, sequence) ?? seen, options, ownCount);
        if (!options.Learn)
        {
            Increases?.Advance(seen, sequence);
        }

        return verdict;
    }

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

    protected abstract void WriteModels(ModelWriter writer);

    protected abstract RecordException? LearnInModel(in Observation seen, bool hold, bool lenient);

    protected abstract void RemoveFromModel(in Observation seen);

    protected abstract Verdict TestInModel(in Observation seen, in TestOptions options, int ownCount);

    private sealed class Ungrouped(Frame frame, Model whole) : Population(frame)
    {
        private const string LostEvidence = "The detector now holds signatures, which have no values. From here on it judges by its counters alone, and its reasons name no fields.";

        private Model _whole = whole;

        public override Model Whole => _whole;

        public override IEnumerable<Model> Models => [_whole];

        public override long PointCount => _whole.PointCount;

        protected override void WriteModels(ModelWriter writer) => _whole.Write(writer);

        public override long CountIn(ulong group) => _whole.PointCount;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        protected override RecordException? LearnInModel(in Observation seen, bool hold, bool lenient)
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

        protected override void RemoveFromModel(in Observation seen) => _whole.Remove(seen.Record);

        protected override Verdict TestInModel(in Observation seen, in TestOptions options, int ownCount) => _whole.Test(seen.Record, options, ownCount);

        public override void Absorb(Population other)
        {
            bool isHashOnly = _whole.Tally.IsHashOnly || other.Whole!.Tally.IsHashOnly;
            _whole = isHashOnly ? _whole.ToHashOnly() : _whole;
            _whole.Absorb(isHashOnly ? other.Whole!.ToHashOnly() : other.Whole!);
        }
    }
}
