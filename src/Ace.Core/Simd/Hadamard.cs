using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ace.Simd;

/// <summary>
/// The Walsh-Hadamard transform, unscaled, of as many vectors as there are lanes. Each lane is on its own and is only
/// added and subtracted, so every CPU gives the same bits.
/// </summary>
internal static class Hadamard
{
    /// <summary>Transforms in place. The length must be a power of four.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Transform(Span<Vector<float>> values)
    {
        if (!BitOperations.IsPow2(values.Length) || BitOperations.Log2((uint)values.Length) % 2 != 0)
        {
            throw new ArgumentException($"A length of {values.Length} is not a power of four.", nameof(values));
        }

        // Two levels of butterflies in each pass halve the loads and stores.
        ref Vector<float> first = ref MemoryMarshal.GetReference(values);
        for (nint step = 1; step < values.Length; step *= 4)
        {
            for (nint start = 0; start < values.Length; start += 4 * step)
            {
                for (nint place = start; place < start + step; place++)
                {
                    Butterfly(ref Unsafe.Add(ref first, place), step);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Butterfly(ref Vector<float> first, nint step)
    {
        ref Vector<float> second = ref Unsafe.Add(ref first, step);
        ref Vector<float> third = ref Unsafe.Add(ref second, step);
        ref Vector<float> fourth = ref Unsafe.Add(ref third, step);
        Vector<float> lowSum = first + second;
        Vector<float> lowDifference = first - second;
        Vector<float> highSum = third + fourth;
        Vector<float> highDifference = third - fourth;
        first = lowSum + highSum;
        second = lowDifference + highDifference;
        third = lowSum - highSum;
        fourth = lowDifference - highDifference;
    }
}
