using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ace.Simd;

/// <summary>
/// The counters of a few points in a few tables, table after table, and the figures that are summed from them.
/// </summary>
internal static class CounterTile
{
    public const int Points = Kernels.MaxLanes;

    /// <summary>Sixteen counts of up to 63 bits multiply within a double, so one logarithm serves them all.</summary>
    public const int Tables = 16;

    /// <summary>
    /// Whether the tile's points all have one bucket, as they often do in a log. Then one look at the table serves them
    /// all.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsOneBucket(ReadOnlySpan<int> buckets)
    {
        if (buckets.Length != Points)
        {
            return false;
        }

        Vector<int> first = new(buckets[0]);
        Vector<int> differences = default;
        foreach (Vector<int> next in MemoryMarshal.Cast<int, Vector<int>>(buckets))
        {
            differences |= next ^ first;
        }

        return differences == default;
    }

    /// <summary>
    /// For each point, adds its counts to its sum, lowers its least to the least of count - own, and adds the
    /// log2 of each max(count - own, 0) + floor to its logs.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fold(
        ReadOnlySpan<double> tile,
        int count,
        double own,
        double floor,
        Span<double> sums,
        Span<double> leasts,
        Span<double> logs
    )
    {
        ReadOnlySpan<Vector<double>> counts = MemoryMarshal.Cast<double, Vector<double>>(tile);
        Vector<double> owns = new(own);
        Vector<double> floors = new(floor);
        for (int point = 0; point < count; point += Vector<double>.Count)
        {
            Vector<double> sum = new(sums[point..]);
            Vector<double> least = new(leasts[point..]);
            Vector<double> product = Vector<double>.One;
            for (int i = point / Vector<double>.Count; i < counts.Length; i += Points / Vector<double>.Count)
            {
                Vector<double> others = counts[i] - owns;
                sum += counts[i];
                least = Vector.ConditionalSelect(Vector.LessThan(others, least), others, least);
                product *= (others & Vector.AsVectorDouble(Vector.GreaterThan(others, default))) + floors;
            }

            sum.CopyTo(sums[point..]);
            least.CopyTo(leasts[point..]);
            (new Vector<double>(logs[point..]) + Log2(product)).CopyTo(logs[point..]);
        }
    }

    /// <summary>
    /// Of numbers from 1 up, to about 1e-12, by the series of atanh around the nearest power of two. It runs for every
    /// record, and no library here has a logarithm of vectors.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Log2(Vector<double> value)
    {
        const long BitsOfHalfRoot = 0x3FE6A09E667F3BCD;
        const long BitsOfTwoTo52 = 0x4330000000000000;
        Vector<long> bits = Vector.AsVectorInt64(value);
        Vector<long> exponent = (bits - new Vector<long>(BitsOfHalfRoot)) >>> 52;
        Vector<double> mantissa = Vector.AsVectorDouble(bits - (exponent << 52));
        Vector<double> ratio = (mantissa - Vector<double>.One) / (mantissa + Vector<double>.One);
        Vector<double> square = ratio * ratio;
        Vector<double> series = default;
        ReadOnlySpan<double> coefficients = [1.0 / 13, 1.0 / 11, 1.0 / 9, 1.0 / 7, 1.0 / 5, 1.0 / 3, 1];
        foreach (double coefficient in coefficients)
        {
            series = (series * square) + new Vector<double>(coefficient);
        }

        // Before AVX-512 there is no instruction that converts 64-bit integers.
        Vector<double> whole =
            Vector.AsVectorDouble(exponent | new Vector<long>(BitsOfTwoTo52)) - new Vector<double>(1L << 52);
        return whole + (ratio * series * (2 / 0.6931471805599453));
    }
}
