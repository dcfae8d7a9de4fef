using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Storage;

namespace Ace.Detection;

/// <summary>An even sample of the learned points, column by column. It takes memory as it fills.</summary>
internal sealed class PointSample(int width, int capacity, long seed)
{
    private const int ValueBudget = 100_000;

    private readonly Dictionary<int, (float, float)?> _middles = [];
    private float[] _values = [];
    private int _room;

    public int Count { get; private set; }

    public int Width => width;

    public int Capacity => capacity;

    public long SizeInBytes => 4L * _values.Length;

    public static int CapacityFor(int width) => Math.Clamp(ValueBudget / Math.Max(width, 1), 2000, 4096);

    public ReadOnlySpan<float> Column(int column) => _values.AsSpan(column * _room, Count);

    /// <summary>
    /// The range that holds 95% of a column's values, or null if it has only gaps. For a copy, which does not change.
    /// </summary>
    public (float Low, float High)? MiddleOf(int column)
    {
        if (!_middles.TryGetValue(column, out (float, float)? middle))
        {
            float[] sorted = [.. Column(column)];
            RadixSort.Sort(sorted);
            int count = PointBlock.CountBeforeGaps(sorted);

            // A small sample loses more, or the few values that are being explained would be called usual.
            int trimmed = Math.Max(count / 40, Math.Min(count / 16, 5));
            middle = count == 0 ? null : (sorted[trimmed], sorted[count - 1 - trimmed]);
            _middles[column] = middle;
        }

        return middle;
    }

    /// <param name="block">The points to offer.</param>
    /// <param name="population">The points that the sample stands for so far.</param>
    /// <param name="position">Numbers the first point's draw.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Offer(PointBlock block, long population, long position)
    {
        Reserve(Count + block.Count);
        for (int point = 0; point < block.Count; point++)
        {
            if (SlotFor(population + point, position + point) is >= 0 and var slot)
            {
                Put(block, point, slot);
            }
        }
    }

    /// <summary>The same for many points. It loads only those that it ends up with, one to a block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Offer(int count, Func<int, PointBlock> load, long population, long position)
    {
        Reserve(Count + count);
        int[] newcomers = new int[capacity];
        Array.Fill(newcomers, -1);
        for (int point = 0; point < count; point++)
        {
            if (SlotFor(population + point, position + point) is >= 0 and var slot)
            {
                newcomers[slot] = point;
            }
        }

        for (int slot = 0; slot < Count; slot++)
        {
            if (newcomers[slot] >= 0)
            {
                Put(load(newcomers[slot]), point: 0, slot);
            }
        }
    }

    /// <summary>
    /// Takes out a point of which <paramref name="copies"/> were learned, with the chance that the sample holds this
    /// copy.
    /// </summary>
    public void Withdraw(PointBlock block, long copies, long position)
    {
        int matches = 0;
        int last = -1;
        for (int slot = 0; slot < Count; slot++)
        {
            int column = 0;
            while (column < width && _values[(column * _room) + slot] == block[column, 0])
            {
                column++;
            }

            if (column == width)
            {
                matches++;
                last = slot;
            }
        }

        if (matches > SeededRandom.At(~seed, position, copies))
        {
            RemoveAt(last);
        }
    }

    /// <summary>Drops points at random until no more than <paramref name="count"/> are left.</summary>
    public void Thin(long count, long position)
    {
        if (count == 0)
        {
            Count = 0;
        }

        while (Count > count)
        {
            RemoveAt((int)SeededRandom.At(~seed, position, Count));
            position++;
        }
    }

    /// <summary>Becomes a sample of both populations. The other sample is used up.</summary>
    public void Absorb(PointSample other, long population, long otherPopulation)
    {
        long position = population + otherPopulation;
        int mine = 0;
        int theirs = 0;
        while (mine + theirs < Math.Min(capacity, Count + other.Count))
        {
            int taken = mine + theirs;
            long draw = SeededRandom.At(seed, position + taken, Math.Max(1, position - taken));
            if (theirs == other.Count || (mine < Count && draw < population - mine))
            {
                mine++;
            }
            else
            {
                theirs++;
            }
        }

        Thin(mine, position);
        other.Thin(theirs, 2 * position);
        Append(other);
    }

    public void CopyTo(PointSample other)
    {
        other.Count = 0;
        other._middles.Clear();
        other.Append(this);
    }

    /// <summary>Shows every point to <paramref name="work"/>, on all cores unless there are few.</summary>
    /// <param name="newBlock">Makes a full block for a thread to work in.</param>
    /// <param name="work">Is given a filled block, and the number of its first point.</param>
    public void ForEachBlock(Func<PointBlock> newBlock, Action<PointBlock, int> work) =>
        Cores.ForEach(PointBlock.NeededFor(Count), Cores.UnlessFew(Count), newBlock, (number, block) =>
        {
            int first = number * PointBlock.FullSize;
            CopyTo(block, first);
            work(block, first);
        });

    /// <summary>Fills the block with the points from <paramref name="first"/> on.</summary>
    public void CopyTo(PointBlock block, int first)
    {
        block.Count = Math.Min(block.Stride, Count - first);
        for (int column = 0; column < width; column++)
        {
            Column(column).Slice(first, block.Count).CopyTo(block.Column(column));
        }
    }

    public PointSample Read(ModelReader reader)
    {
        Count = reader.Int(0, capacity);
        _room = Count;
        _values = reader.Floats((long)Count * width);
        return this;
    }

    public void Write(ModelWriter writer)
    {
        writer.Integer(Count);
        for (int column = 0; column < width; column++)
        {
            writer.Floats(Column(column));
        }
    }

    /// <summary>The slot that the next point takes, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SlotFor(long population, long position) =>
        Count < capacity ? Count++ : Reservoir.SlotFor(position, population, capacity, seed);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(PointBlock block, int point, int slot)
    {
        for (int column = 0; column < width; column++)
        {
            _values[(column * _room) + slot] = block[column, point];
        }
    }

    private void Append(PointSample other)
    {
        Reserve(Count + other.Count);
        for (int column = 0; column < width; column++)
        {
            other.Column(column).CopyTo(_values.AsSpan((column * _room) + Count));
        }

        Count += other.Count;
    }

    private void RemoveAt(int slot)
    {
        Count--;
        for (int column = 0; column < width; column++)
        {
            _values[(column * _room) + slot] = _values[(column * _room) + Count];
        }
    }

    private void Reserve(int count)
    {
        if (Math.Min(count, capacity) > _room)
        {
            int room = Math.Min(capacity, Math.Max(count, 2 * _room));
            float[] values = new float[width * room];
            for (int column = 0; column < width; column++)
            {
                Column(column).CopyTo(values.AsSpan(column * room));
            }

            _values = values;
            _room = room;
        }
    }
}
