using Ace.Bench.Data;
using Ace.Common;
using Ace.Detection;
using Ace.Records;

namespace Ace.Tests;

/// <summary>A default detector stays within 4 MiB up to 1,000 fields, and still does its job.</summary>
public sealed class WideDetectorTests
{
    private const int FourMebibytes = 4 << 20;

    [Theory]
    [InlineData(51)]
    [InlineData(200)]
    [InlineData(1000)]
    public void It_is_small_and_quiet_on_heavy_tails_and_catches_a_spike(int fields)
    {
        LogRecord[] records = Make.Stream(4500, random =>
            [.. Enumerable.Range(0, fields).Select(_ => (FieldValue)Math.Exp(random.NextGaussian()))]
        );
        Detector detector = Trials.Learn(records[..3000]);
        Detector reloaded = detector.Reloaded();

        Assert.InRange(records[3000..].Count(record => detector.Test(record).IsAnomaly), 0, 0.003 * 1500);
        Assert.InRange(detector.SizeInBytes, 0, FourMebibytes);
        Assert.All(Enumerable.Range(0, 50), field =>
        {
            LogRecord spike = records[^1].With((field, 1e6));
            Verdict verdict = detector.Test(spike);
            Assert.Equal((true, $"F{field}"), (verdict.IsAnomaly, verdict.Causes[0].Field));
            Assert.Equal(verdict.Figures(), reloaded.Test(spike).Figures());
        });
    }

    [Fact]
    public void Its_twins_are_as_small_and_add_up_to_it()
    {
        LogRecord[] records = Make.Stream(2100, random => Make.Normals(random, 300));
        Detector original = Trials.Learn(records);
        Detector whole = original.CreateTwin().Teach(records);

        var merged = (Detector)
            Models.Merge([original.CreateTwin().Teach(records[..900]), original.CreateTwin().Teach(records[900..])]);

        Assert.Equal(whole.Counters(), merged.Counters());
        Assert.InRange(merged.SizeInBytes, 0, FourMebibytes);
    }

    [Fact]
    public void Any_other_size_is_kept_as_asked()
    {
        LogRecord[] records = Make.Stream(40, random => Make.Normals(random, 400));

        Assert.Equal(12, Trials.Learn(records).FlushedModel.Hasher.Bits);
        Assert.Equal(15, Trials.Learn(records, new() { Bits = 15 }).FlushedModel.Hasher.Bits);
    }

    [Fact]
    public void A_histogram_counts_as_an_array_would_also_past_32_bits()
    {
        SeededRandom random = new(1);
        Histogram histogram = new(289);
        long[] expected = new long[289];
        for (int step = 0; step < 2000; step++)
        {
            int bin = Math.Clamp(140 + (int)(random.NextGaussian() * step / 20), 0, 288);
            long change = (random.Next(5) - 1L) << (step < 1000 ? 0 : random.Next(34));
            histogram.Add(bin, change);
            expected[bin] += change;
            Assert.Equal(expected[bin], histogram[bin]);
            Assert.Equal(expected[bin..].Sum(), histogram.Sum(bin, 289));
        }

        Assert.Equal(expected, histogram.ToArray());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void A_counted_tail_gives_the_depths_of_the_exponential_law(int side)
    {
        SeededRandom random = new(1);
        NumberCheck check = new(column: 0, step: 0.001);
        PointBlock block = new(1, 1, 0, 1, capacity: 1);
        for (int i = 0; i < 20_000; i++)
        {
            block.Count = 0;
            block.Append([(float)(side * -Math.Log2(1 - random.NextDouble()))]);
            check.Update(block, 1);
        }

        Assert.All([1, 3, 5, 8], depth => Assert.Equal(depth, check.CountedDepthOf(side * depth, side > 0), 0.3));
    }
}
