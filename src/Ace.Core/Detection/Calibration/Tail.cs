using System.Numerics;
using System.Runtime.CompilerServices;

namespace Ace.Detection;

/// <summary>
/// How rare high values are. A value's depth is -log2 of the share of values at least as high. The tail keeps a
/// sample's value at each whole depth and goes on from the last by formula. The top 1/64 of the sample counts only as
/// far as it joins on to the rest, so outliers beyond a gap cannot make themselves look usual.
/// </summary>
internal sealed class Tail
{
    public const int BulkDepth = 6;

    /// <summary>So few records are never the bulk, even of a small sample.</summary>
    public const int Handful = 5;

    private const double GapInSteps = 3;

    // Measured growth is noisy. Without a discount, some of many light-tailed fields would seem heavy and miss their
    // spikes.
    private const double GrowthDiscount = 0.95;

    private readonly double[] _knots;
    private readonly double _step;
    private readonly double _growth;

    /// <param name="ascending">The sample, sorted.</param>
    /// <param name="minStep">The least distance between depths where values are tied or the sample has ended.</param>
    /// <param name="mayBeHeavy">Steps may grow with depth, as they do for sizes and latencies.</param>
    /// <param name="freeStep">A value within this distance per depth of the median is no gap, however sudden.</param>
    public Tail(ReadOnlySpan<float> ascending, double minStep, bool mayBeHeavy, double freeStep = 0)
        : this(AtDepths(ascending), ascending.Length, minStep, mayBeHeavy, freeStep) { }

    /// <summary>The same, from only the value at each whole depth of a sample of this size.</summary>
    public Tail(float[] atDepths, int size, double minStep, bool mayBeHeavy, double freeStep)
    {
        _knots = FindKnots(atDepths, size, minStep, freeStep);
        int last = _knots.Length - 1;
        int middle = (last + 1) / 2;
        double outer = last < 2 ? 0 : (_knots[last] - _knots[middle]) / (last - middle);
        double measured =
            last < 3 ? 1.2 : Math.Pow(outer * (middle - 1) / (_knots[middle] - _knots[1]), 2.0 / (last - 1));

        // A few dozen values cannot show that a tail is very heavy.
        double maxGrowth = last switch
        {
            < 5 => 1.15,
            5 => 1.4,
            _ => 2,
        };
        _growth = mayBeHeavy ? Math.Clamp(measured * GrowthDiscount, 1, maxGrowth) : 1;

        // A small sample may have missed the long end, so it is given more room.
        double room = 1 + (4 / Math.Sqrt(size + 1));
        _step = Math.Max(minStep, outer * Math.Pow(_growth, (last - middle + 1) / 2.0) * room);
    }

    /// <summary>The whole depths, from 0 on, at which a sample of this size has a value.</summary>
    public static int DepthsIn(int size) => BitOperations.Log2((uint)size) + 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double DepthOf(double value)
    {
        double[] knots = _knots;
        for (int depth = 0; depth < knots.Length; depth++)
        {
            if (value <= knots[depth])
            {
                return depth == 0 ? 0 : depth - ((knots[depth] - value) / (knots[depth] - knots[depth - 1]));
            }
        }

        double steps = (value - knots[^1]) / _step;
        return knots.Length - 1 + (_growth == 1 ? steps : Math.Log(1 + (steps * (_growth - 1)), _growth));
    }

    /// <summary>The inverse of <see cref="DepthOf"/>.</summary>
    public double ValueAt(double depth)
    {
        double beyond = depth - (_knots.Length - 1);
        if (beyond < 0)
        {
            return double.Lerp(_knots[(int)depth], _knots[(int)depth + 1], depth % 1);
        }

        double steps = _growth == 1 ? beyond : (Math.Pow(_growth, beyond) - 1) / (_growth - 1);
        return _knots[^1] + (_step * steps);
    }

    private static float[] AtDepths(ReadOnlySpan<float> ascending)
    {
        float[] values = new float[DepthsIn(ascending.Length)];
        for (int depth = 0; depth < values.Length && !ascending.IsEmpty; depth++)
        {
            values[depth] = ascending[^(ascending.Length >> depth)];
        }

        return values;
    }

    private static double[] FindKnots(float[] atDepths, int size, double minStep, double freeStep)
    {
        List<double> knots = [atDepths[0]];
        for (int depth = 1; size >> depth >= (depth <= BulkDepth ? 3 : 7); depth++)
        {
            double value = atDepths[depth];
            double previous = knots[^1];
            double gap = StepsInGap(depth, size);
            if (gap > 0 && value - previous > gap * (previous - knots[^3]) / 2 && value > knots[1] + (freeStep * depth))
            {
                break;
            }

            knots.Add(value > previous ? value : Math.Max(previous + minStep, Math.BitIncrement(previous)));
        }

        return [.. knots];
    }

    /// <summary>How many of the steps before it make a gap at this depth. 0 in the bulk, where nothing does.</summary>
    private static double StepsInGap(int depth, int sampleSize)
    {
        if (depth > BulkDepth)
        {
            return GapInSteps;
        }

        return depth > 2 && sampleSize >> depth <= Handful ? 3 * GapInSteps : 0;
    }
}
