using Ace.Storage;

namespace Ace.Incidents;

/// <summary>
/// The usual gaps between some records. Each gap weighs as much as it is long, so that three lines every minute have
/// a gap of a minute.
/// </summary>
internal struct Gaps
{
    private const double CyclesKept = 2000;

    private double _squares;
    private double _cubes;
    private Peak _longest;

    /// <summary>The time that they add up to.</summary>
    public double Sum { get; private set; }

    /// <summary>The period of something periodic, and twice the mean gap of something random.</summary>
    public readonly double Typical => Sum > 0 ? _squares / Sum : 0;

    public readonly double Longest => _longest.Value;

    public readonly double Cycles => _squares > 0 ? Sum * Sum / _squares : 0;

    /// <summary>0 if all are alike, and 0.5 for arrivals at random.</summary>
    public readonly double Irregularity => _squares > 0 ? (_cubes * Sum / (_squares * _squares)) - 1 : 1;

    public static Gaps Read(ModelReader reader) =>
        new()
        {
            Sum = reader.Real(0),
            _squares = reader.Real(0),
            _cubes = reader.Real(0),
            _longest = Peak.Read(reader),
        };

    public void Add(double gap, double now)
    {
        Sum += gap;
        _squares += gap * gap;
        _cubes += gap * gap * gap;
        _longest.Add(gap, now);
        if (Sum > 7 * EventClock.Day && Cycles > CyclesKept)
        {
            Sum /= 2;
            _squares /= 2;
            _cubes /= 2;
        }
    }

    public readonly void Write(ModelWriter writer)
    {
        writer.Real(Sum);
        writer.Real(_squares);
        writer.Real(_cubes);
        _longest.Write(writer);
    }
}
