using System.Runtime.CompilerServices;

namespace Ace.Series;

// The six views of what the forecast leaves over, and their bounds.
internal sealed partial class SeriesDetector
{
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

    private enum View
    {
        /// <summary>The change in the residual from one value to the next.</summary>
        Jump,

        /// <summary>The value less its forecast.</summary>
        Residual,
        FewResiduals,
        ManyResiduals,

        /// <summary>The recent values less the long-run level. The forecast follows a slow drift, and this does not.</summary>
        Level,

        /// <summary>The recent jumps beside the usual ones: 1 for twice as large, and -1 for half.</summary>
        Variability,
    }

    /// <summary>Updates the views, and gives the one that is furthest out, or a score of 0 if none is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Score, Sign Sign) Look(double residual, double fromCentre)
    {
        double weight = Math.Max(1.0 / Count, 1 / LongRun);
        double jump = residual - _views[(int)View.Residual];
        double usualRoughness = _bounds[(int)View.Jump].Size;
        double least = LeastNews;
        _roughness +=
            Math.Max(1.0 / Count, 0.05)
            * (Math.Min(Math.Abs(jump), Count > WarmUp ? (6 * usualRoughness) + least : Largest) - _roughness);
        EndLingering(residual, fromCentre);
        _views[(int)View.Jump] = jump;
        _views[(int)View.Residual] = residual;
        _views[(int)View.FewResiduals] += WeightInFew * (residual - _views[(int)View.FewResiduals]);
        _views[(int)View.ManyResiduals] += WeightInMany * (residual - _views[(int)View.ManyResiduals]);
        _views[(int)View.Level] += WeightInLevel * (fromCentre - _views[(int)View.Level]);
        _views[(int)View.Variability] =
            usualRoughness > 0
                ? (_roughness - usualRoughness) / Math.Max(Math.Min(_roughness, usualRoughness), usualRoughness / 8)
                : 0;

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

    /// <summary>When the series is back from far out, the smoothed views would otherwise go on telling of it.</summary>
    private void EndLingering(double residual, double fromCentre)
    {
        double level = Math.Abs(_views[(int)View.Level]);
        if (level > 3 * _distance && Math.Abs(fromCentre) < level / 4)
        {
            _views[(int)View.Level] = 0;
        }

        double many = Math.Abs(_views[(int)View.ManyResiduals]);
        if (many > 5 * _bounds[(int)View.Residual].Size && Math.Abs(residual) < many / 4)
        {
            ForgetEvent();
        }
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

    private void EndBlock()
    {
        double halfLife = Step > 0 ? Math.Clamp(HalfLifeInDays * Calendar.Day / Step, 300, 100_000) : 30_000;
        double days = Step > 0 ? Count * Step / Calendar.Day : Count / 1440.0;
        _extremes.EndBlock();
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
