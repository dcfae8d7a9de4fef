using Ace.Bench.Data;
using Ace.Common;
using Ace.Detection;
using Ace.Records;

namespace Ace.Tests;

/// <summary>What a search does that a detector does not: the second look, lone lines and ties.</summary>
public sealed class ReviewTests
{
    private static readonly string[] s_usualLines = ["the user logged in again", "a request was served in time"];

    [Fact]
    public void A_tight_cluster_of_outliers_does_not_hide_itself()
    {
        int index = 0;
        LogRecord[] records = Make.Stream(3000, random =>
        {
            bool isInCluster = index++ % 25 == 0;
            double centre = isInCluster ? 2.5 : 0;
            double spread = isInCluster ? 0.05 : 1;
            return [.. Enumerable.Range(0, 6).Select(_ => (FieldValue)(centre + (spread * random.NextGaussian())))];
        });
        bool[] isOutlier = [.. records.Select(record => record.Index % 25 == 0)];
        Detector detector = Trials.Learn(records);

        Ranking byBuckets = Ranking.Of([.. records.Select(record => detector.Test(record).Score)], isOutlier);
        Ranking bySearch = Ranking.Of(Trials.ScoreAll(records, new()), isOutlier);

        Assert.InRange(byBuckets.AveragePrecision, 0, 0.5);
        Assert.InRange(bySearch.AveragePrecision, 0.7, 1);
    }

    [Fact]
    public void The_second_look_changes_no_anomaly_and_keeps_scores_and_p_values_in_one_order()
    {
        LogRecord[] records = Make.Events(4000);
        GroupBaseline baseline = Trials.Learn(records).FlushedModel;
        Verdict[] first = [.. records.Select(record => baseline.Test(new(record), default, ownCount: 1))];

        baseline.Review(ranksNormal: true);
        Verdict[] second = [.. records.Select(record => baseline.Test(new(record), default, ownCount: 1))];

        Assert.Contains(first, verdict => verdict.IsAnomaly);
        Assert.NotEqual(first.Select(verdict => verdict.Score), second.Select(verdict => verdict.Score));
        Assert.Equal(first.Select(ScoreIfAnomaly), second.Select(ScoreIfAnomaly));
        double[] pValues = [.. second.OrderBy(verdict => verdict.Score).Select(verdict => verdict.PValue)];
        Assert.All(pValues.Zip(pValues[1..]), pair => Assert.InRange(pair.Second, 0, pair.First * 1.001));

        static double? ScoreIfAnomaly(Verdict verdict) => verdict.IsAnomaly ? verdict.Score : null;
    }

    [Theory]
    [InlineData(0.2)]
    [InlineData(0.05)]
    [InlineData(0.01)]
    public void A_search_flags_the_share_of_normal_records_that_is_asked_for(double rate)
    {
        LogRecord[] records = Make.Stream(10_000, random => Make.Normals(random, 4));

        int flagged = Trials.Find(records, new() { FalseAlarmRate = rate }).Length;

        Assert.InRange(flagged / 10_000.0, rate / 1.5, rate * 1.5);
    }

    [Fact]
    public void Remoteness_from_a_single_landmark_is_the_distance_in_deviations_of_logarithms()
    {
        GroupBaseline baseline = Trials.Learn(Make.Stream(37, random => Make.Normals(random, 3))).FlushedModel;
        PointSample sample = baseline.LearnedCounts.Sample;
        NumberAxis[] axes = [.. Enumerable.Range(0, 3).Select(column => NumberAxis.Fit(sample, column))];
        PointBlock block = baseline.NewBlock(sample.Count);
        sample.CopyTo(block, 0);
        baseline.Hasher.Hash(block, Simd.Kernels.Best);

        new Landmarks(axes, sample, candidates: [5], new(1)).Measure(block);

        double[][] logarithms = [.. Enumerable.Range(0, 3).Select(LogarithmsOf)];
        Assert.All(Enumerable.Range(0, sample.Count), point =>
        {
            double squares = logarithms.Sum(column => Math.Pow(column[point] - column[5], 2) / Variance(column));
            Assert.Equal(Math.Sqrt(squares), block.Remoteness[point], 1e-4);
        });

        double[] LogarithmsOf(int column) =>
            Array.ConvertAll(sample.Column(column).ToArray(), value => (double)PortableMath.Compress(value));

        static double Variance(double[] values) => values.Average(value => Math.Pow(value - values.Average(), 2));
    }

    [Theory]
    [InlineData(20, 1, true)]
    [InlineData(30, 3, true)]
    [InlineData(300, 4, true)]
    [InlineData(20, 3, false)]
    public void A_few_lone_lines_in_a_short_log_are_anomalies(int count, int lone, bool areAnomalies)
    {
        string[] oddLines =
        [
            "kernel ran out of memory",
            "journal is damaged beyond repair",
            "cannot renew any lease today",
            "disk has gone away",
        ];
        int index = 0;
        LogRecord[] records = Make.Stream(count, _ => [s_usualLines[index++ % 2]]);
        int[] planted = [.. Enumerable.Range(0, lone).Select(i => 3 + (4 * i))];
        Array.ForEach(planted, place => records[place][0] = oddLines[place / 4]);
        DetectorOptions options = new() { FieldKinds = new Dictionary<string, FieldKind> { ["F0"] = FieldKind.Text } };

        Judgement[] found = Trials.Find(records, options);

        Assert.Equal(areAnomalies ? planted : [], found.Select(match => (int)match.Record.Index).Order());
        Assert.All(found, match => Assert.Contains("seen once", match.Verdict.Reason));
    }

    [Fact]
    public void Of_equal_scores_the_one_with_more_evidence_comes_first()
    {
        LogRecord[] records = Make.Stream(3000, random =>
            [random.Next(2) == 0 ? "GET" : "POST", random.Next(10) == 0 ? "Error" : "Info"]
        );
        records[100] = records[100].With((0, "TRACE"), (1, "Info"));
        records[200] = records[200].With((0, "PATCH"), (1, "Error"));

        Judgement[] found = Trials.Find(records, top: 2);

        Assert.Equal(found[0].Verdict.Score, found[1].Verdict.Score);
        Assert.Equal([200, 100], found.Select(match => match.Record.Index));
    }
}
