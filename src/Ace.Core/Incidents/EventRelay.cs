using System.Collections.Concurrent;

namespace Ace.Incidents;

/// <summary>Lets one thread read events while another takes them. They keep their order, so the result is the same.</summary>
internal static class EventRelay
{
    private const int BatchEvents = 512;
    private const int BatchLength = 1 << 20;
    private const int BatchesWaiting = 2;

    /// <param name="events">Read on the calling thread, which alone may report to PowerShell.</param>
    /// <param name="take">Runs on another thread, unless there are few events. It gives false to stop.</param>
    public static void Run(IEnumerable<LogEvent> events, Predicate<LogEvent> take)
    {
        using IEnumerator<List<LogEvent>> batches = BatchesOf(events).GetEnumerator();
        while (batches.MoveNext() && batches.Current.TrueForAll(take))
        {
            if (Environment.ProcessorCount > 1 && batches.Current.Count == BatchEvents)
            {
                RunOnTwoThreads(batches, take);
                return;
            }
        }
    }

    private static void RunOnTwoThreads(IEnumerator<List<LogEvent>> batches, Predicate<LogEvent> take)
    {
        using BlockingCollection<List<LogEvent>> waiting = new(BatchesWaiting);
        using CancellationTokenSource stopped = new();
        Task taker = Task.Factory.StartNew(
            TakeAll,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        try
        {
            while (batches.MoveNext())
            {
                waiting.Add(batches.Current, stopped.Token);
            }
        }
        catch (OperationCanceledException fault) when (fault.CancellationToken == stopped.Token)
        {
            // The taker wants no more, or has failed, which its task says below.
        }
        finally
        {
            waiting.CompleteAdding();
            taker.GetAwaiter().GetResult();
        }

        void TakeAll()
        {
            try
            {
                foreach (List<LogEvent> batch in waiting.GetConsumingEnumerable())
                {
                    if (!batch.TrueForAll(take))
                    {
                        return;
                    }
                }
            }
            finally
            {
                stopped.Cancel();
            }
        }
    }

    private static IEnumerable<List<LogEvent>> BatchesOf(IEnumerable<LogEvent> events)
    {
        List<LogEvent> batch = new(BatchEvents);
        long length = 0;
        foreach (LogEvent next in events)
        {
            batch.Add(next);
            length += next.Text.Text.Length + (12 * next.Record.Width);
            if (batch.Count == BatchEvents || length >= BatchLength)
            {
                yield return batch;
                batch = new(BatchEvents);
                length = 0;
            }
        }

        yield return batch;
    }
}
