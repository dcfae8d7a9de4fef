using System.Runtime.CompilerServices;
using Ace.Simd;

namespace Ace.Detection;

// From a record to its score, its status and its reason.
internal sealed partial class GroupBaseline
{
    public Verdict Test(in Observation seen, in TestOptions options, int ownCount = 0)
    {
        bool hasPoint = PlaceProbe(seen);
        PrepareToMeasure();
        if (hasPoint)
        {
            Measure(_probe, ownCount);
        }
        else
        {
            _probe.Evidence[0] = 0;
            _probe.JointShares[0] = 1;
            Counts.Measure(_probe, ownCount);
        }

        RawScore score = Rate(_probe, 0);
        AnomalyStatus status = Judge(score, options);
        if (status == AnomalyStatus.WarmingUp)
        {
            Explanation why = Counts.IsNoisy ? CountExplainer.NoThresholds : Explainer.WarmingUp(Counts.Total);
            return new(status, score with { Surprise = 0 }, why);
        }

        Subject subject = new(seen.Record, _probe, ownCount, score.Surprise, status == AnomalyStatus.Anomaly);
        Explanation? explanation = null;
        if (subject.IsAnomaly || options.Explain || options.ExplainIf?.Invoke(score) == true)
        {
            Explainer explainer = hasPoint ? _explainer : new CountExplainer(Schema, Counts);
            explanation = explainer.Explain(subject);
        }

        return new(status, score, explanation, ThresholdUnder(options));
    }

    public double? ThresholdUnder(in TestOptions options) =>
        (options.Alpha ?? options.Sigma) is null ? _calibration.ScoreAt(_alarmSurprise) : null;

    /// <summary>After this, and until the baseline changes, <see cref="Measure"/> may run on many threads.</summary>
    public void PrepareToMeasure()
    {
        Flush();
        _calibration.EnsureFitted();
    }

    /// <summary>
    /// Fills a hashed block's figures. <paramref name="ownCount"/> is 1 for points that were learned.
    /// </summary>
    public void Measure(PointBlock block, int ownCount)
    {
        Counts.Measure(block, ownCount);
        LearnedCounts.Evidence?.Measure(block, Counts.Total, ownCount);
        _loneLines?.Measure(block);
        _secondLook?.Measure(block);
    }

    /// <inheritdoc cref="Explainer.Remarks"/>
    public IEnumerable<string> Remarks() => _explainer.Remarks();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RawScore Rate(PointBlock block, int point)
    {
        RawScore score = _calibration.Rate(block, point, Counts.Total);
        double surprise = _secondLook?.Revise(score.Surprise, block, point, Counts.Total) ?? score.Surprise;
        if (surprise != score.Surprise)
        {
            score = new(_calibration.ScoreAt(surprise)!.Value, surprise, score.Estimate);
        }

        double evidence = block.Evidence[point];
        double chanceOfStrangest = evidence > 0 ? double.Exp2(-evidence) : 1;
        return score with { JointChance = chanceOfStrangest * block.JointShares[point] };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public AnomalyStatus Judge(in RawScore score, in TestOptions options)
    {
        bool lacksThresholds =
            Counts.IsNoisy && options.Alpha is null && _calibration.Sample.Count < Milestones.ReadyAt;
        if (Counts.Total < Milestones.ReadyAt || lacksThresholds)
        {
            return AnomalyStatus.WarmingUp;
        }

        return IsAnomaly(score, options) ? AnomalyStatus.Anomaly : AnomalyStatus.Normal;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsAnomaly(in RawScore score, in TestOptions options)
    {
        if (options.Alpha is { } alpha)
        {
            return score.Estimate <= Counts.Mean - alpha;
        }

        if (options.Sigma is { } sigma)
        {
            // Where every estimate equals the mean, the deviation is 0 and the rule would accuse them all.
            return score.Estimate < Counts.Mean
                && score.Estimate <= Counts.Mean - (sigma * _calibration.RelativeDeviation * Counts.Total);
        }

        return score.Surprise >= _alarmSurprise;
    }

    private Explainer NewExplainer() =>
        Hasher switch
        {
            GridHasher grid => new GridExplainer(
                Schema,
                grid,
                Counts,
                LearnedCounts.Evidence!,
                _calibration.Sample,
                _space.Vocabulary
            ),
            MinHasher words => new WordExplainer(Schema, words, Counts, _space.Vocabulary),
            SrpHasher => new DirectionExplainer(Schema, _calibration.Sample),
            _ => new CountExplainer(Schema, Counts),
        };

    /// <summary>Fills the probe's buckets, and says whether it has this baseline's kind of point too.</summary>
    private bool PlaceProbe(in Observation seen)
    {
        Flush();
        _probe.Count = 0;
        if (!seen.Record.Layout.IsSignature)
        {
            if (Place(seen, _probe) is { } fault)
            {
                throw fault;
            }

            Hasher.Hash(_probe, Kernels.Best);
            return true;
        }

        float[] buckets = Signature.Parse(seen.Record, _space);
        _probe.Append(LearnedCounts.IsHashOnly ? buckets : new float[Hasher.Width]);
        for (int table = 0; table < buckets.Length; table++)
        {
            _probe.Table(table)[0] = (int)buckets[table];
        }

        return LearnedCounts.IsHashOnly;
    }
}
