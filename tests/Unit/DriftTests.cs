using Ace.Bench.Data;
using Ace.Common;
using Ace.Detection;
using Ace.Records;
using Ace.Storage;

namespace Ace.Tests;

public sealed class DriftTests
{
    private static readonly TestOptions s_learn = new() { Learn = true };
    private static readonly DetectorOptions s_hourly = new()
    {
        HalfLife = HalfLife.Of(TimeSpan.FromHours(1)),
        TimeProperty = "Time",
    };

    private readonly SeededRandom _random = new(5);

    [Theory]
    [InlineData("records")]
    [InlineData("time")]
    [InlineData("window")]
    public void A_level_shift_is_flagged_and_then_accepted_and_the_old_level_becomes_strange(string way)
    {
        Detector detector = new(
            way switch
            {
                "records" => new() { HalfLife = HalfLife.Of(300) },
                "time" => s_hourly,
                _ => new() { Window = 500 },
            }
        );
        bool[] flagged =
        [
            .. Enumerable
                .Range(0, 9000)
                .Select(i => detector.Test(At(i / 300.0, Around(i < 3000 ? 50 : 5000)), s_learn).IsAnomaly),
        ];

        Assert.All(flagged[3000..3100], Assert.True);
        Assert.InRange(flagged[4000..].Count(flag => flag), 0, 15);
        Assert.StartsWith("Ms 50, usually 49", detector.Test(At(30, 50)).Reason);
        Assert.True(detector.Test(At(30, 5060)).IsAnomaly);
    }

    [Fact]
    public void A_category_that_has_died_out_is_new_again()
    {
        Detector detector = new Detector(new() { HalfLife = HalfLife.Of(500) }).Teach(
            Enumerable
                .Range(0, 15_000)
                .Select(i => Make.Record(("Method", i < 3000 && i % 2 == 0 ? "PUT" : "GET"), ("Ms", Around(50))))
        );

        Assert.StartsWith("Method 'PUT' never seen", detector.Test(Make.Record(("Method", "PUT"), ("Ms", 50))).Reason);
    }

    [Theory]
    [InlineData(HashFamily.Grid)]
    [InlineData(HashFamily.Srp)]
    [InlineData(HashFamily.MinHash)]
    public void A_window_has_exactly_the_counters_of_its_last_records(HashFamily family)
    {
        LogRecord[] events = Make.Events(4000);
        Detector sliding = new Detector(new() { HashFamily = family, Window = 700 }).Teach(events);

        Assert.Equal(700, sliding.PointCount);
        Assert.Equal(sliding.CreateTwin().Teach(events[^700..]).Counters(), sliding.Counters());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Counts_decay_as_the_exact_sum_of_weights_does(int halfLives)
    {
        const int Half = 2000,
            Learned = 6000;
        Detector detector = new Detector(new() { HalfLife = HalfLife.Of(Half) }).Teach(
            Enumerable.Range(0, Learned + (halfLives * Half)).Select(i => Make.Bare(i < Learned ? "old" : "new"))
        );
        double exact = Enumerable.Range(halfLives * Half, Learned).Sum(age => Math.Pow(0.5, (double)age / Half));

        Assert.InRange(detector.Test(Make.Bare("old")).Estimate / exact, 0.95, 1.05);
    }

    [Fact]
    public void Newest_first_gives_the_same_weight_as_oldest_first_and_a_warning()
    {
        LogRecord[] records = [.. Enumerable.Range(0, 20_000).Select(i => At(i / 2000.0, Around(50)))];
        Detector forwards = new Detector(s_hourly).Teach(records),
            backwards = new Detector(s_hourly).Teach(records.Reverse());

        Assert.InRange((double)backwards.PointCount / forwards.PointCount, 0.95, 1.05);
        Assert.Empty(forwards.TakeWarnings());
        Assert.Contains("-Oldest", Assert.Single(backwards.TakeWarnings()));
    }

    [Fact]
    public void One_timestamp_far_ahead_does_not_wipe_the_model_but_a_real_gap_does()
    {
        Detector detector = new Detector(s_hourly).Teach([
            .. Enumerable.Repeat(At(0, 50), 500),
            At(90_000, 50),
            At(0, 50),
        ]);
        Assert.Equal(502, detector.PointCount);
        Assert.Contains("not believed", Assert.Single(detector.TakeWarnings()));

        Assert.Equal(8, detector.Teach(Enumerable.Repeat(At(72, 50), 10)).PointCount);
    }

    [Fact]
    public void A_clock_that_was_wrong_for_a_while_is_set_back()
    {
        Detector detector = new Detector(s_hourly).Teach([
            .. Enumerable.Repeat(At(90_000, 50), 50),
            .. Enumerable.Range(0, 1000).Select(i => At(i / 1e5, 50)),
        ]);

        Assert.InRange(detector.PointCount, 900, 1000);
        Assert.Contains(detector.TakeWarnings(), warning => warning.Contains("set back"));
    }

    [Theory]
    [InlineData("soon", RecordFault.InvalidValue)]
    [InlineData("", RecordFault.InvalidValue)]
    [InlineData("03/02/2026 10:00", RecordFault.AmbiguousValue)]
    public void A_record_with_no_usable_time_is_refused(string time, RecordFault fault)
    {
        Detector detector = new(s_hourly);

        Assert.Equal(
            fault,
            Assert.Throws<RecordException>(() => detector.Add(Make.Record(("Time", time), ("Ms", 1)))).Fault
        );
        Assert.Equal(0, detector.PointCount);
    }

    [Fact]
    public void Merging_ages_the_twin_that_stopped_earlier()
    {
        Detector original = new Detector(s_hourly).Teach(Enumerable.Repeat(At(0, 50), 30));
        Detector early = original.CreateTwin().Teach(Enumerable.Repeat(At(0, 50), 4000)),
            late = original.CreateTwin().Teach(Enumerable.Repeat(At(2, 50), 100));

        Assert.Equal(
            [1100, 1100, 4000],
            [Models.Merge([early, late]).PointCount, Models.Merge([late, early]).PointCount, early.PointCount]
        );
    }

    [Fact]
    public void What_has_no_meaning_under_forgetting_is_refused()
    {
        Detector sliding = new Detector(new() { Window = 50 }).Teach(Make.Events(100));

        Assert.Throws<ModelException>(() => sliding.Remove(Make.Events(1)[0]));
        Assert.Throws<ModelException>(() => Models.Merge([sliding, sliding.CreateTwin()]));
        Assert.Throws<ArgumentException>(() => new Detector(s_hourly with { Window = 50 }));
        Assert.Throws<ArgumentException>(() => new Detector(s_hourly with { TimeProperty = null }));
    }

    private static LogRecord At(double hours, double ms) =>
        Make.Record(("Time", Make.Noon.AddHours(hours)), ("Ms", ms));

    private double Around(double level) => level + (3 * _random.NextGaussian());
}
