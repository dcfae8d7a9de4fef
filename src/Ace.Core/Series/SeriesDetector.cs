using System.Runtime.CompilerServices;

namespace Ace.Series;

/// <summary>
/// Judges each value of one series against those before it, in constant time and under 64 KiB. It forecasts the value,
/// and looks at what is left over in several views, from a single jump to a slow drift. Each view learns its own bounds.
/// It cannot know a rhythm before it has seen it once.
/// </summary>
/// <param name="weeks">How many it remembers.</param>
internal sealed partial class SeriesDetector(int weeks = Calendar.Weeks)
{
    /// <summary>No value before this many is judged.</summary>
    public const int WarmUp = 48;

    private const int Block = 16;
    private const int ValuesToTrend = 400;
    private const int ValuesToTrustExtremes = 400;
    private const double ScoreOfUnprecedented = 1.05;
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
    private const double DistancesBeyondNoise = 6;
    private const double AsHighWithin = 1.3;
    private const double CautionAtFirstWeekend = 2;
    private const double CautionOfYouth = 30;
    private const double ValuesToSettleIn = 60;
    private const double FatigueOfEach = 0.15;
    private const double ValuesBetweenEvents = 8;
    private const double ValuesToRecover = 350;
    private const double HalfLifeInDays = 78;

    private readonly int _weeks = weeks;
    private readonly Sampling _sampling = new();
    private readonly Extremes _extremes = new();
    private readonly Forecaster _forecaster = new(
        remembered: weeks == Calendar.Weeks ? PeriodSearch.History : PeriodSearch.History / 4
    );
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

    // A new level that goes on moving the same way is a trend, which has been told already.
    private long _trendUntil;
    private bool _trendsUp;
    private bool _isSpliced;
    private long _flatRun;
    private double _longestFlatRun;
    private bool _hasFractions;
    private bool _hasNegatives;

    public long Count { get; private set; }

    public Rhythm Rhythm => _forecaster.Rhythm;

    /// <summary>The usual seconds between values, or 0.</summary>
    public double Step => _sampling.Step;

    /// <summary>What it is at over the long run.</summary>
    public double Centre => _origin + _centre;

    public bool HasNegatives => _hasNegatives;

    public bool HasFractions => _hasFractions;

    /// <summary>A value is nearer to the one before it than to the centre, as in a series and not in a bag of records.</summary>
    public bool IsSmooth => _bounds[(int)View.Residual].Size < 0.8 * _distance;

    /// <summary>Three replicas that become none, or an "up" that becomes 0, are no count that varies by chance.</summary>
    private double LeastOfWholeNumbers =>
        _distance < Math.Abs(Centre) / 20 ? Math.Min(LeastCount, Math.Abs(Centre) / 2) : LeastCount;

    /// <summary>A few more or fewer of something that is counted mean nothing, nor does a hair's change in a constant.</summary>
    private double LeastNews =>
        Math.Max(
            _hasFractions ? Math.Abs(Centre) / 1e6 : LeastOfWholeNumbers,
            _bounds[(int)View.Jump].Size > 0 ? 1e-30 : Math.Max(Math.Abs(Centre) / 100, 1e-9)
        );

    private double Roughness => _roughness / Math.Max(_bounds[(int)View.Jump].Size, LeastNews / 4);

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
        expected = _hasNegatives ? expected : Math.Max(expected, -_origin);
        double noise = NoiseAt(expected) * _forecaster.Blindness;
        _settlingUntil = _forecaster.Blindness > 1 ? Count + (long)ValuesToSettleIn : _settlingUntil;
        Count++;

        (double score, Sign sign) = Look((moved - expected) / noise, moved - _centre);
        _forecaster.Learn(
            moved,
            weight: 1 / Math.Max(300, Step > 0 ? Math.Min(7 * Calendar.Day / Step, Math.Max(Count, 300)) : 2000)
        );

