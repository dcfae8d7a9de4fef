using Ace.Storage;

namespace Ace.Series;

/// <summary>When a series' values come: their usual step, their gaps, and a time that never runs back.</summary>
internal sealed class Sampling
{
    private const int StepsToKnow = 7;
    private const int StepsInGap = 8;
    private const int BackwardToBelieve = 3;
    private const double Week = 7 * Calendar.Day;

    private readonly List<double> _firstSteps = [];
    private double _shift;
    private long _backward;
    private long _gapsInRow;

    /// <summary>In seconds on the local clock. NaN before the first value, and in a series with no times.</summary>
    public double Time { get; private set; } = double.NaN;

    /// <summary>The usual seconds between values, or 0 until it is known.</summary>
    public double Step { get; private set; }

    /// <summary>The seconds before the latest value.</summary>
    public double Elapsed { get; private set; }

    public bool FollowsGap => Step > 0 && Elapsed > StepsInGap * Step;

    public void Advance(double time)
    {
        time += _shift;

        // A time that is far back and stays so is another stretch of the series. Whole weeks keep its days and hours.
        _backward = Time - time > 2 * 3600 ? _backward + 1 : 0;
        if (_backward == BackwardToBelieve)
        {
            double weeks = Math.Ceiling((Time - time) / Week) * Week;
            _shift += weeks;
            time += weeks;
        }

        Elapsed = time > Time ? time - Time : 0;
        Time = time < Time || double.IsNaN(time) ? Time : time;

        // Nothing but gaps means that the first values came faster than the rest.
        _gapsInRow = FollowsGap ? _gapsInRow + 1 : 0;
        if (_gapsInRow == StepsToKnow)
        {
            _firstSteps.Clear();
            Step = 0;
        }

        if (Step == 0 && Elapsed > 0)
        {
            _firstSteps.Add(Elapsed);
            Step = _firstSteps.Count == StepsToKnow ? _firstSteps.Order().ElementAt(StepsToKnow / 2) : 0;
        }
    }

    public void Read(ModelReader reader)
    {
        _firstSteps.AddRange(reader.List(() => reader.Real(0), StepsToKnow));
        Time = reader.OptionalReal() ?? double.NaN;
        Step = reader.Real(0);
        _shift = reader.Real(0);
        _backward = reader.Count();
        _gapsInRow = reader.Count();
    }

    public void Write(ModelWriter writer)
    {
        writer.List(_firstSteps, writer.Real);
        writer.OptionalReal(double.IsNaN(Time) ? null : Time);
        writer.Real(Step);
        writer.Real(_shift);
        writer.Integers([_backward, _gapsInRow]);
    }
}
