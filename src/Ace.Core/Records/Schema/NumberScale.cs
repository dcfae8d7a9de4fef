using System.Runtime.CompilerServices;
using Ace.Common;

namespace Ace.Records;

/// <summary>Puts a numeric field into units of its own spread, so that bytes and kilobytes compare alike.</summary>
/// <param name="Median">The centre.</param>
/// <param name="Spread">
/// The interquartile range; else the standard deviation; else the size of the one value; else 1.
/// </param>
/// <param name="Step">
/// The smallest change that the field shows near its centre, in spreads: 1 / Spread for counts.
/// </param>
internal readonly record struct NumberScale(double Median, double Spread, double Step)
{
    /// <summary>Far beyond real data, and small enough that nothing computed from it overflows a float.</summary>
    public const double Limit = 1e18;

    public static NumberScale Fit(double[] values)
    {
        double[] sorted = Array.FindAll(values, double.IsFinite);
        if (sorted.Length == 0)
        {
            return new(0, 1, 1);
        }

        RadixSort.Sort(sorted);
        double median = Quantile(sorted, 0.5);
        double spread = Quantile(sorted, 0.75) - Quantile(sorted, 0.25);
        double nearest = double.PositiveInfinity;
        double squares = 0;
        foreach (double value in sorted)
        {
            double distance = Math.Abs(value - median);
            nearest = distance > 0 && distance < nearest ? distance : nearest;
            squares += distance * distance;
        }

        if (squares == 0 && spread == 0)
        {
            return new(median, double.IsInteger(median) ? 1 : Math.Abs(median) / 16, 1);
        }

        // Where nearly all values are equal, the nearest other one may be an outlier, which must not pass for a step.
        double step = spread > 0 ? Math.Min(nearest, spread) : Math.Min(nearest, 1);
        spread = Math.Min(spread > 0 ? spread : Math.Sqrt(squares / sorted.Length), double.MaxValue);
        return new(median, spread, Math.Max(step / spread, 1 / Limit));
    }

    public static T Quantile<T>(T[] sorted, double share) => sorted[(int)Math.Round(share * (sorted.Length - 1))];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Standardize(double value)
    {
        double spreads = (value - Median) / Spread;
        return (float)(Math.Abs(spreads) <= Limit ? spreads : Math.CopySign(Limit, spreads));
    }

    public double Restore(double spreads) => Math.Clamp(Median + (spreads * Spread), double.MinValue, double.MaxValue);
}
