using System.Runtime.CompilerServices;
using Ace.Storage;

namespace Ace.Series;

/// <summary>
/// Judges each value of one series against those before it, in constant time and under 64 KiB. It forecasts the value,
/// and looks at what is left over in several views, from a single jump to a slow drift. Each view learns its own bounds.
/// It cannot know a rhythm before it has seen it once.
/// </summary>
internal sealed class SeriesDetector
{
    /// <summary>No value before this many is judged.</summary>
    public const int WarmUp = 48;

    private const int Block = 16;
    private const double Largest = 1e30;

    // The values that a mean size remembers.
    private const double LongRun = 4000;

    // The weight of the newest value in each smoothed view.
    private const double WeightInFew = 0.3;
    private const double WeightInMany = 0.05;
    private const double WeightInLevel = 0.08;

    // Among whole numbers, a smaller difference is no news.
    private const double LeastCount = 4;
    private const double LeastChangeOfVariability = 2.2;
    private const double SizesInSpread = 2.5;
    private const double LeastChangeOfLevel = 1.25;
    private const double MostChangeInSteadyNoise = 0.35;
    private const double TimesLongestFlatRun = 4;
    private const double DistancesInPeak = 8;
    private const double AsHighWithin = 1.3;
    private const double CautionAtFirstWeekend = 2;
    private const double CautionOfYouth = 15;
    private const double ValuesToSettleIn = 60;
    private const double FatigueOfEach = 0.15;
    private const double ValuesBetweenEvents = 8;
    private const double ValuesToRecover = 210;
    private const double HalfLifeInDays = 78;

    private static readonly Section s_section = new("SERI", Version: 1);

    // By view. Chosen on public labelled series and on calm made-up ones: see docs/metrics.md.
    private static readonly Strictness[] s_strictness =
    [
        new(9, 1.5),
        new(6, 1.3),
        new(6.5, 1.3),
        new(7.5, 1.2),
        new(4.5, 1.26),
        new(8, 1.4),
    ];

    private readonly Sampling _sampling = new();
    private readonly Forecaster _forecaster = new();
    private readonly Bounds[] _bounds = [new(), new(), new(), new(), new(), new()];

    // The latest value of each view.
    private readonly double[] _views = new double[6];

    // All is measured from the first value, since the history is kept in single precision.
    private double _origin;
    private double _centre;
    private double _distance;
    private double _previous;
    private double _roughness;

    // Each recent piece of news makes the next a little less so.
    private double _fatigue;
    private long _lastNews;
    private long _settlingUntil;
    private long _flatRun;
    private double _longestFlatRun;
    private bool _hasFractions;
    private bool _hasNegatives;

    private enum View
    {
        Jump,
        Residual,
        FewResiduals,
        ManyResiduals,
        Level,
        Variability,
    }

    public long Count { get; private set; }

    public Rhythm Rhythm => _forecaster.Rhythm;

    /// <summary>The usual seconds between values, or 0.</summary>
    public double Step => _sampling.Step;

    /// <summary>What it is at over the long run.</summary>
    public double Centre => _origin + _centre;

    public bool HasNegatives => _hasNegatives;

    /// <summary>A value is nearer to the one before it than to the centre, as in a series and not in a bag of records.</summary>
    public bool IsSmooth => _bounds[(int)View.Residual].Size < 0.8 * _distance;

    private double Roughness => _bounds[(int)View.Jump].Size > 0 ? _roughness / _bounds[(int)View.Jump].Size : 1;

    /// <inheritdoc cref="Calendar.Recurs"/>
    public bool Recurs(double time, double expected, double value) =>
        _forecaster.Calendar?.Recurs(time, expected - _origin, value - _origin) == true;

    /// <inheritdoc cref="Forecaster.DriftOf"/>
    public double DriftOf(Rhythm rhythm) => _forecaster.DriftOf(rhythm);

