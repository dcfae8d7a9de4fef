using Ace.Records;

namespace Ace.Detection;

/// <summary>
/// Takes an input through one baseline in batches. Other threads work on each while this one reads the next.
/// </summary>
internal sealed class BatchedInput(
    IRecordSource source,
    GroupBaseline baseline,
    Func<LogRecord, Observation> observe,
    SearchRequest request
)
{
    public void Learn(SchemaWarnings warnings)
    {
        foreach (PointBatch batch in Overlap(batch => batch.Learn()))
        {
            ArraySegment<LogRecord> records = batch.Records;
            for (int position = 0; position < records.Count; position++)
            {
                if (batch.Faults[position] is { } fault)
                {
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
        double? threshold = baseline.ThresholdUnder(rule);
        foreach (PointBatch batch in Overlap(batch => batch.Rate()))
        {
            for (int position = 0; position < batch.Records.Count; position++)
            {
                if (batch.Faults[position] is null)
                {
                    RawScore score = batch.RawScores[position];
                    Verdict verdict = new(baseline.Judge(score, rule), score, explanation: null, threshold)
                    {
                        Moment = batch.Moments[position],
                    };
                    yield return new(batch.Records[position], verdict);
                }
            }
        }
    }

    /// <summary>Gives each batch once its work is done. No work runs while the caller has it.</summary>
    private IEnumerable<PointBatch> Overlap(Action<PointBatch> work)
    {
        PointBatch[] batches = [new(baseline), new(baseline)];
        int capacity = batches[0].Capacity;
        long taken = 0;
        Task<PointBatch>? running = null;
        foreach (ArraySegment<LogRecord> records in source.Read())
        {
            for (int first = 0; first < records.Count; first += capacity)
            {
                PointBatch batch = batches[taken % batches.Length];
                taken++;
                batch.Take(records.Slice(first, Math.Min(capacity, records.Count - first)), observe);
                if (running is not null)
                {
                    yield return running.GetAwaiter().GetResult();
                }

                request.Cancellation.ThrowIfCancellationRequested();
                running = Task.Run(() =>
                {
                    work(batch);
                    return batch;
                });
            }
        }

        if (running is not null)
        {
            yield return running.GetAwaiter().GetResult();
        }
    }
}
