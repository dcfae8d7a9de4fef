using Ace.Bench.Data;
using Ace.Common;
using Ace.Detection;
using Ace.Records;

namespace Ace.Tests;

public sealed class ContextTests
{
    private static readonly DetectorOptions s_byHost = new() { GroupBy = ["Host"] };

    private readonly SeededRandom _random = new(7);
    private readonly List<string> _warnings = [];

    [Theory]
    [InlineData(2)]
    [InlineData(200)]
    public void A_value_that_is_normal_on_one_host_is_flagged_on_another(int hosts)
    {
        Detector detector = new Detector(s_byHost).Teach(
            Enumerable
                .Range(0, Milestones.SettledAt + (400 * hosts))
                .Select(i => On($"web{i % hosts}", (500 * (1 + (i % hosts))) + (5 * _random.NextGaussian())))
        );

        Assert.False(detector.Test(On("WEB1", 1000)).IsAnomaly);
        Assert.StartsWith("For Host 'web0': Ms 1000, usually 4", detector.Test(On("web0", 1000)).Reason);
        Assert.True(detector.Test(On("web1", 1080)).IsAnomaly);
        Assert.Equal(AnomalyStatus.WarmingUp, detector.Test(On("new", 1000)).Status);
        Assert.InRange(detector.SizeInBytes / hosts, 1, 128 << 10);
    }

    [Fact]
    public void A_search_judges_each_record_within_its_group()
    {
        LogRecord[] events = Make.Events(2400);
        events[77] = events[77].With((1, "web0"), (3, 4100));

        Judgement worst = Trials.Find(events, s_byHost, top: 1)[0];

        Assert.Equal((77, true, "Bytes"), (worst.Record.Index, worst.Verdict.IsAnomaly, worst.Verdict.Causes[0].Field));
    }

    [Fact]
    public void A_million_keys_take_bounded_memory_and_do_not_push_out_the_groups_that_matter()
    {
        Detector detector = new Detector(s_byHost).Teach(
            Enumerable.Range(0, 500).Select(i => On("web", 40 + (i * 7 % 15)))
        );
        LogRecord flood = On("", 45);
        for (int key = 0; key < 1_000_000; key++)
        {
            flood[0] = key;
            detector.Add(flood);
        }

        Assert.InRange(detector.SizeInBytes, 1, 4 << 20);
        Assert.Equal(1_000_001, detector.GroupCount + detector.EvictedGroups);
        Assert.Contains("-MaxGroups", Assert.Single(detector.TakeWarnings()));
        Assert.True(detector.Test(On("web", 900)).IsAnomaly);
    }

    [Fact]
    public void Twins_merge_group_by_group()
    {
        LogRecord[] events = Make.Events(2400);
        Detector original = new Detector(s_byHost).Teach(events[..300]),
            all = original.CreateTwin().Teach(events);

        Detector merged = Models.Merge(
            new[] { events[..30], events[30..1000], events[1000..1040], events[1040..] }.Select(part =>
                original.CreateTwin().Teach(part)
            )
        );

        Assert.Equal(2400, merged.PointCount);
        Assert.All(events[..50], record => Assert.Equal(all.Test(record).Estimate, merged.Test(record).Estimate));
    }

    [Fact]
    public void Removing_a_record_takes_it_from_its_own_group()
    {
        Detector detector = new Detector(s_byHost).Teach([.. Enumerable.Repeat(On("a", 1), 3000), On("b", 1)]);

        detector.Remove(On("b", 1));

        Assert.Throws<RecordException>(() => detector.Remove(On("b", 1)));
        Assert.Equal(3000, detector.PointCount);
    }

    [Theory]
    [InlineData("Hour", null)]
    [InlineData("Time", FieldKind.Hour)]
    public void Noon_traffic_is_strange_at_three_in_the_morning(string groupBy, FieldKind? kind)
    {
        Detector detector = new Detector(
            new()
            {
                GroupBy = [groupBy],
                TimeProperty = "Time",
                FieldKinds = kind is null ? [] : new Dictionary<string, FieldKind> { ["Time"] = kind.Value },
            }
        ).Teach(
            Enumerable
                .Range(0, 14 * 24 * 12)
                .Select(i => Make.Noon.AddMinutes(5 * i))
                .Select(time => Load(time, (time.Hour is >= 8 and < 18 ? 900 : 100) + _random.Next(60)))
        );

        Assert.False(detector.Test(Load(Make.Noon.AddDays(20), 930)).IsAnomaly);
        Assert.StartsWith(
            $"For {groupBy} '03h': Requests 930, usually 1",
            detector.Test(Load(Make.Noon.AddDays(20).AddHours(15), 930)).Reason
        );

        static LogRecord Load(DateTimeOffset time, double requests) =>
            Make.Record(("Time", time), ("Requests", requests));
    }

    [Fact]
    public void A_group_field_that_no_record_has_is_reported() =>
        Assert.Contains(
            "-GroupBy names 'Host'",
            Assert.Single(new Detector(s_byHost).Teach(Make.Requests(30)).TakeWarnings())
        );

