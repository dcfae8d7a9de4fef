using System.Diagnostics;
using System.Globalization;
using Ace.Bench.Data;
using Ace.Incidents;
using Ace.Records;
using Ace.Series;
using static Ace.Bench.Data.SeriesTrials;

namespace Ace.Bench;

/// <summary>Find-AceIncident -Stream on metrics, with its defaults.</summary>
internal static class SeriesBench
{
    private const int Slack = 3;

    public static void RunLabelled()
    {
        Report.Heading("Labelled series. Every fourth was held back while the defaults were chosen");
        (AlertScore nab, AlertScore cloud) = Score(_ => true);
        Report.Target("NAB", $"{nab.Nab:0.0}", $"{nab}", "72", nab.Nab >= 72);
        Report.Target("Cloud F1", $"{cloud.F1:0.000}", $"{cloud}", "0.52", cloud.F1 >= 0.52);
        (nab, cloud) = Score(place => place % 4 == 3);
        Report.Line("NAB, held back", $"{nab.Nab:0.0}", $"{nab}");
        Report.Line("Cloud F1, held back", $"{cloud.F1:0.000}", $"{cloud}");

        (AlertScore ace, AlertScore sigma, double causes) = ScoreServers();
        Report.Target(
            "Servers, F1",
            $"{ace.F1:0.000}",
            $"{ace}",
            $"5 sigma: {sigma.F1:0.000}, {sigma}",
            ace.F1 > sigma.F1
        );
        Report.Target(
            "Servers: the first metric is a cause",
            $"{causes:0.00}",
            "the largest z-score 0.61",
            "0.65",
            causes >= 0.65
        );
    }

    public static void RunMadeUp()
    {
        Report.Heading("Calm series, speed and size");
        double rate = FalseIncidents(firstSeed: 100);
        Report.Target(
            "False incidents in 10,000 points",
            $"{rate:0.00}",
            "11 sorts at 3 steps, 3 seeds",
            "under 1",
            rate < 1
        );

        Func<double, double> weekly = Calm(1)["weekly"];
        double[] values = [.. Enumerable.Range(0, 2_000_000).Select(i => weekly(300.0 * i))];
        double perSecond = Enumerable.Range(0, 5).Max(_ => values.Length / SecondsToJudge(values));
        Report.Target(
            "Points a second, one core",
            $"{perSecond / 1e6:0.0} million",
            "with all four forecasts",
            "2 million",
            perSecond >= 2e6
        );

        long before = GC.GetTotalMemory(forceFullCollection: true);
        MetricWatch[] watches = [.. Enumerable.Range(0, 50).Select(_ => FullWatch(weekly))];
        double size = (GC.GetTotalMemory(forceFullCollection: true) - before) / 1024.0 / watches.Length;
        GC.KeepAlive(watches);
        Report.Target("Memory for a series", $"{size:0} KiB", "after five weeks at 5 min", "64 KiB", size <= 64);
    }

    public static double FalseIncidents(int firstSeed, int seeds = 3)
    {
        long points = 0;
        long incidents = 0;
        foreach ((int step, int count) in new[] { (60, 15_000), (300, 8000), (3600, 3000) })
        {
            foreach ((_, Func<double, double> series) in Enumerable.Range(firstSeed + step, seeds).SelectMany(Calm))
            {
                points += count;
                IncidentSummary[] alerts = Raised(IncidentTrials.Events(Rows(count, step, series)));
                incidents += alerts.Count(alert => alert.State == IncidentState.New);
            }
        }

        return 10_000.0 * incidents / points;
    }

    public static (AlertScore Nab, AlertScore Cloud) Score(Func<int, bool> isIn)
    {
        AlertScore nab = new();
        AlertScore cloud = new();
        foreach (string[] series in IncidentBench.Rows("series/labels.csv").Where((_, place) => isIn(place)))
        {
            IEnumerable<long> alerts = Raised(
                    IncidentTrials.EventsAt(DataFolder.PathOf($"series/{series[0]}/{series[1]}"))
                )
                .Select(alert => alert.RaisedIndex!.Value);
            (int From, int To)[] incidents = IncidentBench.Ranges(series[3]);
            int firstRow = Math.Min((int)(0.15 * int.Parse(series[2], CultureInfo.InvariantCulture)), 750);
            if (series[0] == "nab")
            {
                nab.Add(alerts, incidents, firstRow);
            }
            else
            {
                cloud.Add(alerts, AlertScore.Widen(incidents, Slack), firstRow);
            }
        }

        return (nab, cloud);
    }

