using System.Collections.Concurrent;
using Ace.Common;

namespace Ace.Detection;

/// <summary>
/// Has the cores work on a search's batches, and gives each back in order once its work is done. It is valid until the
/// next is asked for.
/// </summary>
/// <param name="baseline">The one that the points belong to.</param>
/// <param name="request">Says how many threads there may be.</param>
/// <param name="recordCount">The records in the whole input.</param>
internal sealed class BatchRunner(GroupBaseline baseline, SearchRequest request, long recordCount)
{
    // With fewer, most threads would be idle during the last.
    private const int LeastBatchesEach = 2;

    private readonly PointBatch[] _batches = [new(baseline), new(baseline)];
    private long _filled;

    /// <inheritdoc cref="PointBatch.Capacity"/>
    public int Capacity => _batches[0].Capacity;

    // Where every verdict is heard, reasons are found on the way, and the baseline cannot do that during other work.
    private bool WorksAhead => request.OnJudgement is null;

    /// <summary>One to fill while the one before is being worked on.</summary>
    public PointBatch NextToFill() => _batches[_filled++ % _batches.Length];

    /// <summary>Works on each batch while the caller deals with the one before, and fills the next.</summary>
    public IEnumerable<PointBatch> Overlap(IEnumerable<PointBatch> batches, Action<PointBatch> work)
    {
        Task<PointBatch>? running = null;
        foreach (PointBatch batch in batches)
        {
            PointBatch? done = running?.GetAwaiter().GetResult();
            running = WorksAhead ? Start(batch, work) : null;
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

    /// <summary>All cores share each batch.</summary>
    public IEnumerable<PointBatch> RateOneByOne(IEnumerable<PointBatch> batches) =>
        Overlap(batches, batch => batch.Rate(Cores.UnlessFew(batch.Count)));

    /// <inheritdoc cref="RateOneByOne(IEnumerable{PointBatch})"/>
    public IEnumerable<PointBatch> RateOneByOne(IEnumerable<KeptBatch> points) =>
        RateOneByOne(points.Select(kept => NextToFill().Take(kept)));

    /// <summary>If there are enough, each thread rates whole batches, so that none waits for another at each.</summary>
    public IEnumerable<PointBatch> RateAll(List<KeptBatch> points)
    {
        bool hasEnough = request.Readers > 0 && points.Count >= LeastBatchesEach * request.Readers;
        return hasEnough && WorksAhead ? RateInTurns(points) : RateOneByOne(points);
    }

    private IEnumerable<PointBatch> RateInTurns(List<KeptBatch> points)
    {
        ConcurrentStack<PointBatch> spare = new(_batches);
        Turns.Worker<PointBatch> rater = numbers => numbers.Select(RateOne);
        foreach (PointBatch batch in Turns.Take(points.Count, [.. Enumerable.Repeat(rater, request.Readers)]))
        {
            request.Cancellation.ThrowIfCancellationRequested();
            yield return batch;
            spare.Push(batch);
        }

        PointBatch RateOne(int number)
        {
            PointBatch batch = spare.TryPop(out PointBatch? used) ? used : new(baseline);
            batch.Take(points[number]).Rate(Cores.One);
            return batch;
        }
    }

    private Task<PointBatch> Start(PointBatch batch, Action<PointBatch> work)
    {
        return recordCount <= Cores.FewRecords ? Task.FromResult(Work()) : Task.Run(Work);

        PointBatch Work()
        {
            work(batch);
            return batch;
        }
    }
}
