using System.Globalization;
using Ace.Common;
using Ace.Series;

namespace Ace.Incidents;

/// <summary>Puts an excursion into words: "Requests 40, expected 900 to 1,100 on a Monday at 10:00".</summary>
/// <param name="Name">The series' name.</param>
/// <param name="Excursion">The excursion.</param>
/// <param name="Series">The series.</param>
/// <param name="IsTotal">What was judged is its increase.</param>
/// <param name="Worst">The record of the excursion's worst value.</param>
internal sealed record MetricWording(
    MetricName Name,
    Excursion Excursion,
    SeriesDetector Series,
    bool IsTotal,
    LogEvent Worst
)
{
    public FindingKind Kind =>
        Excursion.Shape switch
        {
            Shape.Spike => FindingKind.Spike,
            Shape.MissedCycle => FindingKind.MissedCycle,
            Shape.Dip => LacksPeak ? FindingKind.MissedCycle : FindingKind.Dip,
            _ => FindingKind.Shift,
        };

    public string Title
    {
        get
        {
            string direction = Reading.Score > 0 ? "up" : "down";
            string title = (Kind, Excursion.Shape) switch
            {
                (FindingKind.MissedCycle, _) => $"Missed: the usual peak of {Subject}",
                (_, Shape.Flat) => $"Flat: {Subject} has stopped changing",
                (_, Shape.Variability) => $"Shift: {Subject} varies {(IsSteadier ? "less" : "more")} than it did",
                (_, Shape.Shift) => $"Shift: {Subject} has moved {direction}",
                _ => $"{Kind}: {Subject}",
            };
            return Name.Host.Length > 0 ? $"{title} on {Wording.Printable(Name.Host)}" : title;
        }
    }

    public string Reason
    {
        get
        {
            string seen = Name.IsRate
                ? $"{Figure(Reading.Value)} in 5 min"
                : $"{Wording.Printable(Name.Metric)} {(IsTotal ? "rose by " : "")}{Figure(Reading.Value)}";
            string side = Reading.Score > 0 ? "high" : "low";
            return Excursion.Shape switch
            {
                Shape.Flat => $"{seen} time after time, which it never did before",
                Shape.MissedCycle => $"{seen}, expected a peak of {Figure(Reading.Expected)} or more{WhenDue}",
                Shape.Variability when IsSteadier => $"{seen} and hardly moving; it used to range from {Range}",
                Shape.Variability => $"{seen} and swinging widely; it used to range from {Range}",
                _ when Reading.Sign == Sign.Lasting && Math.Abs(Reading.Value - Reading.Expected) <= Reading.Spread =>
                    $"{seen}, and {side} for some time; its long-run level is {Figure(Excursion.CentreBefore)}",
                _ => $"{seen}, expected {Range}{Moment(Excursion.Rhythm)}",
            };
        }
    }

    private Reading Reading => Excursion.Worst;

    private string Subject => Name.IsRate ? $"the rate of {Name.Metric}" : Wording.Printable(Name.Metric);

    /// <summary>A peak is missed only once it is an hour late.</summary>
    private string WhenDue => Moment(Rhythm.Daily, secondsEarlier: Math.Max(EventClock.Hour, Series.Step));

    private bool IsSteadier => Reading is { Sign: Sign.Variability, Score: < 0 };

    /// <summary>It stayed at its resting level when it should have risen.</summary>
    private bool LacksPeak =>
        Excursion.Rhythm != Rhythm.None
        && Math.Abs(Reading.Value - Series.Centre) < 0.2 * (Reading.Expected - Series.Centre);

    private string Range
    {
        get
        {
            double low = Reading.Expected - Reading.Spread;
            string from = Figure(Series.HasNegatives ? low : Math.Max(low, 0));
            string to = Figure(Reading.Expected + Reading.Spread);
            return from == to ? to : $"{from} to {to}";
        }
    }

    /// <summary>To the digit at which the range is known.</summary>
    private string Figure(double value)
    {
        value = Series.HasFractions ? value : Math.Round(value);
        return Reading.Spread > 0 && Math.Abs(value) > Reading.Spread
            ? Wording.Number(Wording.RoundTo(value, Math.Min(20 * Reading.Spread, Math.Abs(value))), grouped: true)
            : Phrases.Figure(value);
    }

    private string Moment(Rhythm rhythm, double secondsEarlier = 0)
    {
        DateTime local = new(
            Math.Clamp(Worst.LocalTicks - (long)(secondsEarlier * TimeSpan.TicksPerSecond), 0, DateTime.MaxValue.Ticks)
        );
        return rhythm switch
        {
            Rhythm.Weekly => string.Create(CultureInfo.InvariantCulture, $" on a {local:dddd} at {local:HH:mm}"),
            Rhythm.Daily => string.Create(CultureInfo.InvariantCulture, $" at {local:HH:mm}"),
            Rhythm.Other => " at this point of its cycle",
            _ => "",
        };
    }
}
