using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ace.Detection;

/// <summary>A hashed block's buckets in 16 bits each, kept from learning to scoring where hashing is the greater part of both.</summary>
internal sealed class KeptBuckets
{
    private readonly ushort[] _buckets;

    /// <inheritdoc cref="KeptBlock(PointBlock, bool)"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public KeptBuckets(PointBlock block, bool isPinned)
    {
        Count = block.Count;
        _buckets = GC.AllocateUninitializedArray<ushort>(block.Buckets.Length, isPinned);
        ReadOnlySpan<Vector<uint>> wide = MemoryMarshal.Cast<int, Vector<uint>>(block.Buckets);
        Span<Vector<ushort>> narrow = MemoryMarshal.Cast<ushort, Vector<ushort>>(_buckets.AsSpan());
        for (int i = 0; i < narrow.Length; i++)
        {
            narrow[i] = Vector.Narrow(wide[2 * i], wide[(2 * i) + 1]);
        }
    }

    public int Count { get; }

    /// <summary>True if this hasher's buckets are worth keeping, and those of so many points fit.</summary>
    public static bool AreWorthKeeping(PointHasher hasher, long points, long bytes) =>
        hasher is SrpHasher { Bits: <= 16 } && points * sizeof(ushort) * hasher.TableCount <= bytes;

    /// <param name="block">Of the same size as the one that they came from. Its values are left as they are.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Restore(PointBlock block)
    {
        block.Count = Count;
        ReadOnlySpan<Vector<ushort>> narrow = MemoryMarshal.Cast<ushort, Vector<ushort>>(_buckets);
        Span<Vector<uint>> wide = MemoryMarshal.Cast<int, Vector<uint>>(block.Buckets.AsSpan());
        for (int i = 0; i < narrow.Length; i++)
        {
            Vector.Widen(narrow[i], out wide[2 * i], out wide[(2 * i) + 1]);
        }
    }
}
