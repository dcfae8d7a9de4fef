using System.Runtime.CompilerServices;
using Ace.Storage;

namespace Ace.Series;

internal enum Rhythm
{
    None,
    Other,
    Daily,
    Weekly,
}

/// <summary>Keeps four forecasts of the next value, and goes by the one that has erred least. A tie goes to the simpler.</summary>
/// <param name="remembered">The values in which another period is looked for.</param>
internal sealed class Forecaster(int remembered)
{
    private const int Cycles = 3;

    // The share of its error by which the level moves at each value.
    private const double Following = 0.04;

    // A rhythm is used only if its errors are less than this share of a simpler forecast's.
    private const double BetterBy = 0.9;

    private readonly Ring _recent = new(remembered);
    private readonly Echoes _other = new(Cycles);
    private readonly Echoes _daily = new(Calendar.Days);
    private readonly Echoes _weekly = new(Calendar.Weeks);

    // By rhythm.
    private readonly double[] _forecasts = new double[4];
    private readonly double[] _errors = new double[4];
    private int _period;
    private long _count;
    private double _typicalError;

    /// <summary>The recent values' mean, which one wild value moves little.</summary>
    public double Level { get; private set; }

    /// <summary>What the latest forecast went by.</summary>
    public Rhythm Rhythm { get; private set; }

    /// <summary>Null until the step is known, and in a series with no times.</summary>
    public Calendar? Calendar { get; set; }

    /// <summary>How many times its usual error the latest forecast may have. After a gap a rhythm has nothing to go by.</summary>
    public double Blindness =>
        Rhythm >= Rhythm.Daily && _daily.Votes == 0 && EchoesOf(Rhythm)!.Votes == 0
            ? Math.Min(_errors[(int)Rhythm.None] / _errors[(int)Rhythm], 1e6)
            : 1;

    /// <summary>Rises as the forecast is moved up to meet the series.</summary>
    public double DriftOf(Rhythm rhythm) => EchoesOf(rhythm)?.Drift ?? Level;

    /// <summary>The calendar must be at the value's time.</summary>
    /// <param name="value">What came. Where a rhythm has only one cycle to go by, it may not make this look odder.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Forecast(double value)
    {
        _recent.MoveTo(_recent.Newest + 1);
        Level = _count == 0 ? value : Level;
        _forecasts.AsSpan().Fill(Level);
        if (_period > 0)
        {
            _forecasts[(int)Rhythm.Other] = _other.Forecast(_recent, _period, Level);
        }

        if (Calendar is { } calendar)
        {
            _forecasts[(int)Rhythm.Daily] = _daily.Forecast(calendar.Means, calendar.SlotsInDay, Level);
            _forecasts[(int)Rhythm.Weekly] = _weekly.Forecast(
                calendar.Means,
                7 * calendar.SlotsInDay,
                _forecasts[(int)Rhythm.Daily]
            );
        }

        Rhythm = Choose();
        double forecast = _forecasts[(int)Rhythm];
        double rival = Rival() ?? forecast;
        return Math.Abs(value - rival) < Math.Abs(value - forecast) ? rival : forecast;
    }

    /// <summary>With one cycle to go by, it is too early to say which of two forecasts is the better.</summary>
    private double? Rival()
    {
        if (EchoesOf(Rhythm) is { Votes: 1 })
        {
            return Rhythm == Rhythm.Weekly ? _forecasts[(int)Rhythm.Daily] : Level;
        }

        return Rhythm == Rhythm.Daily && _weekly.Votes == 1 ? _forecasts[(int)Rhythm.Weekly] : null;
    }

    /// <param name="value">What came.</param>
    /// <param name="weight">Of this value in the record of errors.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Learn(double value, double weight)
    {
        const int ValuesToTrustError = 20;
        for (int rhythm = 0; rhythm < _errors.Length; rhythm++)
        {
            _errors[rhythm] += weight * (Math.Abs(value - _forecasts[rhythm]) - _errors[rhythm]);
        }

        _count++;
        double reach = _count > ValuesToTrustError && _typicalError > 0 ? 4 * _typicalError : double.MaxValue / 4;
        double error = Math.Min(Math.Abs(value - _forecasts[(int)Rhythm]), reach);
        _typicalError += Math.Max(1.0 / _count, 0.01) * (error - _typicalError);
        Level += Math.Max(1.0 / _count, Following) * Math.Clamp(value - Level, -3 * reach, 3 * reach);
        if (_period > 0)
        {
            _other.Learn(value, reach);
        }

        if (Calendar is { } calendar)
        {
            _daily.Learn(value, reach);
            _weekly.Learn(value, reach);
            calendar.Add(value);
        }

        _recent.SetNewest(value);
        if (PeriodSearch.IsDue(_count))
        {
            Use(PeriodSearch.Find(_recent));
        }
    }

    /// <summary>Undoes the way that a forecast followed an event, now that the series is back.</summary>
    public void Rewind(Rhythm rhythm, double drift)
    {
        EchoesOf(rhythm)?.MoveBy(drift - DriftOf(rhythm));
        Level = rhythm == Rhythm.None ? drift : Level;
    }

    /// <summary>After a gap the recent values are not recent.</summary>
    public void Resume(double value) => Level = value;

    public void Read(ModelReader reader)
    {
        _recent.Read(reader);
        _other.Read(reader);
        _daily.Read(reader);
        _weekly.Read(reader);
        foreach (ref double error in _errors.AsSpan())
        {
            error = reader.Real(0);
        }

        _period = reader.Int(0, PeriodSearch.History);
        _count = reader.Count();
        _typicalError = reader.Real(0);
        Level = reader.Real();
        Rhythm = reader.Choice<Rhythm>();
        Calendar = reader.Optional(() => Calendar.Read(reader));
    }

    public void Write(ModelWriter writer)
    {
        _recent.Write(writer);
        _other.Write(writer);
        _daily.Write(writer);
        _weekly.Write(writer);
        Array.ForEach(_errors, writer.Real);
        writer.Integers([_period, _count]);
        writer.Real(_typicalError);
        writer.Real(Level);
        writer.Integer((int)Rhythm);
        writer.Optional(Calendar, calendar => calendar.Write(writer));
    }

    private void Use(int period)
    {
        if (period > 0 && period != _period)
        {
            _period = period;
            _other.Forget();
        }
    }

    private Rhythm Choose()
    {
        Rhythm best = Rhythm.None;
        foreach (Rhythm next in (ReadOnlySpan<Rhythm>)[Rhythm.Daily, Rhythm.Weekly, Rhythm.Other])
        {
            // The calendar goes on through gaps and changes of the clock, so another period must be clearly better.
            double margin = next == Rhythm.Other && best != Rhythm.None ? BetterBy * BetterBy : BetterBy;
            best = _errors[(int)next] < margin * _errors[(int)best] ? next : best;
        }

        return best;
    }

    private Echoes? EchoesOf(Rhythm rhythm) =>
        rhythm switch
        {
            Rhythm.Other => _other,
            Rhythm.Daily => _daily,
            Rhythm.Weekly => _weekly,
            _ => null,
        };
}
