using Ace.Bench.Data;
using Ace.Common;
using Ace.Detection;
using Ace.Records;

namespace Ace.Tests;

public class VerdictTests
{
    public static TheoryData<string> Shapes => [.. CleanStreams.Shapes.Keys];

    public static TheoryData<int, int> Sizes => new MatrixTheoryData<int, int>([2, 20, 400], [500, 3000]);

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Clean_streams_raise_few_alarms(string shape)
    {
        LogRecord[] records = Make.Stream(12_000, CleanStreams.Shapes[shape], seed: 11);
        Detector detector = Trials.Learn(records[..4000]);

        Assert.InRange(Trials.Find(records).Length, 0, 0.003 * 12_000);
        Assert.InRange(records[4000..].Count(record => detector.Test(record).IsAnomaly), 0, 0.003 * 8000);
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(0.05)]
    [InlineData(0.01)]
    public void The_false_alarm_rate_is_the_share_of_normal_records_flagged(double rate)
    {
        LogRecord[] records = Make.Stream(14_000, random => Make.Normals(random, 4));
        Detector detector = Trials.Learn(records[..4000], new() { FalseAlarmRate = rate });

        Assert.InRange(
            records[4000..].Count(record => detector.Test(record).IsAnomaly) / 10_000.0,
            rate / 1.5,
            rate * 1.5
        );
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(8, 1)]
    [InlineData(8, 8)]
    public void Fifty_outliers_do_not_hide_one_another(int fields, int fieldsOff)
    {
        (int outliers, int others) = Trials.FindPlanted(fields, fieldsOff, seed: 12);

        Assert.InRange(outliers, 45, 50);
        Assert.InRange(others, 0, 30);
    }

