using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Records;
using Ace.Storage;

namespace Ace.Entities;

// How far apart two points are.
internal sealed partial record MetricSpace
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Distance(Point left, Point right)
    {
        if (left.Essence != right.Essence)
        {
            return 1;
        }

        double greatest = Metric == EntityMetric.Custom ? Options.Distance!(left.Source, right.Source) : 0;
        for (int part = 0; part < Parts.Length; part++)
        {
            double distance = Parts[part].Scale is { } scale
                ? scale * NumberDistance(left.Numbers, right.Numbers, Parts[part].Columns)
                : 1 - SortedSets.Jaccard(left.Words[part], right.Words[part]);
            greatest = Math.Max(greatest, distance);
        }

        return greatest;
    }

    /// <summary>The sum over the numbers, of squared or of absolute differences, that makes this distance.</summary>
    public float ToSum(double distance) =>
        (float)(
            Metric switch
            {
                EntityMetric.Manhattan => distance,
                EntityMetric.Cosine => 2 * distance,
                _ => distance * distance,
            }
        );

    /// <summary>The first radius that holds a distance, or their number if none does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Rung(double distance)
    {
        int rung = Radii.Length;
        while (rung > 0 && distance <= Radii[rung - 1] * Tolerance)
        {
            rung--;
        }

        return rung;
    }

    // In floats and in the order of the columns, as the vector kernel adds them.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double NumberDistance(float[] left, float[] right, int[] columns)
    {
        float sum = 0;
        foreach (int column in columns)
        {
            float difference =
                float.IsNaN(left[column]) && float.IsNaN(right[column]) ? 0 : left[column] - right[column];
            sum =
                Metric == EntityMetric.Manhattan
                    ? sum + Math.Abs(difference)
                    : MathF.FusedMultiplyAdd(difference, difference, sum);
        }

        if (float.IsNaN(sum))
        {
            return float.MaxValue;
        }

        return Metric switch
        {
            EntityMetric.Manhattan => sum,
            EntityMetric.Cosine => sum / 2.0,
            _ => Math.Sqrt(sum),
        };
    }
}
