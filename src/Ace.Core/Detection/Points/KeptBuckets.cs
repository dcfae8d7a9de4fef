using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Ace.Detection;

/// <summary>A hashed block's buckets in 16 bits each, kept from learning to scoring where hashing is the greater part of both.</summary>
internal sealed class KeptBuckets
{
    private readonly ushort[] _buckets;
    private readonly int _stride;

    /// <inheritdoc cref="KeptBlock(PointBlock, bool)"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public KeptBuckets(PointBlock block, bool isPinned)
    {
        Count = block.Count;
        _stride = block.Stride;
        _buckets = GC.AllocateUninitializedArray<ushort>(block.Buckets.Length, isPinned);
        ReadOnlySpan<Vector128<uint>> wide = MemoryMarshal.Cast<int, Vector128<uint>>(block.Buckets);
        Span<Vector128<ushort>> narrow = MemoryMarshal.Cast<ushort, Vector128<ushort>>(_buckets.AsSpan());
        for (int i = 0; i < narrow.Length; i++)
        {
            narrow[i] = Vector128.Narrow(wide[2 * i], wide[(2 * i) + 1]);
        }
    }

    public int Count { get; }

    /// <param name="block">Of the same size as the one that they came from. Its values are left as they are.</param>
    public void Restore(PointBlock block)
    {
        block.Count = Count;
        Widen(_buckets, block.Buckets);
    }

    /// <summary>The points' buckets in one table.</summary>
    /// <param name="table">The table.</param>
    /// <param name="room">For a full block's.</param>
    public ReadOnlySpan<int> In(int table, Span<int> room)
    {
        Widen(_buckets.AsSpan(table * _stride, _stride), room);
        return room[..Count];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Widen(ReadOnlySpan<ushort> source, Span<int> target)
    {
        ReadOnlySpan<Vector128<ushort>> narrow = MemoryMarshal.Cast<ushort, Vector128<ushort>>(source);
        Span<Vector128<uint>> wide = MemoryMarshal.Cast<int, Vector128<uint>>(target);
        for (int i = 0; i < narrow.Length; i++)
        {
            wide[2 * i] = Vector128.WidenLower(narrow[i]);
            wide[(2 * i) + 1] = Vector128.WidenUpper(narrow[i]);
        }
    }
}
