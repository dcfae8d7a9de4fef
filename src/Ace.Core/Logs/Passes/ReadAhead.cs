using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Records;
using Ace.Simd;

namespace Ace.Logs;

/// <summary>
/// Reads a long input on another thread, a little ahead of the one that uses its records. That one hears of faults and
/// warnings between the same records as it would have, had it read them itself.
/// </summary>
internal sealed class ReadAhead : LogListener
{
    // A shorter input does not repay a thread.
    private const int RecordsBeforeThread = 1000;
    private const int BatchesAhead = 3;
    private const int BatchSteps = 256;
    private const int BatchBytes = 1 << 20;

    private readonly LogListener _listener;

    // Records, and the reports that come between them.
    private List<object> _batch = [];
    private long _bytes;
    private Action<List<object>>? _handOn;

    private ReadAhead(LogListener listener)
        : base(listener.Cancellation) => _listener = listener;

    /// <summary>Every record. One is valid until the next, unless it is <see cref="LogRecord.IsSpare"/>.</summary>
    /// <param name="read">Starts a pass that reports to the given listener.</param>
    /// <param name="listener">Is only called on the caller's thread.</param>
    public static IEnumerable<LogRecord> Records(Func<LogListener, IEnumerable<LogRecord>> read, LogListener listener)
    {
        ReadAhead ahead = new(listener);
        using IEnumerator<LogRecord> records = read(ahead).GetEnumerator();
        for (int count = 0; count < RecordsBeforeThread || Environment.ProcessorCount == 1; count++)
        {
            if (!records.MoveNext())
            {
                yield break;
            }

            yield return records.Current;
        }

        // The records are in the other core's cache, which may be slower to reach than memory.
        NextObjectHint hint = new();
        using Producer<List<object>> batches = new(BatchesAhead, handOn => ahead.ReadRest(records, handOn));
        while (batches.TryTake(out List<object>? batch))
        {
            foreach (object step in batch)
            {
                if (step is LogRecord record)
                {
                    hint.Follow(record, record.Width);
                    yield return record;
                }
                else
                {
                    ((Action)step)();
                }
            }
        }
    }

    public override void OnFault(string path, LogException fault) => Tell(() => _listener.OnFault(path, fault));

    public override void OnWarning(string path, string warning) => Tell(() => _listener.OnWarning(path, warning));

    public override void OnPassedOver(string path) => Tell(() => _listener.OnPassedOver(path));

    public override void OnProgress(string path, double share) => Tell(() => _listener.OnProgress(path, share));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadRest(IEnumerator<LogRecord> records, Action<List<object>> handOn)
    {
        _handOn = handOn;
        try
        {
            while (records.MoveNext())
            {
                _bytes += records.Current.EstimateSize();
                LogRecord copy = records.Current.Copy();
                copy.IsSpare = true;
                Add(copy);
            }
        }
        finally
        {
            // What was read before a failure comes before it.
            handOn(_batch);
        }
    }

    private void Tell(Action report)
    {
        if (_handOn is null)
        {
            report();
        }
        else
        {
            Add(report);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(object step)
    {
        _batch.Add(step);
        if (_batch.Count == BatchSteps || _bytes >= BatchBytes)
        {
            _handOn!(_batch);
            _batch = new(BatchSteps);
            _bytes = 0;
        }
    }
}
