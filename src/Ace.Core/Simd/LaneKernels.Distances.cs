using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ace.Simd;

internal sealed partial class LaneKernels<TLanes, TVector>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void SumDifferences(
        ReadOnlySpan<float> sites,
        ReadOnlySpan<float> points,
        bool isAbsolute,
        Span<float> sums
    )
    {
        int dimensions = sites.Length / SiteGroup;
        ArgumentOutOfRangeException.ThrowIfLessThan(points.Length, PointGroup * dimensions);
        ArgumentOutOfRangeException.ThrowIfLessThan(sums.Length, PointGroup * SiteGroup);
        for (int lane = 0; lane < SiteGroup; lane += 2 * TLanes.Count)
        {
            ref float firstSite = ref Unsafe.Add(ref MemoryMarshal.GetReference(sites), lane);
            ref int results = ref Unsafe.As<float, int>(ref sums[lane]);
            if (isAbsolute)
            {
                SumTerms<Absolute>(ref firstSite, ref MemoryMarshal.GetReference(points), dimensions, ref results);
            }
            else
            {
                SumTerms<Square>(ref firstSite, ref MemoryMarshal.GetReference(points), dimensions, ref results);
            }
        }
    }

    // Eight independent sums, each over the dimensions in order, as in ProjectSigns.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SumTerms<TTerm>(ref float sites, ref float points, nint dimensions, ref int sums)
        where TTerm : struct, ITerm
    {
        TVector low0 = default;
        TVector low1 = default;
        TVector low2 = default;
        TVector low3 = default;
        TVector high0 = default;
        TVector high1 = default;
        TVector high2 = default;
        TVector high3 = default;
        for (nint dimension = 0; dimension < dimensions; dimension++)
        {
            TVector low = TLanes.Load(in Unsafe.Add(ref sites, dimension * SiteGroup), 0);
            TVector high = TLanes.Load(in Unsafe.Add(ref sites, dimension * SiteGroup), TLanes.Count);
            AddTerms<TTerm>(Unsafe.Add(ref points, dimension), low, high, ref low0, ref high0);
            AddTerms<TTerm>(Unsafe.Add(ref points, dimension + dimensions), low, high, ref low1, ref high1);
            AddTerms<TTerm>(Unsafe.Add(ref points, dimension + (2 * dimensions)), low, high, ref low2, ref high2);
            AddTerms<TTerm>(Unsafe.Add(ref points, dimension + (3 * dimensions)), low, high, ref low3, ref high3);
        }

        StorePair(low0, high0, ref sums);
        StorePair(low1, high1, ref Unsafe.Add(ref sums, SiteGroup));
        StorePair(low2, high2, ref Unsafe.Add(ref sums, 2 * SiteGroup));
        StorePair(low3, high3, ref Unsafe.Add(ref sums, 3 * SiteGroup));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTerms<TTerm>(float value, TVector low, TVector high, ref TVector lowSum, ref TVector highSum)
        where TTerm : struct, ITerm
    {
        TVector broadcast = TLanes.Broadcast(value);
        lowSum = TTerm.Add(TLanes.Subtract(low, broadcast), lowSum);
        highSum = TTerm.Add(TLanes.Subtract(high, broadcast), highSum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StorePair(TVector low, TVector high, ref int sums)
    {
        TLanes.Store(low, ref sums, 0);
        TLanes.Store(high, ref sums, TLanes.Count);
    }

    private interface ITerm
    {
        static abstract TVector Add(TVector difference, TVector sum);
    }

    private readonly struct Square : ITerm
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static TVector Add(TVector difference, TVector sum) =>
            TLanes.FusedMultiplyAdd(difference, difference, sum);
    }

    private readonly struct Absolute : ITerm
    {
        // Of a float and its negative, the positive one has the smaller bits.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static TVector Add(TVector difference, TVector sum) =>
            TLanes.FusedMultiplyAdd(
                TLanes.MinBits(difference, TLanes.Xor(difference, TLanes.Broadcast(-0f))),
                TLanes.Broadcast(1),
                sum
            );
    }
}
