using System.Globalization;
using Ace.Bench.Data;
using Ace.Bench.Peers;
using Ace.Detection;

namespace Ace.Bench;

/// <summary>Learning and scoring in memory, beside ELKI and scikit-learn on the same numbers. Everyone has all cores.</summary>
internal static class PeerBench
{
    private const int Rounds = 3;

    private static readonly (string Name, string[] Arguments)[] ElkiForms =
    [
        ("kNN", ["outlier.distance.KNNOutlier", "-knno.k", "5"]),
        ("parallel kNN", ["outlier.distance.parallel.ParallelKNNOutlier", "-knno.k", "5"]),
        ("LOF", ["outlier.lof.LOF", "-lof.k", "5"]),
        ("parallel LOF", ["outlier.lof.parallel.ParallelLOF", "-lof.k", "5"]),
    ];

    public static void Run()
    {
        Report.Heading("Learn and score in memory, beside the peers");
        if (!Peer.HasAll)
        {
            Console.WriteLine("Skipped. Run the benchmark 'peers' by name, which installs them.");
            return;
        }

        RaceElki("statlog-shuttle", NumberTable.Read("papers/statlog-shuttle.csv.gz"), 100);
        RaceElki("ALOI", NumberTable.Read("tabular/ALOI.csv.gz"), 1000);

        const string Kdd = "network/kdd99.csv.gz";
        var table = NumberTable.Read(Kdd);
        double[] seconds = Timing.InTurns(
            Rounds,
            () => Time(table, HashFamily.Grid, 7),
            () => Peer.Script("isolation_forest.py", DataFolder.PathOf(Kdd))[1]
        );
        Report.Target(
            "default detector, kdd99's numbers",
            $"{seconds[1] / seconds[0]:0.0} times",
            $"{seconds[0]:0.000} s; IsolationForest {seconds[1]:0.00}",
            "25",
            seconds[1] >= 25 * seconds[0]
        );
    }

    // Which form is the fastest depends on the data, so a heat chooses the one that races.
    private static void RaceElki(string name, NumberTable table, int target)
    {
        string file = Path.GetTempFileName();
        try
        {
            File.WriteAllLines(
                file,
                table
                    .Values.Chunk(table.Width)
                    .Select(row => string.Join(' ', row.Select(value => value.ToString(CultureInfo.InvariantCulture))))
            );
            var heat = Array.ConvertAll(ElkiForms, form =>
                (form.Name, form.Arguments, Seconds: Peer.Elki(file, form.Arguments))
            );
            Report.Line(
                $"ELKI, {name}, one run each",
                string.Join(", ", heat.Select(form => $"{form.Name} {form.Seconds:0.0} s"))
            );

            (string rival, string[] arguments, _) = heat.MinBy(form => form.Seconds);
            double[] seconds = Timing.InTurns(
                Rounds,
                () => Time(table, HashFamily.Srp, 51),
                () => Peer.Elki(file, arguments)
            );
            double ratio = seconds[1] / seconds[0];
            Report.Target(
                $"Srp, {name}",
                $"{ratio:N0} times",
                $"{seconds[0]:0.0000} s; ELKI's {rival} {seconds[1]:0.00}",
                $"{target:N0}",
                ratio >= target
            );
        }
        finally
        {
            File.Delete(file);
        }
    }

    /// <summary>The seconds to make a detector, learn every row and score every row. That may take only milliseconds, so it is a median.</summary>
    public static double Time(NumberTable table, HashFamily family, int runs)
    {
        double[] scores = new double[table.Count];
        return Timing.Medians(runs, () =>
        {
            Detector detector = new(new() { HashFamily = family });
            detector.AddAndScoreRows(table.Values, table.Width, scores);
        })[0];
    }
}
