using System.Numerics;
using System.Runtime.CompilerServices;

namespace Ace.Simd;

/// <summary>
/// Distances from many points to a few fixed ones, the sites. Each lane is a point and is rounded as a scalar would
/// be, so every CPU gives the same bits.
/// </summary>
internal static class SiteDistances
{
    /// <summary>The sites of which the nearest counts. Their sums fill half of AVX2's registers.</summary>
    public const int TeamSize = 8;

    /// <summary>Gives each lane's distance to the nearest site of one team.</summary>
    /// <param name="points">The points' values, a dimension at a time.</param>
    /// <param name="team">The sites' values, a dimension at a time.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector<float> ToNearest(ReadOnlySpan<Vector<float>> points, ReadOnlySpan<float> team)
    {
        Vector<float> sum0 = default;
        Vector<float> sum1 = default;
        Vector<float> sum2 = default;
        Vector<float> sum3 = default;
        Vector<float> sum4 = default;
        Vector<float> sum5 = default;
        Vector<float> sum6 = default;
        Vector<float> sum7 = default;
        for (int dimension = 0; dimension < points.Length; dimension++)
        {
            Vector<float> values = points[dimension];
            ReadOnlySpan<float> sites = team.Slice(dimension * TeamSize, TeamSize);
            sum0 += SquaredGap(values, sites[0]);
            sum1 += SquaredGap(values, sites[1]);
            sum2 += SquaredGap(values, sites[2]);
            sum3 += SquaredGap(values, sites[3]);
            sum4 += SquaredGap(values, sites[4]);
            sum5 += SquaredGap(values, sites[5]);
            sum6 += SquaredGap(values, sites[6]);
            sum7 += SquaredGap(values, sites[7]);
        }

        Vector<float> ofFirstHalf = Vector.Min(Vector.Min(sum0, sum1), Vector.Min(sum2, sum3));
        Vector<float> ofSecondHalf = Vector.Min(Vector.Min(sum4, sum5), Vector.Min(sum6, sum7));
        return Vector.SquareRoot(Vector.Min(ofFirstHalf, ofSecondHalf));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> SquaredGap(Vector<float> values, float site)
    {
        Vector<float> gap = values - new Vector<float>(site);
        return gap * gap;
    }
}
