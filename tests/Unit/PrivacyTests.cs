using Ace.Bench.Data;
using Ace.Detection;
using Ace.Records;
using Ace.Storage;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Ace.Tests;

/// <summary>The noise has no seed, so each bound here is wide enough to fail by chance less than once in a million runs.</summary>
public sealed class PrivacyTests
{
    private static readonly DetectorOptions s_srp = new() { HashFamily = HashFamily.Srp };

    [Theory]
    [InlineData(0.5)]
    [InlineData(4)]
    [InlineData(100)]
    public void Every_counter_gets_discrete_Laplace_noise_of_scale_L_over_epsilon(double epsilon)
    {
        Detector twin = PrivateTwin(500);
        double ratio = Math.Exp(-epsilon / 64);

        long[] noise = NoiseOf(twin, new(epsilon));

        AssertFollows(noise, k =>
            k < 0 ? Math.Pow(ratio, -k) / (1 + ratio) : 1 - (Math.Pow(ratio, k + 1) / (1 + ratio))
        );
        Assert.InRange(
            Correlation.Pearson(noise.Select(k => (double)k), NoiseOf(twin, new(epsilon)).Select(k => (double)k)),
            -0.01,
            0.01
        );
    }

    [Fact]
    public void With_a_delta_the_noise_is_Gaussian_for_a_change_of_root_L()
    {
        PrivacyBudget budget = new(1, 1e-5);

        AssertFollows(NoiseOf(PrivateTwin(500), budget), k => Normal.CDF(0, 8 * budget.GaussianDeviation(1), k + 0.5));
    }

    [Theory]
    [InlineData(0.5, 1e-6)]
    [InlineData(1, 1e-5)]
    [InlineData(4, 1e-3)]
    public void The_Gaussian_deviation_spends_exactly_delta_by_the_definition(double epsilon, double delta)
    {
        double deviation = new PrivacyBudget(epsilon, delta).GaussianDeviation(sensitivity: 2);

        double spent =
            Generate
                .LinearSpaced(400_001, -12 * deviation, 12 * deviation)
                .Sum(x => Math.Max(0, Normal.PDF(0, deviation, x) - (Math.Exp(epsilon) * Normal.PDF(2, deviation, x))))
            * 24
            * deviation
            / 400_000;

        Assert.InRange(spent / delta, 0.999, 1.001);
    }

    [Fact]
    public void A_signature_flips_a_sign_as_often_as_that_much_noise_should()
    {
        const int Trials = 40_000;
        PrivacyBudget budget = new(8, 1e-6);
        Detector detector = new(s_srp with { Bits = 1, Tables = 1 });
        LogRecord record = Make.Vector(3000, -4000);
        string exact = $"{detector.Sign(record)[0]}";
        var projections = (DenseProjections)((SrpHasher)detector.SettledSpace.Hasher).Projections;
        (double first, double second) = (projections.Weight(0, 0, 0), projections.Weight(0, 0, 1));
        double expected = Normal.CDF(
            0,
            budget.GaussianDeviation(2) * double.Hypot(first, second),
            -Math.Abs((0.6 * first) - (0.8 * second))
        );

        double flipped =
            Enumerable.Range(0, Trials).Count(_ => $"{detector.Sign(record, budget)[0]}" != exact) / (double)Trials;

        Assert.InRange(flipped, expected - 0.013, expected + 0.013);
    }

    [Fact]
    public void Apart_from_the_counters_a_private_copy_is_the_same_whatever_the_records()
    {
        Detector open = new Detector().Teach(Make.Events(500));
        Detector[] grids =
        [
            open.CreateTwin().Teach(Make.Events(100, 2)),
            open.CreateTwin().Teach(Make.Events(900, 3)).CreateTwin().Teach(Make.Events(3000, 4)),
        ];
        string[] values = ["1.5", "7,25"];
        Detector[] vectors =
        [
            .. values.Select(value =>
                new Detector(s_srp).Teach(
                    Make.Events(100 * value.Length)
                        .Select(record => record.With((2, value), (4, $"a secret of {value}")))
                )
            ),
        ];

        Assert.All([grids, vectors], pair => Assert.Equal(AllButCounters(pair[0]), AllButCounters(pair[1])));

        static byte[] AllButCounters(Detector detector)
        {
            Detector copy = detector.Protect(new(1)).Reloaded();
            ModelWriter writer = new();
            copy.SettledSpace.Write(writer);
            copy.FlushedModel.LearnedCounts.Sample.Write(writer);
            writer.Integer(copy.FlushedModel.LearnedCounts.Changes);
            Assert.Null(copy.FlushedModel.LearnedCounts.Evidence);
            return writer.Written.ToArray();
        }
    }

    [Theory]
    [InlineData(HashFamily.Grid)]
    [InlineData(HashFamily.MinHash)]
    public void Scales_and_words_from_the_private_records_are_refused_also_after_a_merge(HashFamily family)
    {
        Detector own = new Detector(new() { HashFamily = family }).Teach(Make.Events(100));

        Assert.Contains("-Like", Assert.Throws<ModelException>(() => own.Protect(new(1))).Message);
        Assert.Throws<ModelException>(() => Models.Merge([own.CreateTwin(), own]).Protect(new(1)));
        Assert.Throws<ModelException>(() =>
            new Detector(new() { HashFamily = family, GroupBy = ["Host"] })
                .Teach(Make.Events(100))
                .CreateTwin()
                .Protect(new(1))
        );
    }

