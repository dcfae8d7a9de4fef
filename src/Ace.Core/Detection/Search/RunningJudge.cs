using Ace.Records;

namespace Ace.Detection;

/// <summary>
/// Judges each record against those before it, and then learns it: for a detector that forgets, or that outlives the
/// search.
/// </summary>
internal sealed class RunningJudge(IEnumerable<LogRecord> records, Detector detector, SearchRequest request) : IJudge
{
    public bool RanksWhileWarmingUp => false;

    public long Unshown => 0;

    public IEnumerable<Judgement> Judge(TestOptions rule)
    {
        rule = rule with { Learn = true };
        bool hasTested = false;
        bool hasJudged = false;
        foreach (LogRecord record in records)
        {
            request.Cancellation.ThrowIfCancellationRequested();
            if (TryTest(record, rule) is { } verdict)
            {
                hasTested = true;
                hasJudged |= verdict.Status != AnomalyStatus.WarmingUp;
                yield return new(record, verdict);
            }
        }

        request.OnFields(detector.Fields);
        foreach (string warning in detector.TakeWarnings())
        {
            request.OnWarning(warning);
        }

        if (hasTested && !hasJudged)
        {
            string where = detector.Options.IsGrouped ? " in each group" : "";
            request.OnWarning($"Nothing was judged: {Milestones.ReadyAt} records must be learned first{where}.");
        }
    }

    /// <summary>The detector has moved on, so a reason is given with the verdict or never.</summary>
    public Judgement Explain(in Judgement judgement, TestOptions rule) => judgement;

    private Verdict? TryTest(LogRecord record, in TestOptions rule)
    {
        try
        {
            return detector.Test(record, rule);
        }
        catch (RecordException fault)
        {
            request.OnFault(record, fault);
            return null;
        }
    }
}
