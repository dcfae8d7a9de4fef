using System.Numerics;
using System.Runtime.CompilerServices;

namespace Ace.Similarity;

/// <summary>
/// From the bits in which two sketches differ to how much their sets do. All is in terms of the balance, 1 - 2 (odd
/// bits) / n, which each flip shrinks by a factor of 1 - 2 / n on average, and whose mean and variance are known
/// exactly. The gap is the share of slots that differ (1 - Jaccard) in MinHash mode, and the number of items that
/// differ in Direct mode.
/// </summary>
internal sealed class Estimator(SketchShape shape)
{
    // In deviations. Unrelated sets pass for measurable once in 4,000 comparisons.
    private const double Confidence = 1.96;
    private const double Measurable = 3.5;

    private readonly double _bits = shape.Bits;

    /// <summary>With this many odd bits or more, the sets may as well be unrelated.</summary>
    public int Saturation { get; } = (int)Math.Ceiling(shape.Bits * (1 - (Measurable / Math.Sqrt(shape.Bits))) / 2);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int OddBits(ReadOnlySpan<ulong> left, ReadOnlySpan<ulong> right)
    {
        int odd = 0;
        for (int i = 0; i < left.Length; i++)
        {
            odd += BitOperations.PopCount(left[i] ^ right[i]);
        }

        return odd;
    }

    /// <summary>The odd bits that a pair with this gap exceeds once in 30,000 times.</summary>
    public int MostOddBits(double gap) => (int)Math.Ceiling(_bits * (1 - Mean(gap) + (4 * Deviation(gap))) / 2);

    /// <summary>The estimate alone, for a pair below <see cref="Saturation"/> and with no empty set.</summary>
    public double Similarity(int odd, long left, long right) =>
        ToSimilarity(Math.Clamp(Gap(odd), LeastGap(left, right), GreatestGap(left, right)), left, right);

    public SketchComparison Compare(int odd, long left, long right)
    {
        if (left == 0 || right == 0)
        {
            double exact = left == right ? 1 : 0;
            long? size = shape.IsWeighted ? null : left + right;
            return new(exact, exact, exact, size, size, size);
        }

        // The gaps that the balance does not rule out. Odd bits come in steps of two; half of the usual allowance
        // for that keeps the coverage near 95%.
        double least = LeastGap(left, right);
        double greatest = GreatestGap(left, right);
        double balance = 1 - (2 * odd / _bits);
        double slack = 1 / _bits;
        bool isSaturated = odd >= Saturation;
        double low = odd == 0 ? least : Bisect(least, greatest, IsTooSmall);
        double high = isSaturated ? greatest : Bisect(least, greatest, IsNotTooLarge);
        double? best = isSaturated ? null : Math.Clamp(Gap(odd), least, greatest);
        if (shape.Mode == SketchMode.Direct)
        {
            // Each item that differs flips one bit, and two that collide cancel, so the count is the odd bits plus an
            // even number.
            low = ToPossibleCount(low, Math.Ceiling);
            high = ToPossibleCount(high, Math.Floor);
            best = best is { } gap ? ToPossibleCount(gap, Math.Round) : null;
        }

        low = Math.Min(low, best ?? low);
        high = Math.Max(high, best ?? high);
        return new(
            best is null ? null : ToSimilarity(best.Value, left, right),
            ToSimilarity(high, left, right),
            ToSimilarity(low, left, right),
            ToSize(best),
            ToSize(low),
            ToSize(high)
        );

        bool IsTooSmall(double gap) => Mean(gap) - (Confidence * Deviation(gap)) - slack > balance;

        bool IsNotTooLarge(double gap) => Mean(gap) + (Confidence * Deviation(gap)) + slack >= balance;

        double ToPossibleCount(double gap, Func<double, double> round) =>
            Math.Clamp(odd + (2 * Math.Max(0, round((gap - odd) / 2))), least, greatest);

        long? ToSize(double? estimate)
        {
            if (estimate is not { } gap || shape.IsWeighted)
            {
                return null;
            }

            double size = shape.Mode == SketchMode.Direct ? gap : (left + right) * gap / (2 - gap);
            return (long)Math.Round(size);
        }
    }

    /// <summary>The gap for which this many odd bits are expected: the thesis's equation 5.1.</summary>
    public double Gap(int odd)
    {
        double balance = 1 - (2 * Math.Min(odd, Saturation) / _bits);
        double perFlip = 1 - (2 / _bits);
        return shape.Mode == SketchMode.Direct
            ? Math.Log(balance) / Math.Log(perFlip)
            : (1 - Math.Pow(balance, 1.0 / shape.Slots)) / (1 - (perFlip * perFlip));
    }

    // MathNet's root finders need a root within the range, and every comparison would load that large assembly.
    private static double Bisect(double low, double high, Func<double, bool> isBelow)
    {
        for (int step = 0; step < 60; step++)
        {
            double middle = (low + high) / 2;
            if (isBelow(middle))
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    private double LeastGap(long left, long right)
    {
        if (shape.Mode == SketchMode.Direct)
        {
            return Math.Abs(left - right);
        }

        return shape.IsWeighted ? 0 : 1 - ((double)Math.Min(left, right) / Math.Max(left, right));
    }

    private double GreatestGap(long left, long right) => shape.Mode == SketchMode.Direct ? left + right : 1;

    private double ToSimilarity(double gap, long left, long right) =>
        shape.Mode == SketchMode.Direct ? (left + right - gap) / (left + right + gap) : 1 - gap;

    private double Mean(double gap) => Shrinkage(gap, 1 - (2 / _bits));

    private double Deviation(double gap)
    {
        double meanSquare = (1 / _bits) + ((1 - (1 / _bits)) * Shrinkage(gap, 1 - (4 / _bits)));
        return Math.Sqrt(Math.Max(0, meanSquare - Math.Pow(Mean(gap), 2)));
    }

    // A slot that differs makes two flips.
    private double Shrinkage(double gap, double perFlip) =>
        shape.Mode == SketchMode.Direct
            ? Math.Pow(perFlip, gap)
            : Math.Pow(1 - gap + (gap * perFlip * perFlip), shape.Slots);
}
