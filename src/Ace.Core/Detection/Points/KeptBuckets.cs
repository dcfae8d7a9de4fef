using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Ace.Simd;

namespace Ace.Detection;

/// <summary>
/// Points' buckets in 16 bits each, table after table, kept from learning to scoring where hashing is the greater part
/// of both.
/// </summary>
/// <param name="buckets">Room for <see cref="LengthFor"/> of them.</param>
/// <param name="tableCount">The tables.</param>
/// <param name="count">The points.</param>
internal sealed class KeptBuckets(ushort[] buckets, int tableCount, int count)
{
    private readonly int _stride = Kernels.PadToLanes(count);

    public static int LengthFor(int tableCount, int count) => tableCount * Kernels.PadToLanes(count);

    /// <summary>One hashed block's, for a long life, in which the garbage collector should not copy them.</summary>
    public static KeptBuckets Of(PointBlock block)
    {
        int tableCount = block.Buckets.Length / block.Stride;
        ushort[] room = GC.AllocateUninitializedArray<ushort>(LengthFor(tableCount, block.Count), pinned: true);
        KeptBuckets kept = new(room, tableCount, block.Count);
        kept.Keep(block, first: 0);
        return kept;
    }

    /// <summary>Every point's bucket in one table.</summary>
    public ReadOnlySpan<ushort> In(int table) => buckets.AsSpan(table * _stride, count);

    /// <summary>Takes a hashed block's buckets as those of the points from <paramref name="first"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Keep(PointBlock block, int first)
    {
        for (int table = 0; table < tableCount; table++)
        {
            ReadOnlySpan<Vector128<uint>> wide = MemoryMarshal.Cast<int, Vector128<uint>>(block.Table(table));
            Span<Vector128<ushort>> narrow = Vectors(table, first, block.Count);
            for (int i = 0; i < narrow.Length; i++)
            {
                narrow[i] = Vector128.Narrow(wide[2 * i], wide[(2 * i) + 1]);
            }
        }
    }

    /// <summary>Gives a block the buckets of the points from <paramref name="first"/> on, but no values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Restore(PointBlock block, int first = 0)
    {
        block.Count = Math.Min(block.Stride, count - first);
        for (int table = 0; table < tableCount; table++)
        {
            ReadOnlySpan<Vector128<ushort>> narrow = Vectors(table, first, block.Count);
            Span<Vector128<uint>> wide = MemoryMarshal.Cast<int, Vector128<uint>>(block.Table(table));
            for (int i = 0; i < narrow.Length; i++)
            {
                wide[2 * i] = Vector128.WidenLower(narrow[i]);
                wide[(2 * i) + 1] = Vector128.WidenUpper(narrow[i]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Vector128<ushort>> Vectors(int table, int first, int points) =>
        MemoryMarshal.Cast<ushort, Vector128<ushort>>(
            buckets.AsSpan((table * _stride) + first, Kernels.PadToLanes(points))
        );
}
