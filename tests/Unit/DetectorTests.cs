using Ace.Bench.Data;
using Ace.Common;
using Ace.Detection;
using Ace.Records;

namespace Ace.Tests;

public class DetectorTests
{
    public static TheoryData<HashFamily> Families => [.. Enum.GetValues<HashFamily>()];

    [Theory]
    [InlineData(75)]
    [InlineData(1500)]
    [InlineData(6000)]
    public void Asking_while_it_learns_does_not_change_the_model(int count)
    {
        LogRecord[] records = Make.Requests(count);
        Detector quiet = Trials.Learn(records),
            asked = new();
        foreach (LogRecord record in records)
        {
            asked.Add(record);
            _ = record.Index % 7 == 0 ? asked.Test(record).Score + asked.Mean : 0;
        }

        Assert.All(Make.Requests(200, seed: 2), probe =>
            Assert.Equal(
                quiet.Test(probe, new() { Explain = true }).Figures(),
                asked.Test(probe, new() { Explain = true }).Figures()
            )
        );
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void Learning_allocates_nothing_per_record(HashFamily family)
    {
        LogRecord[] records = Make.Stream(5000, random =>
            [
                $"{random.Next(900)}.5",
                random.NextDouble(),
                random.Next(2) == 0 ? "GET" : "PUT",
                $"took {random.Next(99)} ms in all",
            ]
        );
        Detector detector = Trials.Learn(records, new() { HashFamily = family });
        Action<LogRecord> add = detector.Add;

        long before = GC.GetAllocatedBytesForCurrentThread();
        Array.ForEach(records, add);
        Array.ForEach(records, add);

        // One object for each record would be 240,000 bytes or more.
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2 * records.Length);
    }

    [Fact]
    public void Threads_share_a_detector()
    {
        LogRecord[] history = Make.Requests(2048),
            live = Make.Requests(20_000, seed: 2);
        Detector shared = Trials.Learn(history);

        Parallel.ForEach(live, new ParallelOptions { MaxDegreeOfParallelism = 8 }, record =>
        {
            shared.Add(record);
            Assert.True(shared.Test(record).Estimate >= 1);
        });

        Assert.True(Trials.Learn(history.Concat(live)).Counters().SequenceEqual(shared.Counters()));
    }

    [Fact]
    public void Fifty_fields_fit_in_four_mebibytes()
    {
        Detector detector = Trials.Learn(
            Make.Stream(6000, random =>
                [
                    .. Make.Normals(random, 25),
                    .. Enumerable.Range(0, 25).Select(_ => (FieldValue)$"10.0.0.{random.Next(250)}"),
                ]
            )
        );

        Assert.InRange(detector.SizeInBytes, 2 << 20, 4 << 20);
    }

    [Theory]
    [InlineData(30)]
    [InlineData(3000)]
    public void A_bad_record_leaves_the_model_untouched(int learned)
    {
        LogRecord[] records = Make.Requests(learned);
        Detector detector = Trials.Learn(records);
        long[] before = detector.Counters();
        LogRecord bad = records[0].With((4, "soon"));

        RecordException fault = Assert.Throws<RecordException>(() => detector.Add(bad));
        Assert.Throws<RecordException>(() => detector.Test(bad, new() { Learn = true }));

        Assert.Equal((RecordFault.InvalidValue, "F4", learned), (fault.Fault, fault.Field, detector.PointCount));
        Assert.True(before.SequenceEqual(detector.Counters()));
    }

    [Fact]
    public void A_bad_value_among_the_first_records_is_reported_once_the_kind_is_known()
    {
        Detector detector = Trials.Learn(
            Enumerable.Range(0, 40).Select(i => Make.Record(("Ms", i == 3 ? "soon" : $"{i % 9}")))
        );

        Assert.Contains(
            "Learned record 3 counts as having a gap: 'soon' in field 'Ms' is not a number",
            Assert.Single(detector.TakeWarnings())
        );
        Assert.Empty(detector.TakeWarnings());
    }

    [Fact]
    public void A_field_that_arrives_during_warm_up_is_used_and_a_later_one_is_reported()
    {
        Detector detector = Trials.Learn(
            Enumerable
                .Range(0, 2100)
                .Select(i =>
                    i < 50 ? Make.Record(("A", i % 5))
                    : i < 2090 ? Make.Record(("A", i % 5), ("B", i % 3))
                    : Make.Record(("A", i % 5), ("C", 1))
                )
        );

        Assert.Equal(["A", "B"], detector.Fields.Select(field => field.Name));
        Assert.StartsWith("Field 'C' is not judged", Assert.Single(detector.TakeWarnings()));
    }

    [Theory]
    [InlineData(40, null, 0.001, "Bits must be 1 to 24")]
    [InlineData(0, null, 0.001, "Bits must be 1 to 24")]
    [InlineData(null, 0, 0.001, "Tables must be")]
    [InlineData(24, 2000, 0.001, "MiB")]
    [InlineData(null, null, 1, "FalseAlarmRate")]
    [InlineData(null, null, double.NaN, "FalseAlarmRate")]
    public void Impossible_settings_are_refused(int? bits, int? tables, double rate, string message) =>
        Assert.Contains(
            message,
            Assert
                .Throws<ArgumentException>(() =>
                    new Detector(
                        new()
                        {
                            Bits = bits,
                            Tables = tables,
                            FalseAlarmRate = rate,
                        }
                    )
                )
                .Message
        );

    [Theory]
    [MemberData(nameof(Families))]
    public void Any_mix_of_extreme_values_gives_finite_figures(HashFamily family)
    {
        FieldValue[] extremes =
        [
            0,
            -0.0,
            1,
            1e-320,
            1e-30,
            -1e30,
            double.MaxValue,
            double.MinValue,
            double.NaN,
            "",
            "-",
            16_777_217,
        ];
        for (int seed = 0; seed < 60; seed++)
        {
            int kinds = 1 + (seed % 5);
            FieldValue[] few = [.. extremes];
            new SeededRandom(seed).Shuffle<FieldValue>(few);
            LogRecord[] records = Make.Stream(
                25 + (seed * 4),
                random => [few[random.Next(kinds)], few[random.Next(kinds)], random.Next(3)],
                seed
            );
            Detector detector = Trials.Learn(
                records,
                new()
                {
                    HashFamily = family,
                    Bits = 8,
                    FieldKinds = new Dictionary<string, FieldKind>
                    {
                        ["F0"] = FieldKind.Number,
                        ["F1"] = FieldKind.Duration,
                    },
                }
            );

            Assert.All(
                extremes.Select(value => detector.Test(records[0].With((seed % 2, value)), new() { Explain = true })),
                verdict =>
                    Assert.True(
                        double.IsFinite(verdict.Score + verdict.Estimate)
                            && verdict.PValue is >= 0 and <= 1
                            && !verdict.Reason.Contains("NaN"),
                        $"{seed}: {verdict.Figures()}"
                    )
            );
        }
    }
}
