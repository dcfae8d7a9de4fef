using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ace.Simd;

// The signs of random projections. Each sum runs over the dimensions in order, whichever way the lanes lie and however
// wide they are, which is what makes the signs agree.
internal sealed partial class LaneKernels<TLanes, TVector>
{
    private const int FewPoints = 3;

    public override void ProjectSigns(
        ReadOnlySpan<float> weights,
        SignBoxes boxes,
        ReadOnlySpan<float> points,
        int stride,
        int count,
        Span<int> signs
    )
    {
        int dimensions = (weights.Length - SpareWeights) / ProjectionGroup;
        CheckShape(stride, count, signs.Length);
        ArgumentOutOfRangeException.ThrowIfLessThan(points.Length, dimensions * stride);

        int pointsAtOnce = 2 * TLanes.Count;
        if (count > FewPoints && stride >= pointsAtOnce)
        {
            ProjectAcrossPoints(in weights[0], boxes, dimensions, points, stride, count, signs);
            return;
        }

        for (int point = 0; point < count; point++)
        {
            signs[point] = SignsOfOnePoint(weights, dimensions, points[point..], stride);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void ExtractBits(ReadOnlySpan<int> signs, int firstBit, int bits, int count, Span<int> buckets)
    {
        CheckShape(signs.Length, count, buckets.Length);
        ref float source = ref Unsafe.As<int, float>(ref MemoryMarshal.GetReference(signs));
        uint toTop = 1u << (32 - firstBit - bits);
        for (int point = 0; point < count; point += TLanes.Count)
        {
            TVector bucket = TLanes.ShiftRight(TLanes.MultiplyBits(TLanes.Load(in source, point), toTop), 32 - bits);
            TLanes.Store(bucket, ref MemoryMarshal.GetReference(buckets), point);
        }
    }

    // Five projections by two vectors of points make ten independent sums: enough to keep two FMA units busy, and few
    // enough for AVX2's sixteen registers. The signs never leave their lanes.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ProjectAcrossPoints(
        ref readonly float weights,
        SignBoxes boxes,
        int dimensions,
        ReadOnlySpan<float> points,
        int stride,
        int count,
        Span<int> signs
    )
    {
        nint end = dimensions * ProjectionGroup;
        for (int next = 0; next < count; next += 2 * TLanes.Count)
        {
            // Two of the widest vectors need not divide the stride, so the last few points may be done twice.
            int point = Math.Min(next, stride - (2 * TLanes.Count));
            ref float firstValue = ref Unsafe.Add(ref MemoryMarshal.GetReference(points), point);
            int lowBox = point / SignBoxes.Points;
            int highBox = (point + TLanes.Count) / SignBoxes.Points;
            TVector lowSigns = TLanes.BroadcastBits((uint)boxes.Negative[lowBox]);
            TVector highSigns = TLanes.BroadcastBits((uint)boxes.Negative[highBox]);
            uint open = (uint)(boxes.Open[lowBox] | boxes.Open[highBox]);
            while (open != 0)
            {
                nint first = TakeLowest(ref open);
                nint second = TakeLowest(ref open);
                nint third = TakeLowest(ref open);
                nint fourth = TakeLowest(ref open);
                nint fifth = TakeLowest(ref open);
                TVector low0 = default;
                TVector low1 = default;
                TVector low2 = default;
                TVector low3 = default;
                TVector low4 = default;
                TVector high0 = default;
                TVector high1 = default;
                TVector high2 = default;
                TVector high3 = default;
                TVector high4 = default;
                for (nint weightAt = 0, valueAt = 0; weightAt < end; weightAt += ProjectionGroup, valueAt += stride)
                {
                    TVector low = TLanes.Load(in Unsafe.Add(ref firstValue, valueAt), 0);
                    TVector high = TLanes.Load(in Unsafe.Add(ref firstValue, valueAt), TLanes.Count);
                    ref float row = ref Unsafe.Add(ref Unsafe.AsRef(in weights), weightAt);
                    Accumulate(Unsafe.Add(ref row, first), low, high, ref low0, ref high0);
                    Accumulate(Unsafe.Add(ref row, second), low, high, ref low1, ref high1);
                    Accumulate(Unsafe.Add(ref row, third), low, high, ref low2, ref high2);
                    Accumulate(Unsafe.Add(ref row, fourth), low, high, ref low3, ref high3);
                    Accumulate(Unsafe.Add(ref row, fifth), low, high, ref low4, ref high4);
                }

                MarkSigns(first, low0, high0, ref lowSigns, ref highSigns);
                MarkSigns(second, low1, high1, ref lowSigns, ref highSigns);
                MarkSigns(third, low2, high2, ref lowSigns, ref highSigns);
                MarkSigns(fourth, low3, high3, ref lowSigns, ref highSigns);
                MarkSigns(fifth, low4, high4, ref lowSigns, ref highSigns);
            }

            TLanes.Store(lowSigns, ref MemoryMarshal.GetReference(signs), point);
            TLanes.Store(highSigns, ref MemoryMarshal.GetReference(signs), point + TLanes.Count);
        }
    }

    // A record tested on arrival would fill one lane, so here the lanes are projections.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int SignsOfOnePoint(
        ReadOnlySpan<float> weights,
        int dimensions,
        ReadOnlySpan<float> point,
        int stride
    )
    {
        uint signs = 0;
        for (int projection = 0; projection < ProjectionGroup; projection += 2 * TLanes.Count)
        {
            TVector lowSum = default;
            TVector highSum = default;
            for (int dimension = 0; dimension < dimensions; dimension++)
            {
                ref readonly float row = ref weights[(dimension * ProjectionGroup) + projection];
                TVector low = TLanes.Load(in row, 0);
                TVector high = TLanes.Load(in row, TLanes.Count);
                Accumulate(point[dimension * stride], low, high, ref lowSum, ref highSum);
            }

            signs |= TLanes.Signs(lowSum) << projection;
            signs |= TLanes.Signs(highSum) << (projection + TLanes.Count);
        }

        return (int)signs;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(float value, TVector low, TVector high, ref TVector lowSum, ref TVector highSum)
    {
        TVector broadcast = TLanes.Broadcast(value);
        lowSum = TLanes.FusedMultiplyAdd(broadcast, low, lowSum);
        highSum = TLanes.FusedMultiplyAdd(broadcast, high, highSum);
    }

    /// <summary>With none left it gives the place after the group's last, whose sum marks no bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint TakeLowest(ref uint projections)
    {
        nint lowest = BitOperations.TrailingZeroCount(projections);
        projections &= projections - 1;
        return lowest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void MarkSigns(
        nint projection,
        TVector lowSum,
        TVector highSum,
        ref TVector lowSigns,
        ref TVector highSigns
    )
    {
        TVector bit = TLanes.BroadcastBits((uint)(1UL << (int)projection));
        lowSigns = TLanes.MarkNegative(lowSigns, lowSum, bit);
        highSigns = TLanes.MarkNegative(highSigns, highSum, bit);
    }
}
