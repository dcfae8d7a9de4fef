using Ace.Storage;

namespace Ace.Incidents;

/// <summary>From one moment to another, by the <see cref="EventClock"/> and in UTC. Ticks are 0 where there are no times.</summary>
internal readonly record struct Stretch(double Start, double End, long StartTicks, long EndTicks)
{
    public double Seconds => End - Start;

    public bool HasTime => StartTicks != 0;

    public static Stretch Of(LogEvent only) => new(only.At, only.At, only.Ticks, only.Ticks);

    public static Stretch Read(ModelReader reader) => new(reader.Real(), reader.Real(), reader.Ticks(), reader.Ticks());

    /// <summary>The moment so many seconds after its start.</summary>
    public Stretch Later(double seconds)
    {
        Stretch until = Until(Start + seconds);
        return until with { Start = until.End, StartTicks = until.EndTicks };
    }

    /// <summary>Goes by the clock and not by a stamp, which may be wild.</summary>
    public Stretch Until(double end)
    {
        double ticks = Math.Min(
            StartTicks + ((end - Start) * TimeSpan.TicksPerSecond),
            DateTime.MaxValue.Ticks - TimeSpan.TicksPerDay
        );
        return this with { End = end, EndTicks = HasTime ? RoundToMilliseconds(ticks) : 0 };
    }

    public Stretch Until(LogEvent last)
    {
        Stretch byClock = Until(last.At);
        bool isBelieved = HasTime && Math.Abs(EventClock.Seconds(last.Ticks - byClock.EndTicks)) <= EventClock.Day;
        return isBelieved ? byClock with { EndTicks = Math.Max(StartTicks, last.Ticks) } : byClock;
    }

    public void Write(ModelWriter writer)
    {
        writer.Real(Start);
        writer.Real(End);
        writer.Integers([StartTicks, EndTicks]);
    }

    private static long RoundToMilliseconds(double ticks) =>
        (long)Math.Round(Math.Max(ticks, 0) / TimeSpan.TicksPerMillisecond) * TimeSpan.TicksPerMillisecond;
}
