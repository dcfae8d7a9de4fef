using System.Runtime.CompilerServices;
using Ace.Common;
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
    private readonly PointBatch[] _batches = [new(baseline), new(baseline)];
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
        int capacity = _batches[0].Capacity;
        if (request.Readers > 0 && source.Count > capacity && source.CanShareReading)
        {
            _shared = new(source, baseline, observe, longestStretch: capacity);
            LearnStretches(_shared, warnings);
            return;
        }

        foreach (PointBatch batch in Overlap(ReadBatches(), LearnAndKeep, isInOrder: true))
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
            return JudgePoints(_kept, rule);
        }

        return _shared is null ? JudgeRecords(rule) : JudgePoints(ReadPointsAgain(_shared), rule);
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
        foreach (PointBatch batch in Rate(ReadBatches(), rule))
        {
            foreach (int position in PositionsToShow(batch, rule))
            {
                yield return JudgementOn(batch.Records[position], batch.RawScores[position]!.Value, rule);
            }
        }
    }

    private IEnumerable<Judgement> JudgePoints(IEnumerable<KeptBatch> points, TestOptions rule)
    {
        using IRecordCursor cursor = source.OpenCursor();
        long first = 0;
        foreach (PointBatch batch in Rate(points.Select(Restore), rule))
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

    private PointBatch Restore(KeptBatch kept, int number)
    {
        PointBatch batch = _batches[number % _batches.Length];
        batch.Take(kept);
        return batch;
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

    private IEnumerable<PointBatch> Rate(IEnumerable<PointBatch> batches, TestOptions rule)
    {
        foreach (PointBatch batch in Overlap(batches, batch => batch.Rate(), isInOrder: false))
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
        int capacity = _batches[0].Capacity;
        long taken = 0;
        foreach (ArraySegment<LogRecord> records in source.Read())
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

    /// <summary>Gives each batch once its work is done.</summary>
    /// <param name="batches">Each is valid until the next but one.</param>
    /// <param name="work">Runs on another thread, unless the input is short.</param>
    /// <param name="isInOrder">Otherwise a batch starts before the last has ended, so that no core waits between them.</param>
    private IEnumerable<PointBatch> Overlap(IEnumerable<PointBatch> batches, Action<PointBatch> work, bool isInOrder)
    {
        // Where every verdict is heard, reasons are found on the way, and the baseline cannot do that during other work.
        bool worksAhead = request.OnJudgement is null;
        Task<PointBatch>? running = null;
        foreach (PointBatch batch in batches)
        {
            Task<PointBatch>? before = running;
            if (isInOrder)
            {
                before?.GetAwaiter().GetResult();
            }

            running = worksAhead ? Start(batch, work) : null;
            if (before is not null)
            {
                yield return before.GetAwaiter().GetResult();
            }

            request.Cancellation.ThrowIfCancellationRequested();
            running ??= Start(batch, work);
        }

        if (running is not null)
        {
            yield return running.GetAwaiter().GetResult();
        }
    }

    private Task<PointBatch> Start(PointBatch batch, Action<PointBatch> work)
    {
        return source.Count <= Cores.FewRecords ? Task.FromResult(Work()) : Task.Run(Work);

        PointBatch Work()
        {
            work(batch);
            return batch;
        }
    }
}