    /// <param name="time">In seconds on the local clock since a Monday's midnight, or NaN.</param>
    /// <param name="value">A finite number.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Reading Add(double time, double value)
    {
        value = Math.Clamp(value, -Largest, Largest);
        _origin = Count == 0 ? value : _origin;
        _hasFractions |= !double.IsInteger(value);
        _hasNegatives |= value < 0;
        double moved = value - _origin;
        bool isNewSlot = Advance(time, moved);
        double expected = _forecaster.Forecast(moved);
        double noise = NoiseAt(expected) * _forecaster.Blindness;
        _settlingUntil = _forecaster.Blindness > 1 ? Count + (long)ValuesToSettleIn : _settlingUntil;
        Count++;

        (double score, Sign sign) = Look((moved - expected) / noise, moved - _centre);
        _forecaster.Learn(
            moved,
            weight: 1 / Math.Max(300, Step > 0 ? Math.Min(7 * Calendar.Day / Step, Math.Max(Count, 300)) : 2000)
        );
        score = Math.Abs(score) > 1 ? Tire(Excuse(score, sign, moved)) : score;
        double spread = SizesInSpread * _bounds[(int)View.Residual].Size * noise;
        Reading reading = new(value, _origin + expected, spread, score, Math.Abs(score) > 1 ? sign : Sign.None)
        {
            Roughness = Roughness,
        };
        reading = WithFlatRun(reading, moved);
        reading = isNewSlot && reading.Sign == Sign.None ? WithMissedPeak(reading) : reading;
        LearnCentre(moved);
        if (Count % Block == 0)
        {
            EndBlock();
        }

        return reading;
    }

    /// <summary>An event that is over lingers in the smoothed views, where it could be told again.</summary>
    public void ForgetEvent() => _views.AsSpan((int)View.FewResiduals..(int)View.Level).Clear();

    /// <summary>Takes the level that the series has moved to as its normal one.</summary>
    public void AcceptLevel(double change)
    {
        _centre += change;
        _views[(int)View.Level] = 0;
        _views[(int)View.ManyResiduals] = 0;
        _settlingUntil = Count + (long)ValuesToSettleIn;
    }

    /// <summary>Takes as normal that the series varies so many times more than it did.</summary>
    public void AcceptVariability(double times)
    {
        foreach (Bounds bounds in _bounds.AsSpan(..(int)View.Variability))
        {
            bounds.Widen(times);
        }

        _distance *= times;
    }

    public void Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        _sampling.Read(reader);
        _forecaster.Read(reader);
        for (int view = 0; view < _views.Length; view++)
        {
            _bounds[view].Read(reader);
            _views[view] = reader.Real();
        }

        _origin = reader.Real();
        _centre = reader.Real();
        _distance = reader.Real(0);
        _previous = reader.Real();
        _roughness = reader.Real(0);
        _longestFlatRun = reader.Real(0);
        Count = reader.Count();
        _flatRun = reader.Count();
        _lastNews = reader.Count();
        _settlingUntil = reader.Count();
        _fatigue = reader.Real(0);
        _hasFractions = reader.Flag();
        _hasNegatives = reader.Flag();
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        _sampling.Write(writer);
        _forecaster.Write(writer);
        for (int view = 0; view < _views.Length; view++)
        {
            _bounds[view].Write(writer);
            writer.Real(_views[view]);
        }

