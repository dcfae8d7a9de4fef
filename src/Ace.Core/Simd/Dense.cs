using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ace.Simd;

/// <summary>
/// Arithmetic on rows of numbers. The order of a sum follows the vector width, so its last bits may differ between
/// CPUs. These are the inner loops of training and projecting, and MathNet's managed ones use no vectors.
/// </summary>
internal static class Dense
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Dot<T>(T[] left, T[] right)
        where T : struct, INumber<T>
    {
        ReadOnlySpan<Vector<T>> lefts = MemoryMarshal.Cast<T, Vector<T>>(left.AsSpan());
        ReadOnlySpan<Vector<T>> rights = MemoryMarshal.Cast<T, Vector<T>>(right.AsSpan(0, left.Length));
        Vector<T> sums = default;
        for (int i = 0; i < lefts.Length; i++)
        {
            sums += lefts[i] * rights[i];
        }

        T sum = Vector.Sum(sums);
        for (int i = lefts.Length * Vector<T>.Count; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SquaredDistance(double[] left, double[] right)
    {
        ReadOnlySpan<Vector<double>> lefts = MemoryMarshal.Cast<double, Vector<double>>(left.AsSpan());
        ReadOnlySpan<Vector<double>> rights = MemoryMarshal.Cast<double, Vector<double>>(right.AsSpan(0, left.Length));
        Vector<double> sums = default;
        for (int i = 0; i < lefts.Length; i++)
        {
            Vector<double> gaps = lefts[i] - rights[i];
            sums += gaps * gaps;
        }

        double sum = Vector.Sum(sums);
        for (int i = lefts.Length * Vector<double>.Count; i < left.Length; i++)
        {
            sum += (left[i] - right[i]) * (left[i] - right[i]);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<float> target, float factor, ReadOnlySpan<float> source)
    {
        Span<Vector<float>> targets = MemoryMarshal.Cast<float, Vector<float>>(target);
        ReadOnlySpan<Vector<float>> sources = MemoryMarshal.Cast<float, Vector<float>>(source[..target.Length]);
        for (int i = 0; i < targets.Length; i++)
        {
            targets[i] += factor * sources[i];
        }

        for (int i = targets.Length * Vector<float>.Count; i < target.Length; i++)
        {
            target[i] += factor * source[i];
        }
    }
}