    [Fact]
    public void A_shingle_finds_a_usual_value_in_an_unusual_place()
    {
        LogRecord[] wave =
        [
            .. Enumerable
                .Range(0, 3000)
                .Select(i => new LogRecord(new("Value"))
                {
                    Index = i,
                    [0] = (100 * Math.Sin((i == 2000 ? i + 25 : i) * Math.Tau / 50.3)) + _random.NextGaussian(),
                }),
        ];

        Assert.DoesNotContain(Trials.Find(wave), match => match.Record.Index == 2000);
        Assert.All(Trials.Find(wave, new() { Shingle = 3 }, top: 2), match =>
            Assert.True(match.Verdict.IsAnomaly && match.Record.Index is >= 2000 and <= 2002)
        );
    }

    [Fact]
    public void Testing_and_then_adding_puts_a_record_in_the_sequence_once()
    {
        LogRecord[] steps =
        [
            .. Enumerable
                .Range(0, 600)
                .Select(i =>
                    Make.Bare(
                        (i % 3) switch
                        {
                            0 => "login",
                            1 => "read",
                            _ => "logout",
                        }
                    )
                ),
        ];
        Detector detector = new(new() { Shingle = 2 });
        foreach (LogRecord[] part in steps.Chunk(50))
        {
            Assert.DoesNotContain(part, record => detector.Test(record).IsAnomaly);
            detector.Teach(part);
        }

        Assert.Equal(599, detector.PointCount);
        Assert.True(detector.Test(Make.Bare("read")).IsAnomaly);
    }

    [Fact]
    public void A_bad_value_does_not_spoil_the_shingles_after_it()
    {
        Detector detector = new Detector(new() { Shingle = 4 }).Teach(
            Enumerable.Range(0, 100).Select(i => Make.Bare(i == 18 ? "soon" : (FieldValue)(i * 7 % 15)))
        );

        Assert.Throws<RecordException>(() => detector.Add(Make.Bare("soon")));
        Assert.Equal(98, detector.Teach([Make.Bare(3)]).PointCount);
    }

    [Fact]
    public void Interval_counts_equal_brute_force_in_any_order()
    {
        LogRecord[] events = [.. Make.Events(2000).Where(record => record.Index is < 500 or > 900)];
        _random.Shuffle<LogRecord>(events);
        IntervalCounts counts = new(TimeSpan.FromMinutes(1), null, ["Host"], null, _warnings.Add);
        Array.ForEach(events, counts.Add);

        LogRecord[] intervals = [.. counts.CloseAll()];

        Assert.Equal(
            ["Time", "Total", "Host=web0", "Host=web1", "Host=web2", "Host=web3", "Host=web4"],
            intervals[0].Layout.Names
        );
        Assert.Equal(
            Enumerable
                .Range(0, 34)
                .Select(minute =>
                    (
                        Make.Noon.AddMinutes(minute),
                        events.Count(e => e.Index / 60 == minute),
                        events.Count(e => e.Index / 60 == minute && $"{e[1]}" == "web3")
                    )
                ),
            intervals.Select(interval => (interval[0].Time, (int)interval[1].Number, (int)interval[5].Number))
        );
    }

    [Fact]
    public void A_stream_of_counts_waits_for_stragglers_doubts_a_stray_time_and_notices_silence()
    {
        IntervalCounts counts = new(TimeSpan.FromMinutes(1), "Time", [], null, _warnings.Add);
        int[] seconds = [10, 62, 58, 9000, 70, 20];

        double[] given =
        [
            .. seconds
                .SelectMany(second =>
                {
                    counts.Add(Make.Record(("Time", Make.Noon.AddSeconds(second))));
                    return counts.CloseDue();
                })
                .Select(interval => interval[1].Number),
        ];

        Assert.Equal([2], given);
        Assert.Equal(1, counts.Late);
        Assert.Equal([2, 0], counts.CloseDue(silence: TimeSpan.FromMinutes(3)).Select(interval => interval[1].Number));
    }

    [Fact]
    public void Interval_counts_are_bounded_in_keys_and_in_span()
    {
        IntervalCounts counts = new(TimeSpan.FromMinutes(1), "Time", ["User"], null, _warnings.Add);
        counts.Add(Make.Record(("Time", DateTimeOffset.UnixEpoch), ("User", 1)));
        Array.ForEach([.. Enumerable.Range(0, 1000)], user =>
            counts.Add(Make.Record(("Time", Make.Noon), ("User", user)))
        );

        Assert.Equal(1000 - IntervalCounts.MaxKeys, Assert.Single(counts.CloseAll()).Find("Other").Value.Number);
        Assert.Contains("more than 256 values", _warnings[0]);
        Assert.StartsWith("1 record was not counted, the first at 1970", _warnings[^1]);
    }

    private static LogRecord On(string host, double ms) => Make.Record(("Host", host), ("Ms", ms));
}
