using Ace.Hashing;

namespace Ace.Detection;

/// <summary>An even sample of the learned points, column by column.</summary>
internal sealed class PointSample(int width, int capacity, long seed)
{
    private const int ValueBudget = 100_000;

    private readonly float[] _values = new float[width * capacity];
    private readonly Dictionary<int, (float, float)?> _middles = [];

    public int Count { get; private set; }

    public int Width => width;

    public long SizeInBytes => 4L * _values.Length;

    public static int CapacityFor(int width) => Math.Clamp(ValueBudget / Math.Max(width, 1), 2000, 4096);

    public ReadOnlySpan<float> Column(int column) => _values.AsSpan(column * capacity, Count);

    /// <summary>The range that holds 95% of a column's values, or null if it has only gaps. For a copy, which does not change.</summary>
    public (float Low, float High)? MiddleOf(int column)
    {
        if (!_middles.TryGetValue(column, out (float, float)? middle))
        {
            float[] sorted = [.. Column(column)];
            Array.Sort(sorted);
            int count = Array.IndexOf(sorted, PointBlock.Missing) is >= 0 and var firstGap ? firstGap : sorted.Length;

            // A small sample loses more, or the few values that are being explained would be called usual.
            int trimmed = Math.Max(count / 40, Math.Min(count / 16, 5));
            _middles[column] = middle = count == 0 ? null : (sorted[trimmed], sorted[count - 1 - trimmed]);
        }

        return middle;
    }

    /// <summary>Offers the block's points, the first of which has this position among all points.</summary>
    public void Offer(PointBlock block, long position)
    {
        for (int point = 0; point < block.Count; point++)
        {
            int slot = Count < capacity ? Count++ : Reservoir.SlotFor(position + point, capacity, seed);
            for (int column = 0; slot >= 0 && column < width; column++)
            {
                _values[(column * capacity) + slot] = block[column, point];
            }
        }
    }

    /// <summary>Takes out a point of which <paramref name="copies"/> were learned, with the chance that the sample holds this copy.</summary>
    public void Withdraw(PointBlock block, long copies, long position)
    {
        int matches = 0, last = -1;
        for (int slot = 0; slot < Count; slot++)
        {
            int column = 0;
            while (column < width && _values[(column * capacity) + slot] == block[column, 0])
            {
                column++;
            }

            (matches, last) = column == width ? (matches + 1, slot) : (matches, last);
        }

        if (matches > SeededRandom.At(~seed, position, copies))
        {
            Count--;
            for (int column = 0; column < width; column++)
            {
                _values[(column * capacity) + last] = _values[(column * capacity) + Count];
            }
        }
    }

    public void CopyTo(PointSample other)
    {
        _values.CopyTo(other._values, 0);
        other._middles.Clear();
        other.Count = Count;
    }

    /// <summary>Fills the block with the points from <paramref name="first"/> on.</summary>
    public void CopyTo(PointBlock block, int first)
    {
        block.Count = Math.Min(block.Stride, Count - first);
        for (int column = 0; column < width; column++)
        {
            Column(column).Slice(first, block.Count).CopyTo(block.Column(column));
        }
    }
}
