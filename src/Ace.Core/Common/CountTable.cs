using System.Runtime.CompilerServices;

namespace Ace.Common;

/// <summary>
/// Positive counts by a 32-bit key. A dictionary of these types comes with no native code, and runs unoptimized for the
/// first second of a process, where it took a tenth of a search.
/// </summary>
internal sealed class CountTable
{
    private const int FirstLength = 4;

    // Open addressing. A count of 0 marks a free slot.
    private int[] _keys = new int[FirstLength];
    private long[] _counts = new long[FirstLength];

    /// <summary>The keys that have a count.</summary>
    public int Count { get; private set; }

    public long SizeInBytes => 12L * _keys.Length;

    /// <summary>0 for a key that is not here. To set 0 removes the key.</summary>
    public long this[int key]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _counts[SlotOf(key)];
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            int slot = SlotOf(key);
            if (value > 0 && _counts[slot] > 0)
            {
                _counts[slot] = value;
            }
            else
            {
                AddOrRemove(slot, key, value);
            }
        }
    }

    /// <summary>Each key with its count, in no particular order.</summary>
    public IEnumerable<(int Key, long Count)> Entries() => _keys.Zip(_counts).Where(entry => entry.Second > 0);

    public void Clear()
    {
        Array.Clear(_counts);
        Count = 0;
    }

    /// <summary>The key's slot, or the free one that it would take.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SlotOf(int key)
    {
        int[] keys = _keys;
        long[] counts = _counts;
        int mask = keys.Length - 1;
        int slot = (int)(((uint)key * 0x9E3779B97F4A7C15) >> 32) & mask;
        while (counts[slot] != 0 && keys[slot] != key)
        {
            slot = (slot + 1) & mask;
        }

        return slot;
    }

    private void AddOrRemove(int slot, int key, long count)
    {
        if (count > 0)
        {
            _keys[slot] = key;
            _counts[slot] = count;
            Count++;
            if (4 * Count > 3 * _keys.Length)
            {
                Grow();
            }
        }
        else if (_counts[slot] > 0)
        {
            Remove(slot);
        }
    }

    private void Remove(int slot)
    {
        _counts[slot] = 0;
        Count--;

        // The keys that had to pass this slot must be found without it.
        int mask = _keys.Length - 1;
        for (int next = (slot + 1) & mask; _counts[next] != 0; next = (next + 1) & mask)
        {
            long count = _counts[next];
            _counts[next] = 0;
            Put(_keys[next], count);
        }
    }

    private void Grow()
    {
        int[] keys = _keys;
        long[] counts = _counts;
        _keys = new int[2 * keys.Length];
        _counts = new long[2 * keys.Length];
        for (int slot = 0; slot < keys.Length; slot++)
        {
            if (counts[slot] > 0)
            {
                Put(keys[slot], counts[slot]);
            }
        }
    }

    private void Put(int key, long count)
    {
        int slot = SlotOf(key);
        _keys[slot] = key;
        _counts[slot] = count;
    }
}
