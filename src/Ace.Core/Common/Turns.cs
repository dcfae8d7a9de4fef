using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;

namespace Ace.Common;

/// <summary>
/// Shares numbered jobs among threads, and gives the results in order. A thread takes the next job whenever it is free,
/// because cores are seldom equally fast: some are small, and some have other work. The last worker is the calling
/// thread, whenever the next result is not ready: to wake it for each result would take a core from another worker.
/// </summary>
internal static class Turns
{
    /// <summary>The most results of one worker that wait for their turn.</summary>
    public const int ItemsAhead = 3;

    /// <summary>Gives one result for each of the rising numbers, before it asks for the next.</summary>
    public delegate IEnumerable<T> Worker<T>(IEnumerable<int> numbers);

    /// <summary>The result for each number from 0 up. A fault is thrown in its turn. No thread outlives the last result.</summary>
    public static IEnumerable<T> Take<T>(int count, Worker<T>[] workers) =>
        workers is [var only] ? only(Enumerable.Range(0, count)) : TakeFromThreads(count, workers);

    private static IEnumerable<T> TakeFromThreads<T>(int count, Worker<T>[] workers)
    {
        using Roster roster = new(count);
        int caller = workers.Length - 1;
        using OwnProducer<T> own = new(ItemsAhead, roster.ResultsOf(workers[caller], caller));
        Producer<T>[] helpers =
        [
            .. workers[..caller].Select((worker, thread) => Start(roster.ResultsOf(worker, thread))),
        ];
        try
        {
            int running = workers.Length;
            while (running > 0)
            {
                // The caller has to take a turn itself, or its end would never come.
                own.WorkWhile(() => roster.IsEmpty);
                if (TryTake(roster.NextThread(), out T? result))
                {
                    yield return result;
                }
                else
                {
                    running--;
                }
            }
        }
        finally
        {
            Array.ForEach(helpers, helper => helper.Dispose());
        }

        bool TryTake(int thread, [MaybeNullWhen(false)] out T result)
        {
            // Each of the caller's turns is over by now, so if it has no result it has ended.
            if (thread == caller)
            {
                return own.TryTake(out result);
            }

            own.WorkWhile(() => !helpers[thread].HasItem);
            return helpers[thread].TryTake(out result);
        }
    }

    private static Producer<T> Start<T>(IEnumerable<T> results)
    {
        return new(ItemsAhead, Work);

        void Work(Action<T> handOn)
        {
            foreach (T result in results)
            {
                handOn(result);
            }
        }
    }

    /// <summary>Deals out the numbers, and lists the thread that took each.</summary>
    private sealed class Roster(int count) : IDisposable
    {
        private readonly BlockingCollection<int> _threads = [];
        private int _dealt;

        public bool IsEmpty => _threads.Count == 0;

        public IEnumerable<T> ResultsOf<T>(Worker<T> worker, int thread)
        {
            try
            {
                foreach (T result in worker(NumbersFor(thread)))
                {
                    yield return result;
                }
            }
            finally
            {
                // One last turn, in which the thread's end or its fault is heard.
                _threads.Add(thread);
            }
        }

        public int NextThread() => _threads.Take();

        public void Dispose() => _threads.Dispose();

        private IEnumerable<int> NumbersFor(int thread)
        {
            while (Deal(thread) is { } number)
            {
                yield return number;
            }
        }

        private int? Deal(int thread)
        {
            lock (_threads)
            {
                if (_dealt == count)
                {
                    return null;
                }

                _threads.Add(thread);
                return _dealt++;
            }
        }
    }
}
