using Ace.Storage;

namespace Ace.Series;

internal enum Shape
{
    Spike,
    Dip,
    Shift,
    Variability,
    Flat,
    MissedCycle,
}

/// <summary>A spell in which a series is out of bounds, or has not come back from being so.</summary>
internal sealed class Excursion
{
    private const int ValuesForShift = 24;
    private const int CalmBeforeSecond = 3;

    private const double ValuesToSettle = 80;
    private const double TimesAsRough = 2.6;
    private const double LargerBy = 1.5;

    private double _largest;
    private double _meanDisplacement;
    private long _calm;
    private long _roughValues;

    /// <summary>Its first value that was out of bounds, or the worst of its first few.</summary>
    public Reading Worst { get; private set; }

    /// <summary>The rhythm that its values were forecast by.</summary>
    public Rhythm Rhythm { get; private init; }

    /// <summary>The series' long-run level when it began.</summary>
    public double CentreBefore { get; private init; }

    /// <summary>The forecast's drift when it began.</summary>
    public double DriftBefore { get; private init; }

    /// <summary>The latest value is where the series would have been, and the forecast is not.</summary>
    public bool HasJustReturned { get; private set; }

    /// <summary>The highest score, without its sign.</summary>
    public double Score { get; private set; }

    /// <summary>Its values, up to the last that was out of bounds or had not come back.</summary>
    public long Length { get; private set; }

    /// <summary>The values since.</summary>
    public long Quiet { get; private set; }

    /// <summary>How often a second, larger event has come in it.</summary>
    public int Escalations { get; private set; }

    /// <summary>How far the series has lately been from where it would have been.</summary>
    public double Displacement => _meanDisplacement;

    public bool IsSettled => Length >= ValuesToSettle;

    /// <summary>It has varied more for most of its length, and has not moved to one side.</summary>
    public bool IsRough =>
        _roughValues >= ValuesForShift
        && 2 * _roughValues > Length
        && Math.Abs(Displacement) < 0.7 * Math.Abs(Worst.Value - Worst.Expected);

    public Shape Shape
    {
        get
        {

            return Worst.Sign switch
            {
                Sign.Flat => Shape.Flat,
                Sign.MissedPeak => Shape.MissedCycle,
                _ when Worst.Sign == Sign.Variability || IsRough => Shape.Variability,
                _ when IsSettled
                        || (Length >= ValuesForShift && Quiet == 0)
                        || (Worst.Sign == Sign.Lasting && Quiet == 0) => Shape.Shift,
                _ => Worst.Score > 0 ? Shape.Spike : Shape.Dip,
            };
        }
    }

    public static Excursion Begin(Reading first, Rhythm rhythm, double driftBefore, double centre)
    {
        Excursion excursion = new()
        {
            Worst = first,
            Rhythm = rhythm,
            CentreBefore = centre,
            DriftBefore = driftBefore,
        };
        excursion.Add(first, driftBefore);
        return excursion;
    }

    public static Excursion Read(ModelReader reader) =>
        new()
        {
            Worst = new(reader.Real(), reader.Real(), reader.Real(), reader.Real(), reader.Choice<Sign>()),
            Score = reader.Real(),
            DriftBefore = reader.Real(),
            _largest = reader.Real(),
            _meanDisplacement = reader.Real(),
            Rhythm = reader.Choice<Rhythm>(),
            Length = reader.Count(),
            Quiet = reader.Count(),
            Escalations = reader.Int(),
            _calm = reader.Count(),
            _roughValues = reader.Count(),

            CentreBefore = reader.Real(),
        };

    public void Write(ModelWriter writer)
    {
        Array.ForEach([Worst.Value, Worst.Expected, Worst.Spread, Worst.Score], writer.Real);
        writer.Integer((int)Worst.Sign);
        Array.ForEach([Score, DriftBefore, _largest, _meanDisplacement], writer.Real);
        writer.Integers([(int)Rhythm, Length, Quiet, Escalations, _calm, _roughValues]);

        writer.Real(CentreBefore);
    }

    /// <summary>True if there is something new to tell.</summary>
    /// <param name="next">The next value.</param>
    /// <param name="drift">The forecast's drift before it. The forecast follows the series, and this undoes that.</param>
    public bool Add(Reading next, double drift)
    {
        double displacement = next.Value - next.Expected + drift - DriftBefore;
        double score = Math.Abs(next.Score);

        // The forecast has followed the series some way, so the return to normal can be far from it.
        bool isReturn =
            next.Sign == Sign.Sudden
            && Length > 0
            && displacement * Math.Sign(next.Score) < Math.Abs(next.Value - next.Expected) / 2;
        HasJustReturned =
            Length > 0 && Math.Abs(displacement) <= Worst.Spread && Math.Abs(drift - DriftBefore) > Worst.Spread;
        bool isOut = next.Sign != Sign.None && !isReturn;
        bool isAway =
            Worst.Sign == Sign.Flat
                ? next.Value == Worst.Value
                : displacement * Math.Sign(Worst.Score)
                    > Math.Max(Worst.Spread, 0.4 * Math.Abs(Worst.Value - Worst.Expected));
        bool isRough = next.Roughness > TimesAsRough;
        isAway |= isRough;
        bool isSecond =
            isOut
            && !isRough
            && _calm >= CalmBeforeSecond
            && Math.Abs(displacement) > LargerBy * _largest
            && next.Sign == Sign.Sudden;
        bool isWorse = isOut && score > 1.1 * Score;
        _meanDisplacement += Math.Max(0.1, 1.0 / (Length + Quiet + 1)) * (displacement - _meanDisplacement);
        _roughValues += isRough ? 1 : 0;

        _largest = Math.Max(_largest, Math.Abs(displacement));
        _calm = next.Sign == Sign.Sudden ? 0 : _calm + 1;
        Escalations += isSecond ? 1 : 0;
        if (isSecond || (isWorse && next.Sign == Sign.Sudden) || next.Sign is Sign.Flat or Sign.MissedPeak)
        {
            Worst = next with { Expected = next.Value - displacement };
        }

        Score = isWorse ? score : Score;
        Length += isOut || isAway ? Quiet + 1 : 0;
        Quiet = isOut || isAway ? 0 : Quiet + 1;
        return isWorse || isSecond || next.Sign == Sign.Flat;
    }
}
