using System.Text;
using Ace.Common;
using Ace.Detection;
using Ace.Logs;
using Ace.Records;
using Ace.Similarity;

namespace Ace.Tests;

/// <summary>Short ways that use vectors, each beside the plain way, bit for bit.</summary>
public class FastPathTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_columns_residuals_are_those_of_its_points(bool isCategory)
    {
        SeededRandom random = new(1);
        float[] partners = [.. Enumerable.Range(0, 2000).Select(_ => Partner(1))];
        float[] numbers = [.. partners.Select(partner => (partner * partner) + (float)random.NextGaussian())];
        var trend = Trend.Fit(0, isCategory, partners, numbers, step: 0.01);
        float[] extremes = [PointBlock.Missing, 1e18f, -1e18f, 0, partners[0]];
        for (int length = 0; length < 100; length++)
        {
            float[] given =
            [
                .. Enumerable.Range(0, length).Select(_ => length % 4 == 0 ? partners[length] : OrExtreme(Partner(2))),
            ];
            float[] values = [.. given.Select(_ => OrExtreme((float)(9 * random.NextGaussian())))];

            float[] residuals = [.. trend.Residuals(given, values, new float[length])];

            Assert.Equal(Bits(given.Zip(values, trend.Residual)), Bits(residuals));
        }

        float Partner(int reach) => isCategory ? random.Next(9 * reach) : (float)(reach * random.NextGaussian());
        float OrExtreme(float value) => random.Next(9) == 0 ? extremes[random.Next(extremes.Length)] : value;
    }

    [Fact]
    public void A_row_is_placed_as_its_values_are()
    {
        const int Stride = 3;
        SeededRandom random = new(1);
        double[] extremes = [double.NaN, double.MaxValue, double.MinValue, -0.0, 1e18];
        for (int width = 1; width < 200; width++)
        {
            NumberScale?[] scales = [.. Enumerable.Range(0, width % 23).Select(_ => DrawScale())];
            double[] row = [.. scales.Select(scale => scale is null ? random.Next(1 << 24) : DrawNumber())];
            float[] point = new float[row.Length * Stride];

            new RowScales(scales).Place(row, point, Stride);

            IEnumerable<float> expected = row.Zip(scales, (value, scale) =>
                double.IsNaN(value) ? PointBlock.Missing : scale?.Standardize(value) ?? (float)value
            );
            Assert.Equal(Bits(expected), Bits(point.Chunk(Stride).Select(cells => cells[0])));
        }

        NumberScale? DrawScale() =>
            random.Next(4) == 0 ? null : new(random.NextGaussian(), Math.Exp(random.NextGaussian()), 1);
        double DrawNumber() =>
            random.Next(20) == 0 ? extremes[random.Next(extremes.Length)] : 50 * random.NextGaussian();
    }

    [Theory]
    [InlineData(1)]
    [InlineData(127)]
    [InlineData(300)]
    public void Weighted_items_are_drawn_as_they_are_one_at_a_time(int count)
    {
        SeededRandom random = new(count);
        var weights = Enumerable
            .Range(0, count)
            .ToDictionary(_ => random.NextBits(), _ => Math.Exp(3 * random.NextGaussian()));
        WeightedItems items = new(weights, salt: 0);

        Assert.All(Enumerable.Range(0, 60), slot =>
            Assert.Equal(
                weights.Select(item => Draw(item.Key, item.Value, slot)).MinBy(draw => draw.Rank).Hash,
                items.Sample(slot)
            )
        );

        static (double Rank, uint Hash) Draw(ulong item, double weight, int slot)
        {
            ulong key = TextHash.Combine(item, (ulong)slot);
            double width = -PortableMath.Log(Uniform(1) * Uniform(2));
            double level = Math.Floor((PortableMath.Log(weight) / width) + Uniform(3));
            double rank =
                PortableMath.Log(-PortableMath.Log(Uniform(4) * Uniform(5))) - (width * (level - Uniform(3) + 1));
            return (rank, (uint)(TextHash.Combine(key, (ulong)(long)level) >> 32));

            double Uniform(ulong draw) => ((TextHash.Combine(key, draw) >> 32) + 0.5) / (1L << 32);
        }
    }

    [Fact]
    public void Logarithms_by_vectors_have_the_bits_of_single_ones()
    {
        SeededRandom random = new(1);
        double[] values =
        [
            .. Enumerable.Range(0, 4096).Select(i => i < 9 ? 1 << i : Math.Exp(20 * random.NextGaussian())),
        ];
        double[] logs = [.. values];

        Simd.Columns.NegatedLog(logs);

        Assert.Equal(values.Select(value => -PortableMath.Log(value)), logs);
    }

    [Theory]
    [InlineData("é")]
    [InlineData("😀")]
    [InlineData("\r\n")]
    [InlineData("\r\n\r\n")]
    public void Text_that_straddles_two_chunks_of_ASCII_is_read_as_a_decoder_reads_it(string straddler)
    {
        const int Boundary = 2 * (64 << 10);
        string ascii = string.Concat(Enumerable.Range(0, 40_000).Select(line => $"row {line}x\n"));
        for (int place = Boundary - 5; place <= Boundary + 1; place++)
        {
            string text = ascii.Insert(place, straddler);
            using LogFolder folder = new();
            string path = folder.Write(Encoding.UTF8.GetBytes(text));

            IEnumerable<(long, string)> read = new LogSource([path], new() { Format = LogFormat.Text }, folder)
                .Records()
                .Select(record => (record.Line, $"{record.Find("Message")}"));

            IEnumerable<(long, string)> expected = File.ReadLines(path)
                .Select((line, index) => (Number: index + 1L, Text: line.TrimEnd()))
                .Where(line => line.Text.Length > 0);
            Assert.True(expected.SequenceEqual(read));
            Assert.Empty(folder.Warnings);
        }
    }

    private static int[] Bits(IEnumerable<float> values) => [.. values.Select(BitConverter.SingleToInt32Bits)];
}