    [Theory]
    [InlineData(40, 1)]
    [InlineData(100, 3)]
    [InlineData(200, 5)]
    public void A_small_input_gives_up_its_handful_of_outliers(int count, int outliers)
    {
        LogRecord[] records = Make.Stream(count, random => Make.Normals(random, 3));
        int[] planted = [.. Enumerable.Range(0, outliers).Select(i => 7 + (i * 13))];
        Array.ForEach(planted, index => records[index][1] = 200 + index);

        Assert.Equal(planted, Trials.Find(records).Select(match => (int)match.Record.Index).Order());
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void A_spike_in_one_field_is_caught_and_named(int fields, int learned)
    {
        LogRecord[] records = Make.Stream(learned + 1, random => Make.Normals(random, fields));
        Detector detector = Trials.Learn(records[..^1]);

        Assert.All(Enumerable.Range(0, fields), field =>
        {
            Verdict verdict = detector.Test(records[^1].With((field, field % 2 == 0 ? 40 : -40)));
            Assert.Equal((true, $"F{field}"), (verdict.IsAnomaly, verdict.Causes[0].Field));
        });
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void A_new_value_of_a_small_category_is_caught(int fields, int learned)
    {
        LogRecord[] records = Make.Stream(learned + 1, random => [
                .. Enumerable
                    .Range(0, fields)
                    .Select(field =>
                        field % 2 == 1 ? (FieldValue)random.NextGaussian()
                        : random.Next(3) == 0 ? "POST"
                        : "GET"
                    ),
            ]);

        Verdict verdict = Trials.Learn(records[..^1]).Test(records[^1].With((0, "TRACE")));

        Assert.True(verdict.IsAnomaly);
        Assert.StartsWith(
            $"F0 'TRACE' never seen in {Wording.Count(learned)} records, usually 'GET' or 'POST'",
            verdict.Reason
        );
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void An_unusual_combination_of_usual_numbers_is_caught(int fields, int learned)
    {
        LogRecord[] records = Make.Stream(learned + 1, random =>
            random.NextGaussian() is var load
                ? [load, load + (0.1 * random.NextGaussian()), .. Make.Normals(random, fields - 2)]
                : []
        );
        Detector detector = Trials.Learn(records[..^1]);

        Verdict verdict = detector.Test(records[^1].With((0, 1.2), (1, -1.2)));

        Assert.False(detector.Test(records[^1].With((0, 1.2), (1, 1.2))).IsAnomaly);
        Assert.True(verdict.IsAnomaly);
        Assert.Equal(["F0", "F1"], verdict.Causes.Take(2).Select(cause => cause.Field).Order());
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void An_unusual_combination_of_usual_categories_is_caught(int fields, int learned)
    {
        LogRecord[] records = Make.Stream(learned + 1, random =>
            [
                .. random.Next(2) == 0 ? new FieldValue[] { "alice", "web" } : ["bob", "db"],
                .. Make.Normals(random, fields - 2),
            ]
        );

        Verdict verdict = Trials.Learn(records[..^1]).Test(records[^1].With((0, "alice"), (1, "db")));

        Assert.True(verdict.IsAnomaly);
        Assert.StartsWith("F0 'alice' with F1 'db' never seen", verdict.Reason);
    }

    [Fact]
    public void A_few_records_with_one_new_value_do_not_excuse_one_another()
    {
        LogRecord[] records = Make.Stream(2000, random =>
            [random.Next(3) == 0 ? "POST" : "GET", .. Make.Normals(random, 30)]
        );
        Array.ForEach([5, 700, 1400], index => records[index][0] = "TRACE");

        Assert.Equal(
            [5, 700, 1400],
            Trials
                .Find(records)
                .Where(match => match.Verdict.Causes[0].Field == "F0")
                .Select(match => match.Record.Index)
                .Order()
        );
    }

    [Fact]
    public void A_break_of_a_trend_that_keeps_recurring_ranks_below_a_lone_one()
    {
        LogRecord[] records = Make.Stream(5000, random =>
            random.Next(2) == 0 ? ["small", 100 + random.Next(50)] : ["large", 9000 + random.Next(4000)]
        );
        Array.ForEach(records[..20], record => (record[0], record[1]) = ("small", 12_000));
        (records[99][0], records[99][1]) = ("small", 9500);

        Assert.Equal(99, Trials.Find(records, top: 1)[0].Record.Index);
    }

    [Fact]
    public void A_number_that_never_changed_may_not_change_even_among_many()
    {
        LogRecord[] records = Make.Stream(1001, random => [0, .. Make.Normals(random, 100)]);

        Verdict verdict = Trials.Learn(records[..^1]).Test(records[^1].With((0, 1)));

        Assert.True(verdict.IsAnomaly);
        Assert.StartsWith("F0 1, usually 0", verdict.Reason);
    }

    [Fact]
    public void A_new_value_is_no_news_where_new_values_keep_coming()
    {
        LogRecord[] records = Make.Stream(3000, random =>
            [$"10.0.0.{(int)Math.Pow(250, random.NextDouble())}:{(random.Next(10) == 0 ? random.Next(9999) : 22)}"]
        );

        Assert.False(Trials.Learn(records).Test(records[0].With((0, "10.9.9.9:22"))).IsAnomaly);
    }

    [Fact]
    public void The_reason_is_a_sentence_and_the_cause_has_its_parts()
    {
        Detector detector = Trials.Learn(
            Enumerable.Range(0, 500).Select(i => Make.Record(("Method", "GET"), ("Ms", 38 + (i * 7 % 15))))
        );

        Verdict verdict = detector.Test(Make.Record(("Method", "GET"), ("Ms", "9000")));

        Assert.Equal("Ms 9000, usually 38 to 52", verdict.Reason);
        Assert.Equal(
            ("Ms", (object)9000.0, "38 to 52"),
            verdict.Causes.Select(cause => (cause.Field, cause.Value, cause.Typical)).Single()
        );
    }

    [Fact]
    public void A_higher_score_never_has_a_higher_p_value()
    {
        LogRecord[] records = Make.Requests(4000);
        Detector detector = Trials.Learn(records[..3000]);

        double[] pValues =
        [
            .. records[3000..]
                .Select((record, i) => detector.Test(i % 10 == 0 ? record.With((4, Math.Pow(1.02, i))) : record))
                .OrderBy(verdict => verdict.Score)
                .Select(verdict => verdict.PValue),
        ];

        Assert.All(pValues.Zip(pValues[1..]), pair => Assert.InRange(pair.Second, 0, pair.First * 1.001));
    }

    [Fact]
    public void A_level_that_was_just_learned_is_not_an_anomaly()
    {
        LogRecord[] records = Make.Stream(5000, random => Make.Normals(random, 30));
        Detector detector = Trials.Learn(
            records[..4100].Concat(records[4100..4900].Select(record => record.With((0, 50))))
        );

        Assert.InRange(records[4900..].Count(record => detector.Test(record.With((0, 50))).IsAnomaly), 0, 2);
    }

    [Theory]
    [InlineData(300)]
    [InlineData(5000)]
    public void A_burst_stays_anomalous_and_a_lasting_change_is_accepted(int calm)
    {
        LogRecord[] records = Make.Requests(calm);
        Detector detector = Trials.Learn(records);
        LogRecord attack = records[0].With((1, "TRACE"), (4, 90_000));

        bool[] flagged =
        [
            .. Enumerable.Range(0, 1500).Select(_ => detector.Test(attack, new() { Learn = true }).IsAnomaly),
        ];

        Assert.DoesNotContain(false, flagged[..500]);
        Assert.DoesNotContain(true, flagged[1300..]);
        Assert.Equal(calm + 1500, detector.PointCount);
    }

    [Fact]
    public void A_new_kind_of_line_ranks_above_a_new_variant_of_a_known_kind()
    {
        Detector detector = Trials.Learn(
            Enumerable.Range(0, 300).Select(i => Make.Bare($"sshd[{i}]: session opened for user root"))
        );

        Assert.Equal(0, detector.Test(Make.Bare("sshd[77777]: session opened for user root")).Score);
        Assert.InRange(
            detector.Test(Make.Bare("sshd[1]: session opened without a password")).Score,
            1,
            detector.Test(Make.Bare("kernel: out of memory")).Score - 1
        );
    }

    [Fact]
    public void MinHash_names_the_rare_words()
    {
        Detector detector = Trials.Learn(
            Enumerable
                .Range(0, 500)
                .Select(i => Make.Bare($"job {i} {(i % 2 == 0 ? "started" : "finished")} on the queue")),
            new() { HashFamily = HashFamily.MinHash }
        );

        Verdict verdict = detector.Test(Make.Bare("job 7 exploded violently"));

        Assert.Equal((true, "Rare or new: 'exploded' and 'violently'"), (verdict.IsAnomaly, verdict.Reason));
    }
}
