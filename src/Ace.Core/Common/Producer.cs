using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;

namespace Ace.Common;

/// <summary>A thread that makes items for another, and waits whenever a few have not been taken.</summary>
internal sealed class Producer<T> : IDisposable
{
    private readonly CancellationTokenSource _stopped = new();
    private readonly BlockingCollection<T> _waiting;
    private readonly Task _task;

    /// <param name="itemsAhead">The most items that may wait.</param>
    /// <param name="produce">Runs at once, and is given the way to hand on an item.</param>
    public Producer(int itemsAhead, Action<Action<T>> produce)
    {
        _waiting = new(itemsAhead);
        _task = Task.Factory.StartNew(
            () => Run(produce),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
    }

    public bool HasItem => _waiting.Count > 0;

    /// <summary>False after the last item. If the thread ended in an exception, that is thrown.</summary>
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

    /// <summary>Ends the thread at its next item, and waits for that.</summary>
    public void Dispose()
    {
        _stopped.Cancel();

        // WaitAny leaves an exception unthrown. It has been told already, or comes after one that has.
        Task.WaitAny(_task);
        _waiting.Dispose();
        _stopped.Dispose();
    }

    private void Run(Action<Action<T>> produce)
    {
        try
        {
            produce(item => _waiting.Add(item, _stopped.Token));
        }
        finally
        {
            _waiting.CompleteAdding();
        }
    }
}