        Array.ForEach([_origin, _centre, _distance, _previous, _roughness, _longestFlatRun], writer.Real);
        writer.Integers([Count, _flatRun, _lastNews, _settlingUntil]);
        writer.Real(_fatigue);
        writer.Flag(_hasFractions);
        writer.Flag(_hasNegatives);
    }

    /// <summary>True if the value is the first in its slot of the calendar.</summary>
    private bool Advance(double time, double moved)
    {
        _sampling.Advance(time);
        if (_sampling.FollowsGap)
        {
            _forecaster.Resume(moved);
            _views.AsSpan(..(int)View.Level).Clear();
        }

        if (_sampling.FollowsGap && _sampling.Elapsed > 7 * Calendar.Day)
        {
            AcceptLevel(moved - _centre);
        }

        if (_forecaster.Calendar is null && Step > 0)
        {
            _forecaster.Calendar = new(Step, _sampling.Time);
        }

        return _forecaster.Calendar?.MoveTo(_sampling.Time) == true;
    }

    /// <summary>Counts and loads vary more at their busy hours, about as the square root.</summary>
    private double NoiseAt(double expected)
    {
        bool scales = Rhythm != Rhythm.None && !_hasNegatives && Centre > 0;
        return scales ? Math.Sqrt((0.75 * Math.Max(_origin + expected, 0) / Centre) + 0.25) : 1;
    }

    /// <summary>Updates the views, and gives the one that is furthest out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Score, Sign Sign) Look(double residual, double fromCentre)
    {
        double weight = Math.Max(1.0 / Count, 1 / LongRun);
        double jump = residual - _views[(int)View.Residual];
        double usualRoughness = _bounds[(int)View.Jump].Size;
        _roughness +=
            Math.Max(1.0 / Count, 0.05)
            * (Math.Min(Math.Abs(jump), Count > WarmUp ? 6 * usualRoughness : Largest) - _roughness);
        _views[(int)View.Jump] = jump;
        _views[(int)View.Residual] = residual;
        _views[(int)View.FewResiduals] += WeightInFew * (residual - _views[(int)View.FewResiduals]);
        _views[(int)View.ManyResiduals] += WeightInMany * (residual - _views[(int)View.ManyResiduals]);
        _views[(int)View.Level] += WeightInLevel * (fromCentre - _views[(int)View.Level]);
        _views[(int)View.Variability] =
            usualRoughness > 0
                ? (_roughness - usualRoughness) / Math.Max(Math.Min(_roughness, usualRoughness), usualRoughness / 8)
                : 0;

        // A few more or fewer of something that is counted mean nothing, nor does a hair's change in a constant.
        double least = Math.Max(
            _hasFractions ? 0 : LeastCount,
            usualRoughness > 0 ? 1e-30 : Math.Max(Math.Abs(Centre) / 100, 1e-9)
        );
        ReadOnlySpan<double> shareOfLeast = [1, 1, 0.4, 0.12, 0.15];
        double worst = 0;
        View worstView = View.Jump;
        for (View view = 0; view <= View.Variability; view++)
        {
            double floor = view == View.Variability ? LeastChangeOfVariability : least * shareOfLeast[(int)view];

            // In plain noise the level has many chances to stray, and in a series that wanders it has few.
            floor = view == View.Level ? Math.Max(floor, LeastChangeOfLevel * _distance) : floor;
            double score = _bounds[(int)view].Add(_views[(int)view], floor, weight, isJudged: Count > WarmUp);
            if (Math.Abs(score) > Math.Abs(worst) && IsStillOut(view, score, fromCentre, least))
            {
                worst = score;
                worstView = view;
            }
        }

        return (worst, SignOf(worstView));
    }

    /// <summary>The way back to normal is no news, however steep it is.</summary>
    private bool IsStillOut(View view, double score, double fromCentre, double least) =>
        view switch
        {
            >= View.ManyResiduals when Count < _settlingUntil => false,

            // A series that comes and goes is calm half of the time.
            View.Variability when score < 0 && _bounds[(int)view].Size > MostChangeInSteadyNoise => false,
            View.Jump when Math.Abs(_views[(int)View.Residual]) < Math.Abs(_views[(int)view]) / 2 => false,
            View.Variability => Math.Max(_roughness, _bounds[(int)View.Jump].Size) > least / 2,
            View.Level => score * fromCentre > 0,
            _ => IsOut(View.Residual, score, times: view == View.ManyResiduals ? 1 : SizesInSpread)
                && (Rhythm != Rhythm.None || score * fromCentre > 0),
        };

    private bool IsOut(View view, double side, double times) =>
        Math.Sign(side) * _views[(int)view] > times * _bounds[(int)view].Size;

    private static Sign SignOf(View view) =>
        view switch
        {
            View.Variability => Sign.Variability,
            View.Level or View.ManyResiduals => Sign.Lasting,
            _ => Sign.Sudden,
        };

    private double Tire(double score)
    {
        bool isAnother = Count - _lastNews > ValuesBetweenEvents;
        double tired = score / (1 + (FatigueOfEach * (isAnother ? _fatigue : Math.Max(_fatigue - 1, 0))));
        _fatigue += isAnother && Math.Abs(tired) > 1 ? 1 : 0;
        _lastNews = Math.Abs(tired) > 1 ? Count : _lastNews;
        return tired;
    }

    /// <summary>Lowers the score of a peak that comes every day, and of the first weekend.</summary>
    private double Excuse(double score, Sign sign, double moved)
    {
        if (_forecaster.Calendar is not { } calendar)
        {
            return score;
        }

        double level = Math.Min(_centre, _forecaster.Level);

        // A daily forecast knows of the peak already, but the level does not.
        bool isUnforeseen = sign == Sign.Lasting || (sign == Sign.Sudden && Rhythm <= Rhythm.Other);
        if (score > 0 && isUnforeseen && calendar.HasBeenAsHigh(level + ((moved - level) / AsHighWithin)))
        {
            ForgetEvent();
            _views[(int)View.Level] = 0;
            return 0;
        }

        int weekday = (int)(_sampling.Time / Calendar.Day % 7);
        bool isNewSortOfDay = calendar.DaysSeen < 7 && (weekday >= 5 || (weekday == 0 && calendar.DaysSeen < 4));
        return isNewSortOfDay && Rhythm != Rhythm.None ? score / CautionAtFirstWeekend : score;
    }

    private Reading WithFlatRun(Reading reading, double moved)
    {
        const int ShortestFlat = 10;
        bool isSame = moved == _previous;
        _previous = moved;
        if (!isSame)
        {
            _longestFlatRun = Math.Max(_longestFlatRun, _flatRun);
            _flatRun = 0;
            return reading;
        }

        // A series that was flat for much of its life has only been still again.
        _flatRun++;
        double limit = ShortestFlat + (TimesLongestFlatRun * _longestFlatRun);
        if (_flatRun <= limit || Count - _flatRun < WarmUp + (2 * limit))
        {
            return reading;
        }

        // Once it has been told as flat, it is not told again for each turn of its rhythm that it misses.
        return _flatRun <= limit + 1
            ? reading with
            {
                Score = -1.5,
                Sign = Sign.Flat,
            }
            : reading with
            {
                Score = 0,
                Sign = Sign.None,
            };
    }

    private Reading WithMissedPeak(Reading reading)
    {
        double least = Math.Max(DistancesInPeak * _distance, _hasFractions ? 1e-9 : 2 * LeastCount);
        return _forecaster.Calendar!.MissedPeak(_centre, least) is { } peak
            ? reading with
            {
                Expected = _origin + peak,
                Score = -1.5,
                Sign = Sign.MissedPeak,
            }
            : reading;
    }

    private void LearnCentre(double moved)
    {
        double weight = Math.Max(1.0 / Count, 0.5 / LongRun);
        double reach = Count > 20 && _distance > 0 ? 4 * _distance : 4 * Largest;
        double offBy = Math.Clamp(moved - _centre, -reach, reach);
        _centre += weight * offBy;
        _distance += weight * (Math.Abs(offBy) - _distance);
    }

    private void EndBlock()
    {
        double halfLife = Step > 0 ? Math.Clamp(HalfLifeInDays * Calendar.Day / Step, 300, 100_000) : 30_000;
        double days = Step > 0 ? Count * Step / Calendar.Day : Count / 1440.0;
        _fatigue *= 1 - (Block / ValuesToRecover);
        Ageing ageing = new(
            Fading: 1 - (0.693 * Block / halfLife),
            Rank: (int)Math.Min(Bounds.Peaks - 1, 2 + Math.Min(Count / 500.0, 2 * days)),
            Caution: 1 + (CautionOfYouth / Count)
        );
        for (int view = 0; view < _bounds.Length; view++)
        {
            _bounds[view].EndBlock(s_strictness[view], ageing);
        }
    }
}
