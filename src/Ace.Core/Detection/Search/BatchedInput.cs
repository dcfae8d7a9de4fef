using System.Runtime.CompilerServices;
using Ace.Records;

namespace Ace.Detection;

/// <summary>
/// Takes an input through one baseline in batches. Threads share the reading if they can, and otherwise work on each
/// batch while this one reads the next. Points that fit in <see cref="SearchRequest.KeptBytes"/> are kept, and then only
/// the records to be shown are parsed again.
/// </summary>
internal sealed class BatchedInput(
    IRecordSource source,
    GroupBaseline baseline,
    Func<LogRecord, Observation> observe,
    SearchRequest request
)
{
    private readonly BatchRunner _runner = new(baseline, request, source.Count);
    private readonly List<KeptBatch> _kept = [];

    // What is left of the budget once the points are kept. Negative if they do not fit.
    private readonly long _spareBytes =
        request.KeptBytes - (source.Count * KeptBlock.BytesPerPoint(baseline.Hasher.Width));

    private SharedReading? _shared;
    private double? _threshold;

    /// <summary>The usable records that got no judgement, because they could not have been shown.</summary>
    public long Unshown { get; private set; }

    private bool KeepsPoints => _spareBytes >= 0;

    private bool KeepsBuckets => baseline.Hasher.AreBucketsWorthKeeping(source.Count, _spareBytes);

    public void Learn(SchemaWarnings warnings)
    {
        int capacity = _runner.Capacity;
        if (request.Readers > 0 && source.Count > capacity && source.CanShareReading)
        {
            _shared = new(source, baseline, observe, longestStretch: capacity);
            LearnStretches(_shared, warnings);
            return;
        }

        foreach (PointBatch batch in _runner.Overlap(ReadBatches(), LearnAndKeep))
        {
            for (int position = 0; position < batch.Count; position++)
            {
                Tell(batch.Records[position], batch.Faults[position], warnings);
            }
        }
    }

    /// <summary>The verdicts on the learned records, without reasons.</summary>
    public IEnumerable<Judgement> Judge(TestOptions rule)
    {
        baseline.PrepareToMeasure();
        _threshold = baseline.ThresholdUnder(rule);
        if (KeepsPoints)
        {
            return JudgePoints(_runner.RateAll(_kept), rule);
        }

        return _shared is null ? JudgeRecords(rule) : JudgePoints(_runner.RateOneByOne(ReadPointsAgain(_shared)), rule);
    }

    private void LearnStretches(SharedReading shared, SchemaWarnings warnings)
    {
        using IRecordCursor cursor = source.OpenCursor();
        foreach (SharedReading.Stretch stretch in shared.Learn(request.Readers, KeepsPoints, KeepsBuckets))
        {
            request.Cancellation.ThrowIfCancellationRequested();
            stretch.Report();
            foreach ((long index, RecordException? fault) in stretch.Remarks.All)
            {
                Tell(cursor.ReadAt(index), fault, warnings);
            }

            if (KeepsPoints)
            {
                _kept.Add(stretch.Points);
            }
        }
    }

    private IEnumerable<KeptBatch> ReadPointsAgain(SharedReading shared)
    {
        foreach (SharedReading.Stretch stretch in shared.ReadAgain(request.Readers))
        {
            stretch.Report();
            yield return stretch.Points;
        }
    }

    private void Tell(LogRecord record, RecordException? fault, SchemaWarnings warnings)
    {
        if (fault is null)
        {
            warnings.NoteUnknown(baseline.Schema, record);
        }
        else
        {
            request.OnFault(record, fault);
        }
    }

    private void LearnAndKeep(PointBatch batch)
    {
        batch.Learn();
        if (KeepsPoints)
        {
            _kept.Add(batch.Keep(KeepsBuckets));
        }
    }

    private IEnumerable<Judgement> JudgeRecords(TestOptions rule)
    {
        foreach (PointBatch batch in Narrowing(_runner.RateOneByOne(ReadBatches()), rule))
        {
            foreach (int position in PositionsToShow(batch, rule))
            {
                yield return JudgementOn(batch.Records[position], batch.RawScores[position]!.Value, rule);
            }
        }
    }

    private IEnumerable<Judgement> JudgePoints(IEnumerable<PointBatch> rated, TestOptions rule)
    {
        using IRecordCursor cursor = source.OpenCursor();
        long first = 0;
        foreach (PointBatch batch in Narrowing(rated, rule))
        {
            foreach (int position in PositionsToShow(batch, rule))
            {
                yield return JudgementOn(cursor.ReadAt(first + position), batch.RawScores[position]!.Value, rule);
            }

            Action report = cursor.TakeReport();
            report();
            first += batch.Count;
        }

        cursor.Finish();
    }

    /// <summary>Each is looked for only when the one before has been taken, which may raise the bar.</summary>
    private IEnumerable<int> PositionsToShow(PointBatch batch, TestOptions rule)
    {
        int position = PassUnshown(batch, 0, rule);
        while (position < batch.Count)
        {
            yield return position;
            position = PassUnshown(batch, position + 1, rule);
        }
    }

    /// <summary>Counts the records from a position on that cannot be shown, and gives the position after them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int PassUnshown(PointBatch batch, int position, in TestOptions rule)
    {
        RawScore?[] scores = batch.RawScores;
        for (; position < batch.Count; position++)
        {
            if (scores[position] is not { } score)
            {
                continue;
            }

            bool isNormal = baseline.Judge(score, rule) == AnomalyStatus.Normal;
            if (request.OnJudgement is not null || !isNormal || rule.ExplainIf?.Invoke(score) != false)
            {
                break;
            }

            Unshown++;
        }

        return position;
    }

    private Judgement JudgementOn(LogRecord record, in RawScore score, in TestOptions rule)
    {
        Verdict verdict = new(baseline.Judge(score, rule), score, explanation: null, _threshold);
        return new(record, verdict.About(observe(record)));
    }

    /// <summary>Between the batches, spares the second look as soon as only anomalies can be shown.</summary>
    private IEnumerable<PointBatch> Narrowing(IEnumerable<PointBatch> rated, TestOptions rule)
    {
        foreach (PointBatch batch in rated)
        {
            yield return batch;
            if (!request.MayShowNormal(rule))
            {
                baseline.StopRankingNormal();
            }
        }
    }

    private IEnumerable<PointBatch> ReadBatches()
    {
        int capacity = _runner.Capacity;
        foreach (ArraySegment<LogRecord> records in source.Read())
        {
            for (int first = 0; first < records.Count; first += capacity)
            {
                PointBatch batch = _runner.NextToFill();
                batch.Take(records.Slice(first, Math.Min(capacity, records.Count - first)), observe);
                yield return batch;
            }
        }
    }
}