    [Fact]
    public void A_private_copy_judges_merges_with_its_like_and_does_not_learn()
    {
        Detector twin = PrivateTwin(80_000),
            copy = twin.Protect(new(2)).Reloaded();
        LogRecord[] live = Make.Events(2000, seed: 9);

        Assert.True(copy.Test(live[0].With((1, "db"), (2, 9000), (3, 1), (4, "disk is on fire"))).IsAnomaly);
        Assert.InRange(live.Count(record => copy.Test(record).IsAnomaly), 0, 40);
        Assert.InRange(
            Models.Merge([copy, twin.Protect(new(1))]).Test(live[0]).Estimate - (2 * twin.Test(live[0]).Estimate),
            -90,
            90
        );
        Assert.Throws<ModelException>(() => copy.Add(live[0]));
        Assert.Throws<ModelException>(() => Models.Merge([copy, twin]));
    }

    [Fact]
    public void A_private_copy_with_no_public_reference_gives_no_p_value()
    {
        Detector copy = new Detector(s_srp).Teach(Enumerable.Repeat(Make.Vector(1, 2), 5000)).Protect(new(1));

        Assert.Equal(AnomalyStatus.WarmingUp, copy.Test(Make.Vector(-1, 2)).Status);
        Assert.True(copy.Test(Make.Vector(-1, 2), new() { Alpha = 500 }).IsAnomaly);
    }

    [Theory]
    [InlineData(HashFamily.Grid)]
    [InlineData(HashFamily.Srp)]
    [InlineData(HashFamily.MinHash)]
    public void Signatures_count_and_test_as_their_records_do(HashFamily family)
    {
        LogRecord[] events = Make.Events(2400);
        Detector source = new Detector(new() { HashFamily = family }).Teach(events[..200]),
            plain = source.CreateTwin().Teach(events);

        Detector blind = Models.Merge([
            source.CreateTwin().Teach(events[..900]),
            source
                .CreateTwin()
                .Teach(events[900..2000].Select(record => source.Sign(record)))
                .Reloaded()
                .Teach(events[2000..]),
        ]);

        Assert.Equal(plain.Counters(), blind.Counters());
        Assert.All(events[..20], record =>
            Assert.Single(
                new[] { plain, blind }
                    .SelectMany(detector =>
                        new[] { detector.Test(record).Estimate, detector.Test(source.Sign(record)).Estimate }
                    )
                    .Distinct()
            )
        );
        blind.Remove(source.Sign(events[0]));
        Assert.Equal(2399, blind.PointCount);
    }

    [Fact]
    public void The_first_record_signed_does_not_show_in_the_prefix() =>
        Assert.Single(
            new FieldValue[] { 5, default, 1772445600 }
                .Select(value =>
                    $"{new Detector(s_srp).Sign(Make.Record(("Time", value), ("B", 1)), new(1, 1e-6))[0]}"[..22]
                )
                .Distinct()
        );

    [Fact]
    public void A_foreign_or_damaged_signature_is_refused_and_changes_nothing()
    {
        Detector source = new Detector().Teach(Make.Events(100)),
            stranger = new Detector().Teach(Make.Events(100, 2));
        LogRecord signature = source.Sign(Make.Events(1)[0]);
        byte[] before = Models.ToBytes(stranger);

        Assert.Contains("other hashes", Assert.Throws<RecordException>(() => stranger.Add(signature)).Message);
        Assert.Throws<RecordException>(() => new Detector().Test(signature));
        Assert.All([$"{signature[0]}"[..^8], $"{signature[0]}"[..22] + new string('/', 171) + "=", "", "x"], text =>
            Assert.Throws<RecordException>(() => source.Add(signature.With((0, text))))
        );
        Assert.Throws<ModelException>(() => source.Sign(Make.Events(1)[0], new(1, 1e-6)));
        Assert.Equal(before, Models.ToBytes(stranger));
    }

    [Fact]
    public void Mutated_private_copies_are_refused_or_work() =>
        Fuzz.Mutate(
            new Detector(new() { Bits = 5, Tables = 4 })
                .Teach(Make.Events(50))
                .CreateTwin()
                .Teach(Make.Events(500))
                .Protect(new(1)),
            loaded => Fuzz.Tolerate(() => Models.Merge([loaded, loaded]).Test(Make.Events(1)[0]))
        );

    private static Detector PrivateTwin(int count) =>
        new Detector().Teach(Make.Events(2048)).CreateTwin().Teach(Make.Events(count, seed: 2));

    private static long[] NoiseOf(Detector detector, PrivacyBudget budget) =>
        [.. detector.Protect(budget).Counters().Zip(detector.Counters(), (noisy, exact) => noisy - exact)];

    // Kolmogorov and Smirnov: a million draws stray by 0.003 with chance 2 exp(-18).
    private static void AssertFollows(long[] draws, Func<long, double> shareUpTo)
    {
        long below = 0;
        foreach (KeyValuePair<long, int> value in draws.CountBy(draw => draw).OrderBy(value => value.Key))
        {
            Assert.Equal(shareUpTo(value.Key), (below += value.Value) / (double)draws.Length, 0.003);
        }
    }
}
