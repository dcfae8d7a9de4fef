using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ace.Common;

namespace Ace.Simd;

/// <summary>
/// Work on one field of many points. Each lane is on its own and is rounded as a scalar would be, so every CPU gives
/// the same bits. A span that is written must be padded to <see cref="Kernels.MaxLanes"/>.
/// </summary>
internal static class Columns
{
    /// <summary>
    /// (value - centre) / spread within the limit, or <paramref name="gap"/> for a value that is not finite.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Standardize(
        ReadOnlySpan<double> values,
        double centre,
        double spread,
        double limit,
        float gap,
        Span<float> results
    )
    {
        ReadOnlySpan<Vector<double>> sources = MemoryMarshal.Cast<double, Vector<double>>(values);
        Span<Vector<float>> targets = MemoryMarshal.Cast<float, Vector<float>>(results);
        Vector<double> centres = new(centre);
        Vector<double> spreads = new(spread);
        Vector<double> limits = new(limit);
        Vector<double> gaps = new(gap);
        for (int i = 0; i < targets.Length; i++)
        {
            targets[i] = Vector.Narrow(Scaled(sources[2 * i]), Scaled(sources[(2 * i) + 1]));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        Vector<double> Scaled(Vector<double> value)
        {
            Vector<double> scaled = (value - centres) / spreads;
            Vector<double> signedLimits = limits | (scaled & new Vector<double>(-0.0));
            scaled = Vector.ConditionalSelect(Vector.LessThanOrEqual(Vector.Abs(scaled), limits), scaled, signedLimits);
            Vector<long> isFinite = Vector.LessThanOrEqual(Vector.Abs(value), new Vector<double>(double.MaxValue));
            return Vector.ConditionalSelect(isFinite, scaled, gaps);
        }
    }

    /// <summary>
    /// <see cref="Span{T}.Fill"/> comes with no native code, and runs unoptimized for a process's first second or two.
    /// The span needs no padding.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fill<T>(Span<T> values, T value)
        where T : struct
    {
        Span<Vector<T>> vectors = MemoryMarshal.Cast<T, Vector<T>>(values);
        Vector<T> repeated = new(value);
        for (int i = 0; i < vectors.Length; i++)
        {
            vectors[i] = repeated;
        }

        for (int i = vectors.Length * Vector<T>.Count; i < values.Length; i++)
        {
            values[i] = value;
        }
    }

    /// <summary><see cref="PortableMath.Compress"/> of each value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Compress(ReadOnlySpan<float> values, Span<float> results)
    {
        ReadOnlySpan<Vector<float>> sources = MemoryMarshal.Cast<float, Vector<float>>(values);
        Span<Vector<float>> targets = MemoryMarshal.Cast<float, Vector<float>>(results);
        for (int i = 0; i < targets.Length; i++)
        {
            Vector<int> steps =
                Vector.AsVectorInt32(Vector<float>.One + Vector.Abs(sources[i]))
                - Vector.AsVectorInt32(Vector<float>.One);
            targets[i] = (Vector.ConvertToSingle(steps) * (1f / (1 << 23))) | (sources[i] & new Vector<float>(-0f));
        }
    }

    /// <summary>Replaces each value with minus its <see cref="PortableMath.Log(double)"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void NegatedLog(Span<double> values)
    {
        foreach (ref Vector<double> next in MemoryMarshal.Cast<double, Vector<double>>(values))
        {
            next = -PortableMath.Log(next);
        }
    }

    /// <summary>
    /// The first place from <paramref name="start"/> on whose value is out of the range, or the length.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int NextOutside(ReadOnlySpan<float> values, int start, float low, float high)
    {
        while (start + Vector<float>.Count <= values.Length)
        {
            Vector<float> next = new(values[start..]);
            if (!Vector.GreaterThanOrEqualAll(next, new(low)) || !Vector.LessThanOrEqualAll(next, new(high)))
            {
                break;
            }

            start += Vector<float>.Count;
        }

        while (start < values.Length && values[start] >= low && values[start] <= high)
        {
            start++;
        }

        return start;
    }

    /// <summary>
    /// The end of the run of equal values at <paramref name="start"/>. Logs repeat themselves, and a run is counted in
    /// one step.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int EndOfRun(ReadOnlySpan<float> values, int start)
    {
        float value = values[start];
        int end = start + 1;
        return end < values.Length && values[end] == value ? NextOutside(values, end, value, value) : end;
    }

    /// <summary>The end of the run in which neither column changes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int EndOfRun(ReadOnlySpan<float> left, ReadOnlySpan<float> right, int start)
    {
        float first = left[start];
        float second = right[start];
        int end = start + 1;
        while (
            end + Vector<float>.Count <= left.Length
            && new Vector<float>(left[end..]) == new Vector<float>(first)
            && new Vector<float>(right[end..]) == new Vector<float>(second)
        )
        {
            end += Vector<float>.Count;
        }

        while (end < left.Length && left[end] == first && right[end] == second)
        {
            end++;
        }

        return end;
    }
}
