using Ace.Records;

namespace Ace.Detection;

/// <summary>
/// Takes an input through one baseline in batches. Other threads work on each while this one reads the next. Points
/// that fit in <see cref="SearchRequest.KeptBytes"/> are kept, and then only the records to be shown are parsed again.
/// </summary>
internal sealed class BatchedInput(
    IRecordSource source,
    GroupBaseline baseline,
    Func<LogRecord, Observation> observe,
    SearchRequest request
)
{
    private readonly PointBatch[] _batches = [new(baseline), new(baseline)];
    private readonly List<KeptBatch> _kept = [];
    private readonly bool _keepsPoints =
        source.Count * KeptBlock.BytesPerPoint(baseline.Hasher.Width) <= request.KeptBytes;

    public void Learn(SchemaWarnings warnings)
    {
        if (_keepsPoints)
        {
            source.PrepareToSkim();
        }

        foreach (PointBatch batch in Overlap(ReadBatches(), LearnAndKeep))
        {
            ArraySegment<LogRecord> records = batch.Records;
            for (int position = 0; position < records.Count; position++)
            {
                if (batch.Faults[position] is { } fault)
                {
                    records[position].Parse();
                    request.OnFault(records[position], fault);
                }
                else
                {
                    warnings.NoteUnknown(baseline.Schema, records[position]);
                }
            }
        }
    }

    /// <summary>The verdicts on the learned records, without reasons.</summary>
    public IEnumerable<Judgement> Judge(TestOptions rule)
    {
        baseline.PrepareToMeasure();
        return _keepsPoints ? JudgeKeptPoints(rule) : JudgeRecords(rule);
    }

    private void LearnAndKeep(PointBatch batch)
    {
        batch.Learn();
        if (_keepsPoints)
        {
            _kept.Add(batch.Keep());
        }
    }

    private IEnumerable<Judgement> JudgeRecords(TestOptions rule)
    {
        double? threshold = baseline.ThresholdUnder(rule);
        foreach (PointBatch batch in Rate(ReadBatches(), rule))
        {
            for (int position = 0; position < batch.Count; position++)
            {
                if (!TryJudge(batch, position, rule, threshold, out Verdict verdict))
                {
                    continue;
                }

                LogRecord record = batch.Records[position];
                if (MayBeShown(verdict, rule))
                {
                    record.Parse();
                }

                yield return new(record, verdict);
            }
        }
    }

    private IEnumerable<Judgement> JudgeKeptPoints(TestOptions rule)
    {
        double? threshold = baseline.ThresholdUnder(rule);
        bool wantsRecord = false;
        using IEnumerator<LogRecord> records = source.Skim(() => wantsRecord).GetEnumerator();
        foreach (PointBatch batch in Rate(RestoreBatches(), rule))
        {
            for (int position = 0; position < batch.Count; position++)
            {
                bool isUsable = TryJudge(batch, position, rule, threshold, out Verdict verdict);
                wantsRecord = isUsable && MayBeShown(verdict, rule);
                if (records.MoveNext() && isUsable)
                {
                    yield return new(records.Current, verdict);
                }
            }
        }

        // A source finds out at its end that it has changed since it was learned.
        wantsRecord = false;
        while (records.MoveNext())
        {
            request.Cancellation.ThrowIfCancellationRequested();
        }
    }

    private IEnumerable<PointBatch> Rate(IEnumerable<PointBatch> batches, TestOptions rule)
    {
        foreach (PointBatch batch in Overlap(batches, batch => batch.Rate()))
        {
            yield return batch;
            if (!request.MayShowNormal(rule))
            {
                baseline.StopRankingNormal();
            }
        }
    }

    private bool TryJudge(PointBatch batch, int position, in TestOptions rule, double? threshold, out Verdict verdict)
    {
        if (batch.RawScores[position] is not { } score)
        {
            verdict = default;
            return false;
        }

        verdict = new(baseline.Judge(score, rule), score, explanation: null, threshold)
        {
            Moment = batch.Moments[position],
        };
        return true;
    }

    private bool MayBeShown(in Verdict verdict, in TestOptions rule) =>
        request.OnJudgement is not null || verdict.IsAnomaly || rule.ExplainIf?.Invoke(verdict.RawScore) != false;

    private IEnumerable<PointBatch> ReadBatches()
    {
        int capacity = _batches[0].Capacity;
        long taken = 0;
        foreach (ArraySegment<LogRecord> records in request.SharesParsing ? source.ReadUnparsed() : source.Read())
        {
            for (int first = 0; first < records.Count; first += capacity)
            {
                PointBatch batch = _batches[taken % _batches.Length];
                taken++;
                batch.Take(records.Slice(first, Math.Min(capacity, records.Count - first)), observe);
                yield return batch;
            }
        }
    }

    private IEnumerable<PointBatch> RestoreBatches()
    {
        for (int number = 0; number < _kept.Count; number++)
        {
            PointBatch batch = _batches[number % _batches.Length];
            batch.Take(_kept[number]);
            yield return batch;
        }
    }

    /// <summary>Gives each batch once its work is done.</summary>
    private IEnumerable<PointBatch> Overlap(IEnumerable<PointBatch> batches, Action<PointBatch> work)
    {
        // Where every verdict is heard, reasons are found on the way, and the baseline cannot do that during other work.
        bool worksAhead = request.OnJudgement is null;
        Task<PointBatch>? running = null;
        foreach (PointBatch batch in batches)
        {
            PointBatch? done = running?.GetAwaiter().GetResult();
            running = worksAhead ? Start(batch, work) : null;
            if (done is not null)
            {
                yield return done;
            }

            request.Cancellation.ThrowIfCancellationRequested();
            running ??= Start(batch, work);
        }

        if (running is not null)
        {
            yield return running.GetAwaiter().GetResult();
        }
    }

    private static Task<PointBatch> Start(PointBatch batch, Action<PointBatch> work) =>
        Task.Run(() =>
        {
            work(batch);
            return batch;
        });
}
