using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;

namespace Ace.Common;

/// <summary>Runs sequences side by side, a thread to each.</summary>
internal static class Turns
{
    /// <summary>The most items of one sequence that wait for their turn.</summary>
    public const int ItemsAhead = 3;

    /// <summary>An item of each sequence in turn, until all end, which they must do within one round. All their threads have ended by then.</summary>
    public static IEnumerable<T> Take<T>(IEnumerable<T>[] sequences) =>
        sequences is [var only] ? only : TakeFromThreads(sequences);

    private static IEnumerable<T> TakeFromThreads<T>(IEnumerable<T>[] sequences)
    {
        using CancellationTokenSource stopped = new();
        Runner<T>[] runners = [.. sequences.Select(sequence => new Runner<T>(sequence, stopped.Token))];
        try
        {
            for (int turn = 0; runners[turn].TryTake(out T? item); turn = (turn + 1) % runners.Length)
            {
                yield return item;
            }

            Array.ForEach(runners, runner => runner.Wait());
        }
        finally
        {
            stopped.Cancel();
            Array.ForEach(runners, runner => runner.Dispose());
        }
    }

    private sealed class Runner<T> : IDisposable
    {
        private readonly BlockingCollection<T> _waiting = new(ItemsAhead);
        private readonly Task _task;

        public Runner(IEnumerable<T> sequence, CancellationToken stopped) =>
            _task = Task.Factory.StartNew(
                () => Run(sequence, stopped),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );

        /// <summary>False at the sequence's end. If it ended in an exception, that is thrown.</summary>
        public bool TryTake([MaybeNullWhen(false)] out T item)
        {
            if (_waiting.TryTake(out item, Timeout.Infinite))
            {
                return true;
            }

            Wait();
            return false;
        }

        public void Wait() => _task.GetAwaiter().GetResult();

        public void Dispose()
        {
            // WaitAny leaves an exception unthrown. It has been told already, or comes after one that has.
            Task.WaitAny(_task);
            _waiting.Dispose();
        }

        private void Run(IEnumerable<T> sequence, CancellationToken stopped)
        {
            try
            {
                foreach (T item in sequence)
                {
                    _waiting.Add(item, stopped);
                }
            }
            finally
            {
                _waiting.CompleteAdding();
            }
        }
    }
}