    /// <summary>Each server is read from the start of its training rows, and scored on its test rows.</summary>
    public static (AlertScore Ace, AlertScore Sigma, double Causes) ScoreServers()
    {
        AlertScore ace = new();
        AlertScore sigma = new();
        List<bool> causes = [];
        foreach (
            string file in Directory
                .GetFiles(DataFolder.PathOf("servers"), "*.causes.txt")
                .Order(StringComparer.Ordinal)
        )
        {
            string server = file[..^".causes.txt".Length];
            double[][] train = NumbersAt($"{server}.train.csv.gz");
            double[][] test = NumbersAt($"{server}.test.csv.gz");
            int width = train[0].Length;
            double[][] rows = [.. train, .. test.Select(row => row[..width])];
            (int From, int To)[] incidents = AlertScore.Widen(
                [
                    .. Enumerable
                        .Range(0, test.Length)
                        .Where(row => test[row][width] == 1)
                        .Select(row => (row + train.Length, row + train.Length)),
                ],
                Slack
            );
            RecordLayout layout = new([.. Enumerable.Range(1, width).Select(metric => $"m{metric}")]);
            IncidentSummary[] alerts = Raised(
                IncidentTrials.Events(rows.Select(row => new LogRecord(layout).Fill(row)))
            );
            ace.Add(alerts.Select(alert => alert.RaisedIndex!.Value), incidents, train.Length);
            sigma.Add(FiveSigma(rows), incidents, train.Length);
            foreach (string[] cause in File.ReadLines(file).Select(line => line.Split(':')))
            {
                (int from, int to) = IncidentBench.Ranges(cause[0])[0];
                IncidentSummary? first = Array.Find(alerts, alert =>
                    alert.RaisedIndex - train.Length >= from - Slack && alert.RaisedIndex - train.Length <= to + Slack
                );
                causes.AddRange(first is null ? [] : [cause[1].Split(',').Contains(first.Findings[0].Field?[1..])]);
            }
        }

        return (ace, sigma, causes.Average(isRight => isRight ? 1.0 : 0));
    }

    private static double[][] NumbersAt(string path) =>
        [
            .. IncidentTrials
                .EventsAt(path)
                .Select(row => row.Record.Values.ToArray().Select(value => value.Number).ToArray()),
        ];

    /// <summary>Any metric five deviations from its mean so far. Rows within ten of the last such are one alert.</summary>
    private static IEnumerable<long> FiveSigma(double[][] rows)
    {
        double[] sums = new double[rows[0].Length];
        double[] squares = new double[sums.Length];
        long last = int.MinValue;
        for (int row = 0; row < rows.Length; row++)
        {
            bool isOut = false;
            for (int metric = 0; metric < sums.Length; metric++)
            {
                double mean = sums[metric] / row;
                isOut |=
                    Math.Abs(rows[row][metric] - mean)
                    > (5 * Math.Sqrt(Math.Max((squares[metric] / row) - (mean * mean), 0))) + 1e-9;
                sums[metric] += rows[row][metric];
                squares[metric] += rows[row][metric] * rows[row][metric];
            }

            if (isOut && row - last > 10)
            {
                yield return row;
            }

            last = isOut ? row : last;
        }
    }

    private static double SecondsToJudge(double[] values)
    {
        SeriesDetector detector = new();
        var clock = Stopwatch.StartNew();
        for (int i = 0; i < values.Length; i++)
        {
            detector.Add(300.0 * i, values[i]);
        }

        return clock.Elapsed.TotalSeconds;
    }

    private static MetricWatch FullWatch(Func<double, double> series)
    {
        MetricWatch watch = new(new("Value", ""), new(_ => { }, _ => { }));
        foreach (LogEvent row in IncidentTrials.Events(Rows(10_000, 300, series)))
        {
            watch.Add(row, row[1].Number);
        }

        return watch;
    }
}
