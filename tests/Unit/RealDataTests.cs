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
    public void Srp_on_ALOI_agrees_with_an_independent_version_and_beats_chance()
    {
        Assert.SkipUnless(DataFolder.Exists, DataFolder.Absent);
        LabelledTable aloi = LabelledTable.Read("tabular/ALOI.csv.gz");

        Judgement[] found = Trials.Find(aloi.Records, new() { HashFamily = HashFamily.Srp }, new() { Sigma = 1 });

        int hits = found.Count(match => aloi.IsAnomaly[match.Record.Index]);

        // The ranges of five seeds of a NumPy version. The paper reports 7,216 rows too, but 340 hits, which none of
        // those seeds reaches.
        Assert.InRange(found.Length, 7170, 8065);
        Assert.InRange(hits, 263, 298);

        // As many rows drawn at random would have a hypergeometric number of hits.
        double rowCount = aloi.IsAnomaly.Length;
        double outlierShare = aloi.IsAnomaly.Count(isAnomaly => isAnomaly) / rowCount;
        double chanceHits = found.Length * outlierShare;
        double undrawnShare = (rowCount - found.Length) / (rowCount - 1);
        double deviation = Math.Sqrt(chanceHits * (1 - outlierShare) * undrawnShare);
        Assert.True(
            hits > chanceHits + (3 * deviation),
            $"{hits} hits in {found.Length} rows, where chance gives {chanceHits:0} with a deviation of {deviation:0.0}."
        );
    }
}
