using Ace.Bench.Data;
using Ace.Detection;

namespace Ace.Tests;

public class RealDataTests
{
    [Fact]
    public void The_ranking_measures_match_a_worked_example()
    {
        // Of the six pairs of an anomaly and a normal record, four are in order and one is tied.
        Ranking ranking = Ranking.Of([9, 7, 5, 5, 1], [true, false, true, false, false]);

        Assert.Equal(new Ranking(4.5 / 6, (1 + (2 / 4.0)) / 2), ranking);
    }

    [Fact]
    public void Attacks_in_NSL_KDD_rank_above_normal_traffic()
    {
        Assert.SkipUnless(DataFolder.Exists, DataFolder.Absent);
        Detector detector = Trials.Learn(LabelledTable.Read("network/nsl-kdd.train.csv.gz").Records);
        LabelledTable test = LabelledTable.Read("network/nsl-kdd.test.csv.gz");

        Assert.InRange(
            Ranking.Of([.. test.Records.Select(record => detector.Test(record).Score)], test.IsAnomaly).RocAuc,
            0.95,
            1
        );
    }

    [Fact]
    public void Srp_on_ALOI_is_near_the_papers_table()
    {
        Assert.SkipUnless(DataFolder.Exists, DataFolder.Absent);
        LabelledTable aloi = LabelledTable.Read("tabular/ALOI.csv.gz");

        Judgement[] found = Trials.Find(aloi.Records, new() { HashFamily = HashFamily.Srp }, new() { Sigma = 1 });

        Assert.InRange(found.Length, 0.75 * 7216, 1.25 * 7216);
        Assert.InRange(found.Count(match => aloi.IsAnomaly[match.Record.Index]), 0.75 * 340, 1.25 * 340);
    }
}
