using Ace.Bench.Data;
using Ace.Common;
using Ace.Detection;
using Ace.Records;

namespace Ace.Tests;

/// <summary>The paper's properties, against brute force.</summary>
public class CountingTests
{
    public static TheoryData<HashFamily, int> Models =>
        new MatrixTheoryData<HashFamily, int>(Enum.GetValues<HashFamily>(), [100, 2500]);

    [Theory]
    [MemberData(nameof(Models))]
    public void Adding_and_then_removing_restores_the_counters(HashFamily family, int learned)
    {
        Detector detector = Trials.Learn(Make.Requests(learned), new() { HashFamily = family });
        (long[] counters, double mean) = (detector.Counters(), detector.Mean);
        LogRecord[] extra = Make.Requests(300, seed: 2);

        Array.ForEach(extra, detector.Add);
        Assert.False(counters.SequenceEqual(detector.Counters()));
        new SeededRandom(3).Shuffle<LogRecord>(extra);
        Array.ForEach(extra, detector.Remove);

        Assert.True(counters.SequenceEqual(detector.Counters()));
        Assert.Equal((learned, mean), (detector.PointCount, detector.Mean));
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void The_running_mean_is_the_mean_of_the_estimates(HashFamily family, int learned)
    {
        LogRecord[] records = Make.Requests(learned);
        Detector detector = Trials.Learn(records, new() { HashFamily = family });
        Array.ForEach(records[..30], detector.Remove);

        Assert.Equal(records[30..].Average(record => detector.Test(record).Estimate), detector.Mean, 1e-7);
    }

    [Fact]
    public void The_Srp_estimate_is_unbiased_and_beats_random_sampling()
    {
        const int Runs = 150,
            Bits = 15,
            Tables = 50;
        SeededRandom random = new(4);

        // As in real data, a point has a few close neighbours, which a sample of 50 mostly misses.
        double[][] centres = [.. Enumerable.Range(0, 40).Select(_ => Near(new double[12], 1))];
        double[][] points = [.. Enumerable.Range(0, 400).Select(i => Near(centres[i % centres.Length], 0.08))];
        double[] query = Near(centres[0], 0.08);
        double[] chances =
        [
            .. points.Select(point =>
                Math.Pow(
                    1 - (Math.Acos(Dot(point, query) / Math.Sqrt(Dot(point, point) * Dot(query, query))) / Math.PI),
                    Bits
                )
            ),
        ];
        double exact = chances.Sum();
        LogRecord[] records = [.. points.Select(Make.Vector)];

        double[] errors =
        [
            .. Enumerable
                .Range(0, Runs)
                .Select(seed =>
                    Trials
                        .Learn(records, new() { HashFamily = HashFamily.Srp, Seed = seed })
                        .Test(Make.Vector(query))
                        .Estimate - exact
                ),
        ];
        double[] samplingErrors =
        [
            .. Enumerable
                .Range(0, Runs)
                .Select(_ =>
                    (Enumerable.Range(0, Tables).Average(_ => chances[random.Next(points.Length)]) * points.Length)
                    - exact
                ),
        ];

        double meanSquare = errors.Average(error => error * error);
        Assert.InRange(Math.Abs(errors.Average()), 0, 3 * Math.Sqrt(meanSquare / Runs));
        Assert.InRange(meanSquare, 0, samplingErrors.Average(error => error * error) / 4);

        double[] Near(double[] centre, double spread) =>
            [.. centre.Select(value => value + (spread * random.NextGaussian()))];
        static double Dot(double[] left, double[] right) => left.Zip(right, (a, b) => a * b).Sum();
    }

    [Theory]
    [InlineData(HashFamily.Grid, null)]
    [InlineData(HashFamily.Srp, null)]
    [InlineData(HashFamily.Srp, 17)]
    [InlineData(HashFamily.MinHash, null)]
    public void Counts_stay_exact_past_sixteen_bits(HashFamily family, int? bits)
    {
        LogRecord record = Make.Vector(1, 2);
        Detector detector = Trials.Learn(Enumerable.Repeat(record, 70_000), new() { HashFamily = family, Bits = bits });
        detector.Add(record);
        detector.Remove(record);

        Assert.Equal((70_000, 70_000), (detector.Test(record).Estimate, detector.Mean));
    }

    [Fact]
    public void The_papers_rules_compare_the_estimate_with_the_mean()
    {
        LogRecord[] records = Make.Stream(1000, random =>
            [3 + random.NextGaussian(), 3 + random.NextGaussian(), random.NextGaussian()]
        );
        Detector detector = Trials.Learn(records, new() { HashFamily = HashFamily.Srp });
        double[] estimates = [.. records.Select(record => detector.Test(record).Estimate)];
        double mean = estimates.Average(),
            deviation = Math.Sqrt(estimates.Average(estimate => Math.Pow(estimate - mean, 2)));

        Assert.Equal(
            estimates.Select(estimate => estimate <= mean - 40),
            records.Select(record => detector.Test(record, new() { Alpha = 40 }).IsAnomaly)
        );
        Assert.Equal(
            Enumerable.Range(0, records.Length).Where(i => estimates[i] <= mean - deviation).OrderBy(i => estimates[i]),
            Trials.Find(records, detector.Options, new() { Sigma = 1 }).Select(match => (int)match.Record.Index)
        );
    }

    [Fact]
    public void The_Sigma_rule_accuses_none_of_many_equal_records() =>
        Assert.Empty(Trials.Find([.. Enumerable.Repeat(Make.Vector(1, 2), 50)], rule: new() { Sigma = 1 }));

    [Theory]
    [InlineData(1e-200)]
    [InlineData(1024)]
    [InlineData(1e200)]
    public void Srp_sees_direction_alone(double factor)
    {
        Detector detector = Trials.Learn(
            Enumerable.Repeat(Make.Vector(1, 2, -4), 30),
            new() { HashFamily = HashFamily.Srp }
        );

        Assert.Equal(30, detector.Test(Make.Vector(factor, 2 * factor, -4 * factor)).Estimate);
        Assert.Equal(0, detector.Test(Make.Vector(-factor, -2 * factor, 4 * factor)).Estimate);
    }

    [Fact]
    public void MinHash_estimates_follow_Jaccard_similarity()
    {
        string[] items = [.. Enumerable.Range(0, 40).Select(i => $"lib{i}")];
        Detector detector = Trials.Learn(
            Enumerable.Repeat(Make.Bare(FieldValue.Set(items[..30])), 100),
            new()
            {
                HashFamily = HashFamily.MinHash,
                Tables = 1500,
                Bits = 10,
            }
        );

        // Jaccard 20/40, and a third of the tables each join one, two and three minimums.
        Assert.Equal(
            100 * (0.5 + 0.25 + 0.125) / 3,
            detector.Test(Make.Bare(FieldValue.Set(items[10..]))).Estimate,
            4.0
        );
    }

    [Theory]
    [InlineData(100)]
    [InlineData(2500)]
    public void A_record_that_was_never_learned_cannot_be_removed(int learned)
    {
        LogRecord[] records = Make.Requests(learned);
        Detector detector = Trials.Learn(records);
        long[] before = detector.Counters();

        Assert.Equal(
            RecordFault.NotLearned,
            Assert.Throws<RecordException>(() => detector.Remove(records[0].With((4, 1e7)))).Fault
        );
        Assert.True(before.SequenceEqual(detector.Counters()));
    }

    [Fact]
    public void A_detector_can_be_emptied_and_used_again()
    {
        LogRecord[] records = Make.Requests(2100);
        Detector detector = Trials.Learn(records);

        Array.ForEach(records, detector.Remove);
        Assert.Equal(
            (0, 0, AnomalyStatus.WarmingUp),
            (detector.PointCount, detector.Mean, detector.Test(records[0]).Status)
        );
        Array.ForEach(records, detector.Add);
        Assert.True(detector.Test(records[0].With((4, 1e7))).IsAnomaly);
    }
}
