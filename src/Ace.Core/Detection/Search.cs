using Ace.Records;

namespace Ace.Detection;

/// <summary>A record that a search returns.</summary>
internal sealed record Match(LogRecord Record, Verdict Verdict);

/// <summary>What a search returns, and whom it tells of trouble on the way.</summary>
internal sealed record SearchRequest(TestOptions Rule = default)
{
    /// <summary>Return this many of the worst records, anomalies or not. Null returns all anomalies.</summary>
    public int? Top { get; init; }

    /// <summary>Hears of every usable record as it is judged. The record is valid only during the call.</summary>
    public Action<LogRecord, Verdict>? OnVerdict { get; init; }

    public Action<LogRecord, RecordException> OnFault { get; init; } = (_, fault) => throw fault;

    public Action<string> OnWarning { get; init; } = _ => { };

    /// <summary>Hears which fields were chosen.</summary>
    public Action<IReadOnlyList<Field>> OnFields { get; init; } = _ => { };

    public CancellationToken Cancellation { get; init; }
}

/// <summary>The ways to search an input. Each gives its matches worst first, and holds no other records.</summary>
internal static class Search
{
    /// <summary>Learns the whole input, and judges each record against all the others in its group.</summary>
    /// <exception cref="RecordException">No field can be used.</exception>
    public static IEnumerable<Match> Whole(IRecordSource source, DetectorOptions options, SearchRequest request, Frame? frame = null) =>
        options.IsPlain && frame is null ? new AnomalySearch(options, request).Run(source) : new Context.ContextSearch(options, request).Run(source, frame);

    /// <summary>Judges each record against those before it, and then learns it: for a detector that forgets, or that outlives the search.</summary>
    public static IEnumerable<Match> InOrder(IEnumerable<LogRecord> records, Detector detector, SearchRequest request)
    {
        Shortlist<Match> shortlist = new(request.Top, request.Rule);
        LogRecord current = null!;
        TestOptions rule = request.Rule with { Learn = true, ExplainIf = rating => shortlist.Wants(current, rating, isAnomaly: false) };
        long tested = 0, judged = 0;
        foreach (LogRecord record in records)
        {
            request.Cancellation.ThrowIfCancellationRequested();
            try
            {
                Verdict verdict = detector.Test(current = record, rule);
                request.OnVerdict?.Invoke(record, verdict);
                (tested, judged) = (tested + 1, judged + (shortlist.Offer(record, verdict) ? 1 : 0));
            }
            catch (RecordException fault)
            {
                request.OnFault(record, fault);
            }
        }

        request.OnFields(detector.Fields);
        Array.ForEach([.. detector.TakeWarnings(), .. tested > 0 && judged == 0 ? [$"Nothing was judged: {Model.ReadyAt} records must be learned first{(detector.Options.IsGrouped ? " in each group" : "")}."] : (string[])[]], request.OnWarning);
        return shortlist.WorstFirst;
    }

    /// <summary>Keeps the record if it is among the worst, and says whether it was judged at all.</summary>
    public static bool Offer(this Shortlist<Match> shortlist, LogRecord record, in Verdict verdict)
    {
        Rating rating = new(verdict.Score, 0, verdict.Estimate);
        if (verdict.Status != AnomalyStatus.WarmingUp && shortlist.Wants(record, rating, verdict.IsAnomaly))
        {
            shortlist.Add(new(record.Copy(), verdict), record, rating, verdict.IsAnomaly);
        }

        return verdict.Status != AnomalyStatus.WarmingUp;
    }
}
