using Ace.Records;

namespace Ace.Detection;

/// <summary>Takes the stream of verdicts on an input, and keeps the worst. It holds no other records.</summary>
internal sealed class AnomalySearch(DetectorOptions options, SearchRequest request)
{
    /// <summary>The records that the last run gave a verdict on.</summary>
    public long Judged { get; private set; }

    /// <summary>Those that came while the detector was still warming up.</summary>
    public long TooEarly { get; private set; }

    /// <summary>Learns the whole input, and judges each record against all the others in its group.</summary>
    /// <param name="source">The input.</param>
    /// <param name="space">Another detector's fields and hashes, or null to take them from the input.</param>
    /// <exception cref="RecordException">No field can be used.</exception>
    public IEnumerable<Judgement> Run(IRecordSource source, FeatureSpace? space = null) =>
        WorstOf(new WholeInputJudge(source, options, request, space));

    /// <summary>Judges each record against those before it, and then learns it.</summary>
    public IEnumerable<Judgement> Run(IEnumerable<LogRecord> records, Detector detector) =>
        WorstOf(new RunningJudge(records, detector, request));

    /// <summary>Worst first; equal ones by their evidence, and then in input order.</summary>
    private IEnumerable<Judgement> WorstOf(IJudge judge)
    {
        Shortlist shortlist = new(request.Top, request.Rule);
        foreach (Judgement judgement in judge.Judge(request.Rule with { ExplainIf = shortlist.MayWant }))
        {
            Judged += judgement.Verdict.Status == AnomalyStatus.WarmingUp ? 0 : 1;
            TooEarly += judgement.Verdict.Status == AnomalyStatus.WarmingUp ? 1 : 0;
            request.OnJudgement?.Invoke(
                judgement.Verdict.Status != AnomalyStatus.Normal ? judge.Explain(judgement, request.Rule) : judgement
            );
            if (judgement.Verdict.Status != AnomalyStatus.WarmingUp || judge.RanksWhileWarmingUp)
            {
                shortlist.Offer(judgement);
            }
        }

        Judged += judge.Unshown;
        return Explained(shortlist.TakeWorstFirst(), judge);
    }

    private IEnumerable<Judgement> Explained(Judgement[] judgements, IJudge judge)
    {
        foreach (Judgement judgement in judgements)
        {
            yield return judge.Explain(judgement, request.Rule);
        }
    }
}
