using System.Collections.Concurrent;

namespace Ace.Common;

/// <summary>
/// Shares numbered jobs among threads, and gives the results in order. A thread takes the next job whenever it is free,
/// because cores are seldom equally fast: some are small, and some have other work.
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
        Producer<T>[] producers = [.. workers.Select((worker, thread) => Start(worker, thread, roster))];
        try
        {
            int running = producers.Length;
            while (running > 0)
            {
                if (producers[roster.NextThread()].TryTake(out T? result))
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
            Array.ForEach(producers, producer => producer.Dispose());
        }
    }

    private static Producer<T> Start<T>(Worker<T> worker, int thread, Roster roster)
    {
        return new(ItemsAhead, Work);

        void Work(Action<T> handOn)
        {
            try
            {
                foreach (T result in worker(roster.NumbersFor(thread)))
                {
                    handOn(result);
                }
            }
            finally
            {
                roster.SignOff(thread);
            }
        }
    }

    /// <summary>Deals out the numbers, and lists the thread that took each.</summary>
    private sealed class Roster(int count) : IDisposable
    {
        private readonly BlockingCollection<int> _threads = [];
        private int _dealt;

        public IEnumerable<int> NumbersFor(int thread)
        {
            while (Deal(thread) is { } number)
            {
                yield return number;
            }
        }

        /// <summary>Gives a thread one last turn, in which its end or its fault is heard.</summary>
        public void SignOff(int thread) => _threads.Add(thread);

        public int NextThread() => _threads.Take();

        public void Dispose() => _threads.Dispose();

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
