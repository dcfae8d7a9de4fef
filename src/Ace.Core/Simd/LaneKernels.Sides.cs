using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ace.Simd;

/// <summary>A point's weight, and its sign in each of 32 left and 32 right AMS sketches, the first sketch in the top bit.</summary>
internal readonly record struct SignedPoint(uint Left, uint Right, float Size);

internal sealed partial class LaneKernels<TLanes, TVector>
{
    private const int LookAhead = 24;

    public override int SketchesPerWalk => 2 * TLanes.Count;

    // Lanes are sketches. Multiplying by a power of two moves each lane's own bit to the top, where a float has its sign.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddSideProducts(ReadOnlySpan<int> order, ReadOnlySpan<SignedPoint> points, int firstSketch, ReadOnlySpan<float> rightTotals, Span<float> products)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(products.Length, points.Length * SketchesPerWalk);
        ArgumentOutOfRangeException.ThrowIfLessThan(rightTotals.Length, firstSketch + SketchesPerWalk);
        Span<uint> powers = stackalloc uint[SketchesPerWalk];
        for (int lane = 0; lane < powers.Length; lane++)
        {
            powers[lane] = 1u << (firstSketch + lane);
        }

        TVector lowPowers = TLanes.Load(in Unsafe.As<uint, float>(ref powers[0]), 0), highPowers = TLanes.Load(in Unsafe.As<uint, float>(ref powers[0]), TLanes.Count);
        TVector lowLeft = default, highLeft = default, lowRight = TLanes.Load(in rightTotals[0], firstSketch), highRight = TLanes.Load(in rightTotals[0], firstSketch + TLanes.Count);
        TVector signBit = TLanes.Broadcast(-0f);
        for (int rank = 0; rank < order.Length; rank++)
        {
            // The order jumps about, so no hardware can guess what comes next.
            int place = order[rank], ahead = order[Math.Min(rank + LookAhead, order.Length - 1)];
            CacheLines.Prefetch(ref Unsafe.Add(ref MemoryMarshal.GetReference(products), ahead * 2 * TLanes.Count));
            CacheLines.Prefetch(ref Unsafe.Add(ref MemoryMarshal.GetReference(points), ahead));
            ref readonly SignedPoint point = ref points[place];
            ref float sums = ref Unsafe.Add(ref MemoryMarshal.GetReference(products), place * 2 * TLanes.Count);
            TVector size = TLanes.Broadcast(point.Size);
            lowRight = TLanes.Subtract(lowRight, Signed(size, lowPowers, point.Right, signBit));
            highRight = TLanes.Subtract(highRight, Signed(size, highPowers, point.Right, signBit));
            StorePair(TLanes.FusedMultiplyAdd(lowLeft, lowRight, TLanes.Load(in sums, 0)), TLanes.FusedMultiplyAdd(highLeft, highRight, TLanes.Load(in sums, TLanes.Count)), ref Unsafe.As<float, int>(ref sums));

            lowLeft = TLanes.Subtract(lowLeft, Signed(size, lowPowers, point.Left, signBit));
            highLeft = TLanes.Subtract(highLeft, Signed(size, highPowers, point.Left, signBit));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector Signed(TVector size, TVector powers, uint signs, TVector signBit) => TLanes.Xor(size, TLanes.And(TLanes.MultiplyBits(powers, signs), signBit));
}
