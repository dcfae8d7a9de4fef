using Ace.Bench.Data;
using Ace.Detection;
using Ace.Records;
using Ace.Storage;

namespace Ace.Tests;

public sealed class FleetTests
{
    [Theory]
    [InlineData(HashFamily.Grid, 100)]
    [InlineData(HashFamily.Grid, 2400)]
    [InlineData(HashFamily.Srp, 0)]
    [InlineData(HashFamily.MinHash, 100)]
    public void Merged_twins_have_the_counters_of_one_detector_that_saw_everything(HashFamily family, int taught)
    {
        LogRecord[] events = Make.Events(9000, seed: 2);
        Detector original = new Detector(new() { HashFamily = family }).Teach(Make.Events(taught));
        Detector[] twins =
        [
            .. events.Chunk(2900).Select(part => original.CreateTwin().Reloaded().Teach(part).Reloaded()),
            original.CreateTwin(),
        ];
        byte[][] before = [.. twins.Select(Models.ToBytes)];

        (Detector merged, Detector all) = (Models.Merge(twins), original.CreateTwin().Teach(events));

        Assert.Equal(all.Counters(), merged.Counters());
        Assert.Equal((9000, all.Mean), (merged.PointCount, merged.Mean));
        Assert.Equal(before, twins.Select(Models.ToBytes));
    }

    [Fact]
    public void The_original_stays_a_twin_as_it_learns_on()
    {
        Detector original = new Detector().Teach(Make.Events(100)),
            twin = original.CreateTwin();

        Assert.Equal(3150, Models.Merge([original.Teach(Make.Events(3000)), twin.Teach(Make.Events(50))]).PointCount);
    }

    [Fact]
    public void Thresholds_and_evidence_are_merged_in_proportion()
    {
        LogRecord[] Host(int count, double level, string method) =>
            Make.Stream(count, random => [level + random.NextGaussian(), method], seed: count);
        Detector original = new Detector().Teach(Host(2048, 50, "GET"));

        Detector merged = Models.Merge([
            original.CreateTwin().Teach(Host(90_000, 50, "GET")),
            original.CreateTwin().Teach(Host(10_000, 80, "PUT")),
        ]);

        ReadOnlySpan<float> sampled = merged.FlushedModel.LearnedCounts.Sample.Column(0);
        Assert.InRange(sampled.ToArray().Count(value => value > 10) / (double)sampled.Length, 0.08, 0.12);
        Assert.InRange(Host(1000, 80, "PUT").Count(record => merged.Test(record).IsAnomaly), 0, 30);
        Assert.Contains("never seen in 100,000", merged.Test(Host(1, 50, "TRACE")[0]).Reason);
    }

    [Fact]
    public void Held_anomalies_are_counted_in_a_merge()
    {
        Detector original = new Detector().Teach(Make.Events(300)),
            twin = original.CreateTwin();
        Array.ForEach(Make.Events(2600), record => twin.Test(record, new() { Learn = true }));

        Assert.Equal(
            original.CreateTwin().Teach(Make.Events(2600)).Counters(),
            Models.Merge([original.CreateTwin(), twin]).Counters()
        );
    }

    [Fact]
    public void A_mismatch_says_what_differs_and_how_to_make_twins()
    {
        Detector first = new Detector().Teach(Make.Events(100));

        Assert.Contains("-Bits is 14 and 12; -Seed is 0 and 7", Refusal(new(new() { Bits = 12, Seed = 7 })));
        Assert.Contains("own records", Refusal(new Detector().Teach(Make.Events(100, seed: 2))));
        Assert.Contains(
            "only in the first: Ms as Number; only in the second: none",
            Refusal(new Detector(new() { ExcludeFields = ["Ms"] }).Teach(Make.Events(100)))
        );

        string Refusal(Detector second)
        {
            ModelException refusal = Assert.Throws<ModelException>(() => Models.Merge([first, second]));
            Assert.Contains("New-AceDetector -Like", refusal.Message);
            return refusal.Message;
        }
    }
}
