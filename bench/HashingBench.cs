using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Detection;
using Ace.Simd;

namespace Ace.Bench;

/// <summary>Srp hashing at each vector width, beside the loop that one would write from the paper.</summary>
internal static class HashingBench
{
    private const int Dimensions = 36;
    private const int Repeats = 40;

    public static void Run()
    {
        Report.Heading($"Srp hashing, {Dimensions} dimensions, K=15, L=50, one core");
        SrpHasher hasher = new(Dimensions, new() { HashFamily = HashFamily.Srp });
        PointBlock block = hasher.NewBlock(PointBlock.FullSize, Dimensions);
        SeededRandom random = new(1);
        float[][] points =
        [
            .. Enumerable
                .Range(0, block.Stride)
                .Select(_ => Enumerable.Range(0, Dimensions).Select(_ => (float)random.NextGaussian()).ToArray()),
        ];
        Array.ForEach(points, point => block.Append(point));
        float[] weights =
        [
            .. from table in Enumerable.Range(0, hasher.TableCount)
            from bit in Enumerable.Range(0, hasher.Bits)
            from dimension in Enumerable.Range(0, Dimensions)
            select ((DenseProjections)hasher.Projections).Weight(table, bit, dimension),
        ];
        int[] buckets = new int[hasher.TableCount];
        foreach (Kernels kernels in Kernels.Supported.SkipLast(1))
        {
            double[] seconds = Timing.Medians(
                9,
                () => Repeat(() => hasher.Hash(block, kernels)),
                () => Repeat(() => Array.ForEach(points, point => HashPlainly(point, weights, hasher.Bits, buckets)))
            );
            double ratio = seconds[1] / seconds[0],
                toNanoseconds = 1e9 / (Repeats * points.Length);
            (string figure, string reference) = (
                $"{ratio:0.0} times",
                $"{seconds[0] * toNanoseconds:N0} ns a point; plain loop {seconds[1] * toNanoseconds:N0}"
            );
            if (
                kernels.Name switch
                {
                    "AVX-512" => 30,
                    "AVX2" => 15,
                    _ => (int?)null,
                } is
                { } target
            )
            {
                Report.Target(kernels.Name, figure, reference, $"{target}", ratio >= target);
            }
            else
            {
                Report.Line(kernels.Name, figure, reference);
            }
        }
    }

    private static void Repeat(Action job)
    {
        for (int i = 0; i < Repeats; i++)
        {
            job();
        }
    }

    // Branch-free and fully optimised, so that the comparison is with the best plain loop.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void HashPlainly(float[] point, float[] weights, int bits, int[] buckets)
    {
        for (int table = 0; table < buckets.Length; table++)
        {
            int bucket = 0;
            for (int bit = 0; bit < bits; bit++)
            {
                ReadOnlySpan<float> projection = weights.AsSpan(((table * bits) + bit) * point.Length, point.Length);
                float sum = 0;
                for (int dimension = 0; dimension < point.Length; dimension++)
                {
                    sum += projection[dimension] * point[dimension];
                }

                bucket |= (BitConverter.SingleToInt32Bits(sum) >>> 31) << bit;
            }

            buckets[table] = bucket;
        }
    }
}
