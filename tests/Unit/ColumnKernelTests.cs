using Ace.Common;
using Ace.Detection;
using Ace.Records;
using Ace.Simd;

namespace Ace.Tests;

/// <summary>The vector code that works on a field or a counter of many points, beside the same sums done one by one.</summary>
public class ColumnKernelTests
{
    private static readonly double[] Extremes =
    [
        0,
        -0.0,
        double.NaN,
        double.PositiveInfinity,
        double.NegativeInfinity,
        double.MaxValue,
        double.MinValue,
        double.Epsilon,
        1e18,
        -1e300,
    ];

    [Theory]
    [InlineData(0, 1)]
    [InlineData(-3.5, 1e-300)]
    [InlineData(1e308, 7)]
    public void A_column_is_scaled_and_compressed_to_the_bits_of_single_values(double median, double spread)
    {
        SeededRandom random = new(1);
        NumberScale scale = new(median, spread, 1);
        double[] values =
        [
            .. Extremes,
            .. Enumerable
                .Range(0, 96 - Extremes.Length)
                .Select(_ => random.NextGaussian() * Math.Exp(9 * random.NextGaussian())),
        ];
        float[] scaled = new float[values.Length],
            compressed = new float[values.Length];

        Columns.Standardize(values, median, spread, NumberScale.Limit, PointBlock.Missing, scaled);
        Columns.Compress(scaled, compressed);

        Assert.Equal(
            Bits(values.Select(value => double.IsFinite(value) ? scale.Standardize(value) : PointBlock.Missing)),
            Bits(scaled)
        );
        Assert.Equal(Bits(scaled.Select(PortableMath.Compress)), Bits(compressed));
    }

    [Fact]
    public void Runs_and_ranges_end_where_a_plain_scan_ends_them()
    {
        SeededRandom random = new(2);
        float[] left = Runs(random, 400),
            right = Runs(random, 400);
        for (int start = 0; start < left.Length; start++)
        {
            Assert.Equal(End(start, i => left[i] is >= 1 and <= 2), Columns.NextOutside(left, start, 1, 2));
            Assert.Equal(End(start, i => left[i] == left[start]), Columns.EndOfRun(left, start));
            Assert.Equal(
                End(start, i => left[i] == left[start] && right[i] == right[start]),
                Columns.EndOfRun(left, right, start)
            );
        }

        int End(int start, Func<int, bool> goesOn) =>
            start + Enumerable.Range(start, left.Length - start).TakeWhile(goesOn).Count();
    }

    [Theory]
    [InlineData(1, 1, 0)]
    [InlineData(17, 37, 1)]
    [InlineData(64, 240, 0)]
    [InlineData(50, 239, 1)]
    public void Counts_and_their_figures_are_those_of_plain_sums(int tables, int points, int own)
    {
        // Enough rounds that the long runs outgrow 16 bits.
        const int BitCount = 5,
            Rounds = 1500;
        SeededRandom random = new(3);
        CountArrays counts = new(BitCount, tables) { Total = (long)Rounds * points };
        PointBlock block = new(0, 0, 0, tables, points) { Count = points };
        int[][] buckets =
        [
            .. Enumerable
                .Range(0, tables)
                .Select(table =>
                    table % 2 == 0
                        ? Array.ConvertAll(Runs(random, points), run => (int)run)
                        : [.. Enumerable.Range(0, points).Select(_ => random.Next(1 << BitCount))]
                ),
        ];
        for (int table = 0; table < tables; table++)
        {
            buckets[table].CopyTo(block.Table(table));
            for (int round = 0; round < Rounds + 2; round++)
            {
                counts.Update(block, table, round < Rounds + 1 ? 1 : -1);
            }
        }

        counts.Measure(block, own);

        double[][] expected =
        [
            .. Enumerable
                .Range(0, points)
                .Select(point =>
                    Array.ConvertAll(buckets, table => (double)Rounds * table.Count(bucket => bucket == table[point]))
                ),
        ];
        Assert.Equal(expected.Average(counters => counters.Average()), counts.Mean, 1e-6);
        Assert.All(expected, (counters, point) =>
        {
            Assert.Equal(counters.Average(), block.Estimates[point]);
            Assert.Equal(counters.Min() - own, block.LookAlikes[point]);
            Assert.Equal(
                counters.Average(count => Math.Log2((counts.Total + 1 - own) / (count + 1 - own))),
                block.Rarities[point],
                1e-9
            );
        });
    }

    private static int[] Bits(IEnumerable<float> values) => [.. values.Select(BitConverter.SingleToInt32Bits)];

    private static float[] Runs(SeededRandom random, int length) =>
        [
            .. Enumerable
                .Range(0, length)
                .SelectMany(_ =>
                    Enumerable.Repeat((float)random.Next(4), 1 + random.Next(random.Next(2) == 0 ? 3 : 60))
                )
                .Take(length),
        ];
}
