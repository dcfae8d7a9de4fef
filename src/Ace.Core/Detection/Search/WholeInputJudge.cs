using Ace.Common;
using Ace.Records;

namespace Ace.Detection;

/// <summary>Learns a whole input, and then judges each record against all the others in its group.</summary>
internal sealed class WholeInputJudge : IJudge
{
    private readonly SchemaWarnings _warnings = new();
    private readonly IRecordSource _source;
    private readonly DetectorOptions _options;
    private readonly SearchRequest _request;
    private readonly FeatureSpace? _borrowedSpace;
    private readonly ObservedInput _input;
    private BaselineSet? _baselines;
    private BatchedInput? _batched;

    /// <param name="source">The input.</param>
    /// <param name="options">The detector's settings.</param>
    /// <param name="request">Hears of faults and warnings.</param>
    /// <param name="borrowedSpace">Another detector's fields and hashes, or null to take them from the input.</param>
    public WholeInputJudge(
        IRecordSource source,
        DetectorOptions options,
        SearchRequest request,
        FeatureSpace? borrowedSpace = null
    )
    {
        _source = source;
        _options = options;
        _request = request;
        _borrowedSpace = borrowedSpace;
        _input = new(source, options, request, _warnings);
    }

    public bool RanksWhileWarmingUp => HasOneOwnBaseline;

    public long Unshown => _batched?.Unshown ?? 0;

    private bool HasOneOwnBaseline => _options.IsPlain && _borrowedSpace is null;

    /// <summary>Where no record depends on another, they go in batches on all cores.</summary>
    private GroupBaseline? BatchedBaseline =>
        HasOneOwnBaseline && _baselines?.Increases is null ? _baselines?.Ungrouped : null;

    /// <exception cref="RecordException">No field can be used.</exception>
    public IEnumerable<Judgement> Judge(TestOptions rule)
    {
        if (HasOneOwnBaseline)
        {
            _source.PrepareForCursors();
        }

        if ((_borrowedSpace ?? _input.FitSpace()) is not { } space)
        {
            GiveWarnings();
            return [];
        }

        if (_borrowedSpace is not null)
        {
            _request.OnFields(space.Schema.Fields);
        }

        _baselines = BaselineSet.Empty(space);
        _batched = BatchedBaseline is { } baseline ? new(_source, baseline, _input.Observer, _request) : null;
        Learn(_baselines, _batched, _request.MayShowNormal(rule));
        return _batched?.Judge(rule) ?? JudgeOneByOne(_baselines, rule);
    }

    public Judgement Explain(in Judgement judgement, TestOptions rule)
    {
        if (judgement.Verdict.Explanation is not null || BatchedBaseline is null)
        {
            return judgement;
        }

        return judgement with
        {
            Verdict = _baselines!.Test(_input.Observer(judgement.Record), rule with { Explain = true }, ownCount: 1),
        };
    }

    private void Learn(BaselineSet baselines, BatchedInput? batched, bool ranksNormal)
    {
        if (batched is not null)
        {
            batched.Learn(_warnings);
        }
        else
        {
            foreach (LogRecord learned in _input.Select(LearnOne, _request.OnFault))
            {
                _warnings.NoteUnknown(learned.Layout.IsSignature ? null : baselines.Space.Schema, learned);
            }
        }

        baselines.Increases?.Restart();
        baselines.Calibrate();
        if (HasOneOwnBaseline)
        {
            baselines.Ungrouped!.Review(ranksNormal);
            _warnings.Add(RemarksOn(baselines.Ungrouped));
            GiveWarnings();
        }

        LogRecord LearnOne(Observation seen)
        {
            if (baselines.Learn(seen) is { } fault)
            {
                throw fault;
            }

            return seen.Record;
        }
    }

    private IEnumerable<string> RemarksOn(GroupBaseline baseline)
    {
        if (baseline.PointCount < Milestones.ReadyAt)
        {
            return
            [
                $"Too few records to call any an anomaly: {baseline.PointCount}, and {Milestones.ReadyAt} are needed.",
            ];
        }

        return _request.Top is null or 0 ? baseline.Remarks() : [];
    }

    private IEnumerable<Judgement> JudgeOneByOne(BaselineSet baselines, TestOptions rule)
    {
        long unjudged = 0;
        foreach (Judgement judgement in _input.Select(Test, onFault: (_, _) => { }))
        {
            unjudged += judgement.Verdict.Status == AnomalyStatus.WarmingUp ? 1 : 0;
            yield return judgement;
        }

        if (unjudged > 0 && !HasOneOwnBaseline)
        {
            string where = _options.IsGrouped ? " in a group" : "";
            _warnings.Add([$"{Wording.RecordsWere(unjudged)} not judged: {Milestones.ReadyAt} are needed{where}."]);
        }

        if (baselines is GroupedBaselines { Evicted: > 0 } groups)
        {
            string fate = "and their records went unjudged or were judged against too few";
            _warnings.Add([
                $"There are more groups than -MaxGroups allows. {Wording.Count(groups.Evicted)} were evicted, {fate}.",
            ]);
        }

        GiveWarnings();

        Judgement Test(Observation seen) =>
            new(seen.Source, _input.Label(baselines.Test(seen, rule, ownCount: 1), seen.Source));
    }

    private void GiveWarnings() => Array.ForEach(_warnings.Take(), _request.OnWarning);
}
