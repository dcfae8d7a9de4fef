using Ace.Storage;

namespace Ace.Series;

/// <summary>A series' last weeks by the local clock, in slots of five minutes or of its own step.</summary>
internal sealed class Calendar
{
    public const double Day = 86400;
    public const int Days = 5;
    public const int Weeks = 3;

    private static readonly double[] s_slots = [300, 600, 900, 1800, 3600, 7200, 10800, 14400, 21600, 43200, Day];

    private readonly int _weeks;
    private readonly double _step;
    private readonly double _start;
    private readonly double _slot;
    private readonly double _origin;
    private readonly Ring _highest;

    // A job may start this many slots early or late.
    private readonly int _slack;
    private long _valuesInSlot;

    /// <param name="step">The usual seconds between two values.</param>
    /// <param name="start">The time of the first.</param>
    /// <param name="weeks">How many it holds.</param>
    public Calendar(double step, double start, int weeks)
    {
        _weeks = weeks;
        _step = step;
        _start = start;
        _slot = s_slots.FirstOrDefault(slot => slot >= 0.9 * step, Day);

        // Values fall in the middle of their slots, so that a second's delay does not move them to the next.
        _origin = step > _slot / 2 ? start - (_slot / 2) : (Math.Floor(start / _slot) * _slot) - (step / 2);
        _slack = Math.Max(1, (int)(1800 / _slot));
        SlotsInDay = (int)(Day / _slot);
        Means = new((7 * weeks * SlotsInDay) + 2);
        _highest = new((7 * SlotsInDay) + (3 * _slack) + 2);
    }

    public int SlotsInDay { get; }

    public Ring Means { get; }

    public double DaysSeen => (double)Means.Newest / SlotsInDay;

    /// <summary>The slots in an hour, or one.</summary>
    private int WideSlack => Math.Max(1, SlotsInDay / 24);

    public static Calendar Read(ModelReader reader)
    {
        Calendar calendar = new(reader.Real(0), reader.Real(), reader.Int(1, Weeks)) { _valuesInSlot = reader.Count() };
        calendar.Means.Read(reader);
        calendar._highest.Read(reader);
        ModelReader.Require(calendar.Means.Newest == calendar._highest.Newest);
        return calendar;
    }

    public void Write(ModelWriter writer)
    {
        writer.Real(_step);
        writer.Real(_start);
        writer.Integers([_weeks, _valuesInSlot]);
        Means.Write(writer);
        _highest.Write(writer);
    }

    /// <summary>True if that is a new slot. An earlier time, as when the clocks go back, counts in the newest.</summary>
    public bool MoveTo(double time)
    {
        long slot = (long)Math.Max((time - _origin) / _slot, 0);
        if (slot <= Means.Newest)
        {
            return false;
        }

        Means.MoveTo(slot);
        _highest.MoveTo(slot);
        _valuesInSlot = 0;
        return true;
    }

    public void Add(double value)
    {
        double mean = _valuesInSlot++ == 0 ? value : Means.Back(0);
        Means.SetNewest(mean + ((value - mean) / _valuesInSlot));
        _highest.SetNewest(Math.Max(value, _highest.Back(0)));
    }

    /// <summary>True if the series has been this high at about this time on most earlier days, or a week ago.</summary>
    public bool HasBeenAsHigh(double height)
    {
        int days = Math.Min(Days, (int)(DaysSeen + 0.1));
        int times = Enumerable.Range(1, days).Count(day => HighestAround(day * SlotsInDay, WideSlack) >= height);
        return SlotsInDay > 2 * _slack && times >= Math.Min(2, days) && times > 0;
    }

    /// <summary>
    /// In hindsight: true if what happened at a time in the series' first week went on to happen at that time of most
    /// days, or of each week, and not all the time.
    /// </summary>
    /// <param name="time">When it happened.</param>
    /// <param name="expected">What was forecast.</param>
    /// <param name="value">What came.</param>
    public bool Recurs(double time, double expected, double value)
    {
        long age = Means.Newest - (long)((time - _origin) / _slot);
        int week = 7 * SlotsInDay;
        if (
            time - _origin > 8 * Day
            || age < 0
            || Enumerable.Range(0, week).Count(back => IsAsFar(Means.Back(back))) > 0.8 * Math.Min(week, age)
        )
        {
            return false;
        }

        int[] days = LaterCycles(SlotsInDay, Days);
        int[] weeks = LaterCycles(week, _weeks);
        bool isDaily =
            days.Length > 0
            && 2 * days.Count(back => IsAsFar(value > expected ? HighestAround(back, WideSlack) : Means.Back(back)))
                > days.Length;
        return isDaily || (weeks.Length > 0 && Array.TrueForAll(weeks, back => IsAsFar(Means.Back(back))));

        bool IsAsFar(double other) => other != Ring.Missing && (other - expected) / (value - expected) > 0.6;

        int[] LaterCycles(int slots, int most) =>
            [
                .. Enumerable
                    .Range(0, most)
                    .Select(cycle => (int)(age % slots) + (cycle * slots))
                    .Where(back => back < age),
            ];
    }

    /// <summary>What the series rose to a little before now on each earlier day, if today it has not. Otherwise null.</summary>
    /// <param name="level">What it is at between such peaks.</param>
    /// <param name="least">The least rise that is a peak.</param>
    public double? MissedPeak(double level, double least)
    {
        const int DaysToExpect = 3;
        if (SlotsInDay < 24 || DaysSeen < DaysToExpect || _highest.Back(SlotsInDay + WideSlack) - level < least)
        {
            return null;
        }

        // A job that rests at the weekend did not run a week ago either.
        double lowest = DaysSeen > 7.1 ? HighestAround((7 * SlotsInDay) + WideSlack, _slack) : double.MaxValue;
        for (int day = 1; day <= DaysToExpect; day++)
        {
            lowest = Math.Min(lowest, HighestAround((day * SlotsInDay) + WideSlack, _slack));
        }

        bool wasWatching = Enumerable.Range(1, 2 * WideSlack).All(back => _highest.Back(back) != Ring.Missing);
        bool isMissed = lowest - level >= least && HighestAround(WideSlack, WideSlack) - level < (lowest - level) / 4;
        return isMissed && wasWatching && KeepsToItsTime(level + least) ? lowest : null;
    }

    /// <summary>Peaks that come at all hours will have come at this one by chance.</summary>
    private bool KeepsToItsTime(double height)
    {
        const double MostShareOfHours = 0.2;
        int window = (2 * _slack) + 1;
        int windows = 3 * SlotsInDay / window;
        return Enumerable.Range(0, windows).Count(place => HighestAround((place * window) + _slack, _slack) >= height)
            <= Math.Max(MostShareOfHours * windows, 7);
    }

    private double HighestAround(int slotsBack, int slack)
    {
        float highest = Ring.Missing;
        for (int back = Math.Max(slotsBack - slack, 0); back <= slotsBack + slack; back++)
        {
            highest = Math.Max(highest, _highest.Back(back));
        }

        return highest;
    }
}
