using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ace.Simd;

// The least and the most that a projection can be in a box: its value at the centre, give or take the sum of each
// dimension's reach times the size of its weight.
internal sealed partial class LaneKernels<TLanes, TVector>
{
    private const int BoundsAtOnce = 4;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void BoundSigns(ReadOnlySpan<float> weights, ReadOnlySpan<float> shapes, SignBoxes boxes)
    {
        int dimensions = weights.Length / ProjectionGroup;
        ArgumentOutOfRangeException.ThrowIfLessThan(shapes.Length, SignBoxes.ShapesLength(dimensions));
        nint end = dimensions * ProjectionGroup;
        Span<int> mayBeNegative = stackalloc int[SignBoxes.Capacity];
        for (int box = 0; box < SignBoxes.Capacity; box += TLanes.Count)
        {
            ref float firstShape = ref Unsafe.Add(ref MemoryMarshal.GetReference(shapes), box);
            TVector leastSigns = default;
            TVector mostSigns = default;
            for (int projection = ProjectionGroup - BoundsAtOnce; projection >= 0; projection -= BoundsAtOnce)
            {
                TVector middle0 = default;
                TVector middle1 = default;
                TVector middle2 = default;
                TVector middle3 = default;
                TVector play0 = default;
                TVector play1 = default;
                TVector play2 = default;
                TVector play3 = default;
                ref float firstWeight = ref Unsafe.Add(ref MemoryMarshal.GetReference(weights), projection);
                nint shapeAt = 0;
                for (nint weightAt = 0; weightAt < end; weightAt += ProjectionGroup, shapeAt += 2 * SignBoxes.Capacity)
                {
                    TVector centre = TLanes.Load(in Unsafe.Add(ref firstShape, shapeAt), 0);
                    TVector reach = TLanes.Load(in Unsafe.Add(ref firstShape, shapeAt), SignBoxes.Capacity);
                    ref float four = ref Unsafe.Add(ref firstWeight, weightAt);
                    AccumulateBound(four, centre, reach, ref middle0, ref play0);
                    AccumulateBound(Unsafe.Add(ref four, 1), centre, reach, ref middle1, ref play1);
                    AccumulateBound(Unsafe.Add(ref four, 2), centre, reach, ref middle2, ref play2);
                    AccumulateBound(Unsafe.Add(ref four, 3), centre, reach, ref middle3, ref play3);
                }

                PushBound(middle3, play3, ref leastSigns, ref mostSigns);
                PushBound(middle2, play2, ref leastSigns, ref mostSigns);
                PushBound(middle1, play1, ref leastSigns, ref mostSigns);
                PushBound(middle0, play0, ref leastSigns, ref mostSigns);
            }

            TLanes.Store(leastSigns, ref mayBeNegative[0], box);
            TLanes.Store(mostSigns, ref boxes.Negative[0], box);
        }

        for (int box = 0; box < SignBoxes.Capacity; box++)
        {
            boxes.Open[box] &= mayBeNegative[box] ^ boxes.Negative[box];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AccumulateBound(
        float weight,
        TVector centre,
        TVector reach,
        ref TVector middle,
        ref TVector play
    )
    {
        TVector broadcast = TLanes.Broadcast(weight);
        middle = TLanes.FusedMultiplyAdd(broadcast, centre, middle);
        play = TLanes.FusedMultiplyAdd(TLanes.Abs(broadcast), reach, play);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void PushBound(TVector middle, TVector play, ref TVector leastSigns, ref TVector mostSigns)
    {
        leastSigns = TLanes.PushSign(leastSigns, TLanes.Subtract(middle, play));
        mostSigns = TLanes.PushSign(mostSigns, TLanes.FusedMultiplyAdd(play, TLanes.Broadcast(1), middle));
    }
}
