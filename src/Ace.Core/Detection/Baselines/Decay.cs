using Ace.Common;
using Ace.Records;
using Ace.Storage;

namespace Ace.Detection;

/// <summary>
/// Shrinks every count eight times in a half-life. A sweep costs in proportion to the counters in use, and those are in
/// proportion to the records since the last few sweeps, so the cost per record is constant.
/// </summary>
internal sealed class Decay(HalfLife halfLife, long seed) : Forgetting
{
    private const int StepsPerHalfLife = 8;

    // 2^(-1/8). Math.Pow may round differently from one system to the next.
    private const double StepFactor = 0.9170040432046712;

    private static readonly Section s_section = new("DCAY", Version: 1);
    private readonly StreamClock _clock = new(halfLife.Length);
    private long _arrivals;

    public override string? Notice => _clock.Notice;

    public override bool Admits(LearnedCounts learned, long ticks)
    {
        if (halfLife.Time is null)
        {
            return true;
        }

        (long from, long to) = _clock.Advance(ticks);
        Fade(learned, from, to);

        // A late record is counted with the chance that it would have lasted until now.
        long lasted = Lasting(ticks, to).For(-1).Apply(count: 1, place: _arrivals);
        _arrivals++;
        return lasted == 1;
    }

    public override void OnCounted(LearnedCounts learned, PointBlock block)
    {
        if (halfLife.Time is null)
        {
            _arrivals++;
            Fade(learned, _arrivals - 1, _arrivals);
        }
    }

    public override void Align(LearnedCounts learned, Forgetting other, LearnedCounts otherLearned)
    {
        if (((Decay)other)._clock.Now is { } theirs)
        {
            long mine = _clock.Now ?? theirs;
            _clock.Now = Math.Max(mine, theirs);
            Fade(learned, mine, theirs);
            Fade(otherLearned, theirs, mine);
        }
    }

    public override void Read(ModelReader reader, int width)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        _arrivals = reader.Count();
        _clock.Read(reader);
    }

    public override void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        writer.Integer(_arrivals);
        _clock.Write(writer);
    }

    private void Fade(LearnedCounts learned, long from, long to)
    {
        if (StepOf(to) > StepOf(from))
        {
            learned.Fade(Lasting(from, to));
        }
    }

    private Fading Lasting(long from, long to)
    {
        long steps = Math.Clamp(StepOf(to) - StepOf(from), 0, 100 * StepsPerHalfLife);
        double factor = Math.ScaleB(1, (int)(-steps / StepsPerHalfLife));
        for (int step = 0; step < steps % StepsPerHalfLife; step++)
        {
            factor *= StepFactor;
        }

        return new(factor, TextHash.Combine((ulong)seed, (ulong)StepOf(to)));
    }

    private long StepOf(long moment) => (long)(moment / (halfLife.Length / StepsPerHalfLife));
}
