using Ace.Storage;

namespace Ace.Detection;

/// <summary>A map from hashes that drops its least recently used entry when it is full.</summary>
internal sealed class RecentlyUsed<TValue>(int capacity)
    where TValue : class
{
    private readonly Dictionary<ulong, LinkedListNode<(ulong Key, TValue Value)>> _nodes = [];
    private readonly LinkedList<(ulong Key, TValue Value)> _order = [];

    public int Count => _nodes.Count;

    /// <summary>The entries that have been dropped for want of room.</summary>
    public long Evicted { get; set; }

    /// <summary>The least recently used first.</summary>
    public IEnumerable<(ulong Key, TValue Value)> Entries => _order;

    public IEnumerable<TValue> Values => _order.Select(entry => entry.Value);

    /// <summary>The map's own memory, without the values.</summary>
    public long SizeInBytes => 100L * Count;

    public TValue? Peek(ulong key) => _nodes.GetValueOrDefault(key)?.Value.Value;

    public TValue? Use(ulong key)
    {
        if (_nodes.TryGetValue(key, out LinkedListNode<(ulong Key, TValue Value)>? node))
        {
            _order.Remove(node);
            _order.AddLast(node);
        }

        return node?.Value.Value;
    }

    /// <summary>Adds or replaces an entry, and gives its value.</summary>
    public TValue Put(ulong key, TValue value)
    {
        Remove(key);
        if (_nodes.Count == capacity)
        {
            Remove(_order.First!.Value.Key);
            Evicted++;
        }

        _nodes[key] = _order.AddLast((key, value));
        return value;
    }

    public void Remove(ulong key)
    {
        if (_nodes.Remove(key, out LinkedListNode<(ulong Key, TValue Value)>? node))
        {
            _order.Remove(node);
        }
    }

    public void Write(ModelWriter writer, Action<TValue> write)
    {
        writer.Integer(Evicted);
        writer.List(_order, entry =>
        {
            writer.Hash(entry.Key);
            write(entry.Value);
        });
    }

    public void Read(ModelReader reader, Func<TValue> read)
    {
        Evicted = reader.Count();
        reader.List(() => Put(reader.Hash(), read()), capacity);
    }
}
