using System.Numerics;
using System.Runtime.CompilerServices;

namespace Ace.Simd;

/// <summary>Distances from points to a vector's worth of sites at once. Each lane adds in the order of the dimensions, so every width gives the same bits.</summary>
internal static class Distances
{
    public const int PointsPerCall = 4;

    public static int Lanes => Vector<float>.Count;

    /// <summary>A dimension to a vector, and a site to a lane.</summary>
    public static Vector<float>[] Interleave(IReadOnlyList<float[]> sites)
    {
        var dimensions = new Vector<float>[sites[0].Length];
        Span<float> lanes = stackalloc float[Lanes];
        for (int dimension = 0; dimension < dimensions.Length; dimension++)
        {
            for (int site = 0; site < sites.Count; site++)
            {
                lanes[site] = sites[site][dimension];
            }

            dimensions[dimension] = new(lanes);
        }

        return dimensions;
    }

    /// <summary>Writes the sums of squared or of absolute differences, point after point. Four sums at a time keep the adders busy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sum(Vector<float>[] sites, ReadOnlySpan<float[]> points, bool isAbsolute, Span<float> sums)
    {
        ReadOnlySpan<float> first = points[0].AsSpan(0, sites.Length), second = points[1].AsSpan(0, sites.Length), third = points[2].AsSpan(0, sites.Length), fourth = points[3].AsSpan(0, sites.Length);
        Vector<float> sum0 = default, sum1 = default, sum2 = default, sum3 = default;
        for (int dimension = 0; dimension < sites.Length; dimension++)
        {
            Vector<float> site = sites[dimension];
            sum0 += Term(site - new Vector<float>(first[dimension]), isAbsolute);
            sum1 += Term(site - new Vector<float>(second[dimension]), isAbsolute);
            sum2 += Term(site - new Vector<float>(third[dimension]), isAbsolute);
            sum3 += Term(site - new Vector<float>(fourth[dimension]), isAbsolute);
        }

        sum0.CopyTo(sums);
        sum1.CopyTo(sums[Lanes..]);
        sum2.CopyTo(sums[(2 * Lanes)..]);
        sum3.CopyTo(sums[(3 * Lanes)..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Term(Vector<float> difference, bool isAbsolute) => isAbsolute ? Vector.Abs(difference) : difference * difference;
}
