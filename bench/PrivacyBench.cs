using Ace.Bench.Data;
using Ace.Detection;
using Ace.Records;

namespace Ace.Bench;

/// <summary>What privacy costs in ranking quality. The first 2,048 training rows stand in for public data, and the rest are private.</summary>
internal static class PrivacyBench
{
    private const int MaxTested = 20_000;

    private static readonly double[] s_epsilons = [4, 1, 0.5];

    public static void Run()
    {
        (string Name, LogRecord[] Train, LabelledTable Test)[] sets =
        [
            Split("network/nsl-kdd"),
            Split("servers/machine-1-6"),
            Split("servers/machine-2-1"),
            Whole("shuttle"),
            Whole("mammography"),
            Whole("donors"),
        ];
        Table("Protect-AceDetector: ROC-AUC with no noise; at epsilon 4, 1 and 0.5", sets, (train, test) =>
            Protected(train, test, delta: 0)
        );
        Table("The same with -Delta 1e-6", sets, (train, test) => Protected(train, test, delta: 1e-6));
        Table("ConvertTo-AceSignature, Srp, delta 1e-6, exact records tested: the same columns", sets, Signed);
    }

    private static void Table(
        string title,
        (string Name, LogRecord[] Train, LabelledTable Test)[] sets,
        Func<LogRecord[], LabelledTable, double[]> measure
    )
    {
        Report.Heading(title);
        double[][] rows = [.. sets.Select(set => measure(set.Train, set.Test))];
        foreach (((string name, LogRecord[] train, _), double[] row) in sets.Zip(rows))
        {
            Report.Line($"  {name}, {train.Length - Milestones.SettledAt:N0} private", Show(row));
        }

        Report.Line("mean", Show(rows[0].Select((_, column) => rows.Average(row => row[column]))));

        static string Show(IEnumerable<double> figures) =>
            string.Join("  ", figures.Select(figure => $"{figure:0.000}"));
    }

    private static double[] Protected(LogRecord[] train, LabelledTable test, double delta)
    {
        Detector twin = Trials.Learn(train[..Milestones.SettledAt]).CreateTwin().Teach(train[Milestones.SettledAt..]);
        return [RocAuc(twin, test), .. s_epsilons.Select(epsilon => RocAuc(twin.Protect(new(epsilon, delta)), test))];
    }

    private static double[] Signed(LogRecord[] train, LabelledTable test)
    {
        Detector source = Trials.Learn(train[..Milestones.SettledAt], new() { HashFamily = HashFamily.Srp });
        PrivacyBudget?[] budgets = [null, .. s_epsilons.Select(epsilon => new PrivacyBudget(epsilon, 1e-6))];
        return
        [
            .. budgets.Select(budget =>
                RocAuc(
                    source
                        .CreateTwin()
                        .Teach(train[Milestones.SettledAt..].Select(record => source.Sign(record, budget))),
                    test
                )
            ),
        ];
    }

    private static double RocAuc(Detector detector, LabelledTable test)
    {
        int[] rows =
        [
            .. Enumerable
                .Range(0, test.Records.Length)
                .Where(row => row % (1 + (test.Records.Length / MaxTested)) == 0),
        ];
        return Ranking
            .Of(
                [.. rows.Select(row => detector.Test(test.Records[row]).Score)],
                [.. rows.Select(row => test.IsAnomaly[row])]
            )
            .RocAuc;
    }

    private static (string, LogRecord[], LabelledTable) Split(string set) =>
        (
            Path.GetFileName(set),
            LabelledTable.Read($"{set}.train.csv.gz").Records,
            LabelledTable.Read($"{set}.test.csv.gz")
        );

    private static (string, LogRecord[], LabelledTable) Whole(string set)
    {
        LabelledTable table = LabelledTable.Read($"tabular/{set}.csv.gz");
        return (set, table.Records, table);
    }
}
