using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ace.Series;

/// <summary>Finds the lag at which a series is most like itself, for rhythms that are neither daily nor weekly.</summary>
internal static class PeriodSearch
{
    public const int History = 4096;

    private const int LongestPeriod = 1500;
    private const int Compared = 512;
    private const int FirstSearch = 64;

    /// <summary>Searches come ever more seldom, so that their cost for each value is small and bounded.</summary>
    public static bool IsDue(long values) =>
        values >= FirstSearch
        && (
            values < History ? long.IsPow2(values) || long.IsPow2(values / 3) && values % 3 == 0 : values % History == 0
        );

    /// <summary>The period in values, or 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Find(Ring history)
    {
        float[] values = new float[history.Count];
        for (int back = 0; back < values.Length; back++)
        {
            values[back] = history.Back(back);
        }

        int longest = Math.Min(values.Length / 2, LongestPeriod);
        int compared = Math.Min(values.Length - longest, Compared);
        double[] unlikeness = new double[longest];
        double sum = 0;
        int best = 0;
        for (int lag = 1; lag < longest; lag++)
        {
            // Beside the mean of the shorter lags, a series that is merely smooth has no dip.
            double variance = VarianceOfDifference(values.AsSpan(0, compared), values.AsSpan(lag, compared));
            sum += variance;
            unlikeness[lag] = sum > 0 ? variance * lag / sum : 1;
            best = best == 0 || unlikeness[lag] < unlikeness[best] ? lag : best;
        }

        return unlikeness[best] < 0.5 ? Shortest(unlikeness, best) : 0;
    }

    /// <summary>A multiple of the period fits as well as the period does.</summary>
    private static int Shortest(double[] unlikeness, int best)
    {
        for (int parts = best / 2; parts > 1; parts--)
        {
            int lag = (int)Math.Round((double)best / parts);
            if (unlikeness[lag] <= (1.3 * unlikeness[best]) + 0.002)
            {
                return lag;
            }
        }

        return best;
    }

    /// <summary>Four sums at a time, in an order that is the same on every CPU.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double VarianceOfDifference(ReadOnlySpan<float> now, ReadOnlySpan<float> then)
    {
        Vector4 sums = default;
        Vector4 squares = default;
        ReadOnlySpan<Vector4> later = MemoryMarshal.Cast<float, Vector4>(now);
        ReadOnlySpan<Vector4> earlier = MemoryMarshal.Cast<float, Vector4>(then)[..later.Length];
        int count = 4 * later.Length;
        for (int i = 0; i < later.Length; i++)
        {
            Vector4 difference = later[i] - earlier[i];
            sums += difference;
            squares += difference * difference;
        }

        double mean = ((double)sums.X + sums.Y + sums.Z + sums.W) / count;
        double variance = (((double)squares.X + squares.Y + squares.Z + squares.W) / count) - (mean * mean);
        return double.IsFinite(variance) ? Math.Max(variance, 0) : 0;
    }
}
