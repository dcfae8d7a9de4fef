using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ace.Simd;

/// <summary>
/// A point's weight, and its sign in each of 32 left and 32 right AMS sketches, the first sketch in the lowest bit.
/// </summary>
internal readonly record struct SignedPoint(uint Left, uint Right, float Size);

internal sealed partial class LaneKernels<TLanes, TVector>
{
    private const int LookAhead = 24;

    // For each byte, the opposites of its eight signs. Looking them up takes one load, where spreading bits over lanes
    // takes four operations.
    private static readonly Memory<float> s_opposites = CacheLines.Aligned([
        .. Enumerable.Range(0, 256 * 8).Select(place => (((place / 8) >> (place % 8)) & 1) == 1 ? 1f : -1f),
    ]);

    public override int SketchesPerWalk => 2 * TLanes.Count;

    // Lanes are sketches. The left sums are kept negated, so that one table serves both sides.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddSideProducts(
        ReadOnlySpan<int> order,
        ReadOnlySpan<SignedPoint> points,
        int firstSketch,
        ReadOnlySpan<float> rightTotals,
        Span<float> products
    )
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(products.Length, points.Length * SketchesPerWalk);
        ArgumentOutOfRangeException.ThrowIfLessThan(rightTotals.Length, firstSketch + SketchesPerWalk);
        ref float opposites = ref s_opposites.Span[0];
        ref float firstSums = ref MemoryMarshal.GetReference(products);
        TVector lowLeft = default;
        TVector highLeft = default;
        TVector lowRight = TLanes.Load(in rightTotals[0], firstSketch);
        TVector highRight = TLanes.Load(in rightTotals[0], firstSketch + TLanes.Count);
        for (int rank = 0; rank < order.Length; rank++)
        {
            // The order jumps about, so no hardware can guess what comes next.
            if ((uint)(rank + LookAhead) < (uint)order.Length)
            {
                nint ahead = order[rank + LookAhead];
                CacheLines.Prefetch(ref Unsafe.Add(ref firstSums, ahead * (2 * TLanes.Count)));
                CacheLines.Prefetch(ref Unsafe.Add(ref MemoryMarshal.GetReference(points), ahead));
            }

            ref readonly SignedPoint point = ref points[order[rank]];
            ref float sums = ref Unsafe.Add(ref firstSums, (nint)order[rank] * (2 * TLanes.Count));

            uint lefts = point.Left >> firstSketch;
            uint rights = point.Right >> firstSketch;
            TVector size = TLanes.Broadcast(point.Size);
            lowRight = TLanes.FusedMultiplyAdd(size, TLanes.LoadRows(in opposites, rights), lowRight);
            highRight = TLanes.FusedMultiplyAdd(size, TLanes.LoadRows(in opposites, rights >> TLanes.Count), highRight);
            StorePair(
                TLanes.FusedMultiplyAdd(lowLeft, lowRight, TLanes.Load(in sums, 0)),
                TLanes.FusedMultiplyAdd(highLeft, highRight, TLanes.Load(in sums, TLanes.Count)),
                ref Unsafe.As<float, int>(ref sums)
            );

            lowLeft = TLanes.FusedMultiplyAdd(size, TLanes.LoadRows(in opposites, lefts), lowLeft);
            highLeft = TLanes.FusedMultiplyAdd(size, TLanes.LoadRows(in opposites, lefts >> TLanes.Count), highLeft);
        }
    }
}
