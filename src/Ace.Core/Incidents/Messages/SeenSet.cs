using Ace.Storage;

namespace Ace.Incidents;

/// <summary>The hashes met lately, in fixed memory: when the newer half is full, the older is forgotten.</summary>
internal sealed class SeenSet(int halfCapacity)
{
    private HashSet<ulong> _newer = [];
    private HashSet<ulong> _older = [];

    public bool Contains(ulong hash) => _newer.Contains(hash) || _older.Contains(hash);

    /// <summary>True if it had not been met.</summary>
    public bool Add(ulong hash)
    {
        bool isNew = _newer.Add(hash) && !_older.Contains(hash);
        if (_newer.Count >= halfCapacity)
        {
            (_older, _newer) = (_newer, _older);
            _newer.Clear();
        }

        return isNew;
    }

    public void Clear()
    {
        _newer.Clear();
        _older.Clear();
    }

    public void Read(ModelReader reader)
    {
        _newer = [.. reader.List(reader.Hash, halfCapacity)];
        _older = [.. reader.List(reader.Hash, halfCapacity)];
    }

    public void Write(ModelWriter writer)
    {
        writer.List(_newer.Order(), writer.Hash);
        writer.List(_older.Order(), writer.Hash);
    }
}
