using Ace.Storage;

namespace Ace.Incidents;

/// <summary>The latest times that one thing was unusual. What keeps happening, above all at one hour, is routine.</summary>
internal sealed class Precedents
{
    /// <summary>From this weight on, a thing is learned as normal.</summary>
    public const int Routine = 4;

    private const int Capacity = 24;
    private const int WeightAtSameHour = 3;
    private const double Lately = 2 * EventClock.Day;
    private const double LongAgo = 15 * EventClock.Day;

    private readonly List<Occasion> _occasions = [];

    public int CountBeside(Occasion occasion) => _occasions.Count(other => other.Start != occasion.Start);

    public void Add(Occasion occasion)
    {
        if (_occasions.Count == Capacity)
        {
            _occasions.RemoveAt(0);
        }

        _occasions.Add(occasion);
    }

    /// <summary>
    /// Counts the others within two days that were at least half as large. Those at the same hour of another day count more, and
    /// those that keep to another hour not at all: a quiet night does not excuse a quiet noon.
    /// </summary>
    public int WeightAgainst(Occasion occasion)
    {
        int weight = 0;
        foreach (Occasion other in _occasions)
        {
            double apart = Math.Abs(other.Start - occasion.Start);
            if (apart is 0 or > LongAgo || 2 * other.Size < occasion.Size)
            {
                continue;
            }

            if (other.SharesHourWith(occasion))
            {
                weight += WeightAtSameHour;
            }
            else if (apart <= Lately && !_occasions.Exists(other.SharesHourWith))
            {
                weight++;
            }
        }

        return weight;
    }

    public void Read(ModelReader reader) => _occasions.AddRange(reader.List(() => Occasion.Read(reader), Capacity));

    public void Write(ModelWriter writer) => writer.List(_occasions, occasion => occasion.Write(writer));
}

/// <param name="Start">By the <see cref="EventClock"/>.</param>
/// <param name="TimeOfDay">In seconds.</param>
/// <param name="Size">Records, seconds, or whatever else it is measured in.</param>
internal readonly record struct Occasion(double Start, double TimeOfDay, double Size)
{
    public static Occasion From(LogEvent first, double size) =>
        new(first.At, EventClock.Seconds(first.LocalTicks % TimeSpan.TicksPerDay), size);

    public static Occasion Read(ModelReader reader) => new(reader.Real(), reader.Real(), reader.Real());

    public bool SharesHourWith(Occasion other)
    {
        double apart = Math.Abs(TimeOfDay - other.TimeOfDay);
        return Math.Abs(Start - other.Start) > EventClock.Day / 2
            && Math.Min(apart, EventClock.Day - apart) <= EventClock.Hour / 2;
    }

    public void Write(ModelWriter writer)
    {
        writer.Real(Start);
        writer.Real(TimeOfDay);
        writer.Real(Size);
    }
}
