using System.Diagnostics.CodeAnalysis;
using System.Runtime.ExceptionServices;

namespace Ace.Common;

/// <summary>Stands in for a <see cref="Producer{T}"/> on the thread that takes the items, and works only when told.</summary>
/// <param name="itemsAhead">The most items that may wait.</param>
/// <param name="items">Makes each item as it is asked for.</param>
internal sealed class OwnProducer<T>(int itemsAhead, IEnumerable<T> items) : IDisposable
{
    private readonly IEnumerator<T> _items = items.GetEnumerator();
    private readonly Queue<T> _waiting = new();
    private ExceptionDispatchInfo? _fault;
    private bool _hasEnded;

    /// <summary>Makes items for as long as the thread has nothing better to do, and there is room.</summary>
    public void WorkWhile(Func<bool> isIdle)
    {
        while (!_hasEnded && _waiting.Count < itemsAhead && isIdle())
        {
            MakeOne();
        }
    }

    /// <summary>False if no item waits. If an exception came in place of the next, that is thrown.</summary>
    public bool TryTake([MaybeNullWhen(false)] out T item)
    {
        if (_waiting.TryDequeue(out item))
        {
            return true;
        }

        _fault?.Throw();
        return false;
    }

    public void Dispose() => _items.Dispose();

    private void MakeOne()
    {
        try
        {
            _hasEnded = !_items.MoveNext();
            if (!_hasEnded)
            {
                _waiting.Enqueue(_items.Current);
            }
        }
        catch (Exception fault)
        {
            _fault = ExceptionDispatchInfo.Capture(fault);
            _hasEnded = true;
        }
    }
}
