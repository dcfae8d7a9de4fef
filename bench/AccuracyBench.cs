using System.Globalization;
using Ace.Bench.Data;
using Ace.Detection;

namespace Ace.Bench;

/// <summary>Ranking quality at the default settings, beside scikit-learn's IsolationForest on the same files.</summary>
internal static class AccuracyBench
{
    private const int Seeds = 3;

    public static void Run()
    {
        Report.Heading($"Accuracy: ROC-AUC / average precision, mean of {Seeds} seeds");
        RunFolder("tabular", new(0.805, 0.425), set =>
            OverSeeds(LabelledTable.Read($"tabular/{set}.csv.gz"), (table, options) =>
                Trials.ScoreAll(table.Records, options)
            )
        );
        RunFolder("servers", new(0.77, 0), set => LearnThenTest($"servers/{set}"));
        Ranking network = LearnThenTest("network/nsl-kdd");
        Report.Target("NSL-KDD", Show(network), "IsolationForest 0.941", "0.95", network.RocAuc >= 0.95);
    }

    public static void RunAsPublished()
    {
        Report.Heading("Srp with Sigma 1 on ALOI: reported, of which right");
        LabelledTable aloi = LabelledTable.Read("tabular/ALOI.csv.gz");
        for (int seed = 0; seed < Seeds; seed++)
        {
            Judgement[] found = Trials.Find(
                aloi.Records,
                new() { HashFamily = HashFamily.Srp, Seed = seed },
                new() { Sigma = 1 }
            );
            int right = found.Count(match => aloi.IsAnomaly[match.Record.Index]);
            bool isNear = Math.Abs((found.Length / 7216.0) - 1) <= 0.25 && Math.Abs((right / 340.0) - 1) <= 0.25;
            Report.Target(
                $"seed {seed}",
                $"{found.Length:N0}, {right}",
                "the paper's Table 4: 7,216, 340",
                "within 25%",
                isNear
            );
        }
    }

    private static void RunFolder(string folder, Ranking target, Func<string, Ranking> measure)
    {
        List<(Ranking Ours, Ranking Forest)> results = [];
        foreach (
            string[] cells in File.ReadLines(DataFolder.PathOf($"{folder}/isolation-forest.csv"))
                .Skip(1)
                .Select(line => line.Split(','))
        )
        {
            results.Add(
                (
                    measure(cells[0]),
                    new(
                        double.Parse(cells[1], CultureInfo.InvariantCulture),
                        double.Parse(cells[2], CultureInfo.InvariantCulture)
                    )
                )
            );
            Report.Line($"  {cells[0]}", Show(results[^1].Ours), $"IsolationForest {Show(results[^1].Forest)}");
        }

        Ranking ours = Ranking.Mean(results.Select(result => result.Ours)),
            forest = Ranking.Mean(results.Select(result => result.Forest));
        bool isMet = ours.RocAuc >= target.RocAuc && ours.AveragePrecision >= target.AveragePrecision;
        Report.Target(
            $"{folder}, mean of {results.Count}",
            Show(ours),
            $"IsolationForest {Show(forest)}",
            target.AveragePrecision > 0 ? Show(target) : $"{target.RocAuc}",
            isMet
        );
    }

    private static Ranking LearnThenTest(string set)
    {
        LabelledTable train = LabelledTable.Read($"{set}.train.csv.gz");
        return OverSeeds(LabelledTable.Read($"{set}.test.csv.gz"), (test, options) =>
        {
            Detector detector = Trials.Learn(train.Records, options);
            return Array.ConvertAll(test.Records, record => detector.Test(record).Score);
        });
    }

    private static Ranking OverSeeds(LabelledTable table, Func<LabelledTable, DetectorOptions, double[]> score) =>
        Ranking.Mean(
            Enumerable.Range(0, Seeds).Select(seed => Ranking.Of(score(table, new() { Seed = seed }), table.IsAnomaly))
        );

    private static string Show(Ranking ranking) => $"{ranking.RocAuc:0.000} / {ranking.AveragePrecision:0.000}";
}
