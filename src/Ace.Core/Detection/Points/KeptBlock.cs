using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ace.Simd;

namespace Ace.Detection;

/// <summary>A block's points without its working room. A column that is the same throughout is kept as one value.</summary>
internal sealed class KeptBlock
{
    private readonly float[] _values;
    private readonly int[] _columnEnds;
    private readonly int[] _origins;

    /// <param name="block">The points.</param>
    /// <param name="isPinned">For a long life, in which the garbage collector would copy it from one generation to the next.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public KeptBlock(PointBlock block, bool isPinned)
    {
        _origins = GC.AllocateUninitializedArray<int>(block.Count, isPinned);
        Array.Copy(block.Origins, _origins, block.Count);
        _columnEnds = new int[block.Width];
        int length = 0;
        for (int column = 0; column < block.Width; column++)
        {
            length += IsConstant(block.Column(column)) ? 1 : block.Count;
            _columnEnds[column] = length;
        }

        _values = GC.AllocateUninitializedArray<float>(length, isPinned);
        for (int column = 0; column < block.Width; column++)
        {
            Span<float> kept = Column(column);
            block.Column(column)[..kept.Length].CopyTo(kept);
        }
    }

    public int Count => _origins.Length;

    /// <summary>Set where the points need not be hashed again.</summary>
    public KeptBuckets? Buckets { get; set; }

    /// <summary>The most that a point takes, with its origin.</summary>
    public static long BytesPerPoint(int width) => (sizeof(float) * (long)width) + sizeof(int);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Restore(PointBlock block)
    {
        block.Count = Count;
        _origins.CopyTo(block.Origins, 0);
        for (int column = 0; column < block.Width; column++)
        {
            Span<float> kept = Column(column);
            if (kept is [var constant])
            {
                Columns.Fill(block.Column(column), constant);
            }
            else
            {
                kept.CopyTo(block.Column(column));
            }
        }
    }

    // By bits, so that -0 does not come back as 0.
    private static bool IsConstant(ReadOnlySpan<float> values)
    {
        ReadOnlySpan<int> bits = MemoryMarshal.Cast<float, int>(values);
        return !bits.IsEmpty && !bits.ContainsAnyExcept(bits[0]);
    }

    private Span<float> Column(int column)
    {
        int start = column == 0 ? 0 : _columnEnds[column - 1];
        return _values.AsSpan(start.._columnEnds[column]);
    }
}