        if (Math.Abs(score) <= 1 && IsUnprecedented(moved, moved - expected, noise))
        {
            score = Math.CopySign(ScoreOfUnprecedented, moved - expected);
            sign = Sign.Sudden;
        }

        _extremes.Add(moved);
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
        _trendUntil = Count + ValuesToTrend;
        _trendsUp = change > 0;
    }

    /// <summary>Takes every value so far to have been higher by this much.</summary>
    public void Raise(double change) => _origin += Math.Clamp(change, -Largest, Largest);

    /// <inheritdoc cref="Forecaster.Rewind"/>
    public void Rewind(Rhythm rhythm, double drift) => _forecaster.Rewind(rhythm, drift);

    /// <summary>Takes as normal that the series varies as much as it lately has, if that is much more than it did.</summary>
    public void AcceptVariability()
    {
        // In plain noise, each view's mean size is this share of the jumps'.
        ReadOnlySpan<double> shares = [1, 0.71, 0.3, 0.11, 0.15];
        if (_roughness <= 1.5 * _bounds[(int)View.Jump].Size)
        {
            return;
        }

        for (int view = 0; view < shares.Length; view++)
        {
            _bounds[view].WidenTo(shares[view] * _roughness, s_strictness[view]);
        }

        _distance = Math.Max(_distance, shares[(int)View.Residual] * _roughness);
    }

    /// <summary>The next value follows on from the last, whatever its time: today's first after a baseline.</summary>
    public void Splice() => _isSpliced = true;

    /// <summary>True if the value is the first in its slot of the calendar.</summary>
    private bool Advance(double time, double moved)
    {
        _sampling.Advance(time);
        bool followsGap = _sampling.FollowsGap && !_isSpliced;
        _isSpliced &= _sampling.Elapsed == 0;
        if (followsGap)
        {
            _forecaster.Resume(moved);
            _views.AsSpan(..(int)View.Level).Clear();
        }

        if (followsGap && _sampling.Elapsed > 7 * Calendar.Day)
        {
            AcceptLevel(moved - _centre);
            _trendUntil = 0;
        }

        _forecaster.Calendar = Step > 0 ? _forecaster.Calendar ?? new(Step, _sampling.Time, _weeks) : null;

        return _forecaster.Calendar?.MoveTo(_sampling.Time) == true;
    }

    /// <summary>Counts and loads vary more at their busy hours, about as the square root.</summary>
    private double NoiseAt(double expected)
    {
        bool scales = Rhythm != Rhythm.None && !_hasNegatives && Centre > 0;
        return scales ? Math.Sqrt((0.75 * Math.Max(_origin + expected, 0) / Centre) + 0.25) : 1;
    }

    /// <summary>The views may be used to swings of this size, and yet the series has never been here.</summary>
    private bool IsUnprecedented(double moved, double residual, double noise) =>
        Count > ValuesToTrustExtremes
        && _extremes.ArePassedBy(moved)
        && (IsSmooth || Math.Abs(moved - _centre) > DistancesBeyondNoise * _distance)
        && Math.Abs(residual) > Math.Max(LeastNews, SizesInSpread * _bounds[(int)View.Residual].Size * noise);

    private double Tire(double score)
    {
        bool isAnother = Count - _lastNews > ValuesBetweenEvents;
        double tired = score / (1 + (FatigueOfEach * (isAnother ? _fatigue : Math.Max(_fatigue - 1, 0))));
        _fatigue += isAnother && Math.Abs(tired) > 1 ? 1 : 0;
        _lastNews = Math.Abs(tired) > 1 ? Count : _lastNews;
        return tired;
    }

    /// <summary>Lowers the score of a trend that goes on, of a peak that comes every day, and of the first weekend.</summary>
    private double Excuse(double score, Sign sign, double moved)
    {
        if (sign == Sign.Lasting && Count < _trendUntil && _trendsUp == score > 0)
        {
            AcceptLevel(_views[(int)View.Level]);
            return 0;
        }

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
}
