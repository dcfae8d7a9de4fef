using System.Globalization;
using System.Text.Json;
using Ace.Bench.Data;
using Ace.Detection;
using Ace.Logs;
using Ace.Records;

namespace Ace.Bench;

/// <summary>Detectors that run on: incidents in real series, false alarms while forgetting, and what forgetting costs.</summary>
internal static class StreamBench
{
    private static readonly TestOptions s_learn = new() { Learn = true };

    public static void RunIncidents()
    {
        Report.Heading(
            "NAB, test and learn with -HalfLife '7d': incidents caught; false alarms as records and as separate hours"
        );
        var windows = JsonSerializer.Deserialize<Dictionary<string, string[][]>>(
            File.ReadAllText(DataFolder.PathOf("nab/combined_windows.json"))
        )!;
        List<(Outcome Ours, Outcome Plain)> results = [];
        foreach (string path in Directory.GetFiles(DataFolder.PathOf("nab"), "*.csv").Order())
        {
            LogRecord[] series = [.. new LogSource([path], new(), new()).Records().Select(record => record.Copy())];
            DateTime[][] incidents =
            [
                .. windows
                    .Single(entry => entry.Key.EndsWith($"/{Path.GetFileName(path)}", StringComparison.Ordinal))
                    .Value.Select(ends =>
                        Array.ConvertAll(ends, end => DateTime.Parse(end, CultureInfo.InvariantCulture))
                    ),
            ];
            Detector detector = new(new() { HalfLife = HalfLife.Of(TimeSpan.FromDays(7)), TimeProperty = "timestamp" });
            results.Add(
                (
                    Outcome.Of(
                        series.Where(record => detector.Test(record, s_learn).IsAnomaly),
                        incidents,
                        series.Length
                    ),
                    Outcome.Of(BeyondThreeDeviations(series), incidents, series.Length)
                )
            );
            Report.Line(
                $"  {Path.GetFileNameWithoutExtension(path)}",
                $"{results[^1].Ours}",
                $"3 deviations from the running mean: {results[^1].Plain}"
            );
        }

        Outcome total = Outcome.Sum(results.Select(result => result.Ours));
        Report.Line(
            $"all, {total.Records:N0} records",
            $"{total}",
            $"3 deviations from the running mean: {Outcome.Sum(results.Select(result => result.Plain))}"
        );
    }

    public static void RunDrift()
    {
        const int Records = 20_000;
        Report.Heading(
            "Forgetting and groups, test and learn: % flagged in the clean streams, mean and most; time a record on requests"
        );
        (string Name, DetectorOptions Options)[] setups =
        [
            ("no options", new()),
            ("-HalfLife 200", new() { HalfLife = HalfLife.Of(200) }),
            ("-HalfLife 2000", new() { HalfLife = HalfLife.Of(2000) }),
            ("-HalfLife 200000", new() { HalfLife = HalfLife.Of(200_000) }),
            ("-Window 200", new() { Window = 200 }),
            ("-Window 5000", new() { Window = 5000 }),
            ("-GroupBy, one group", new() { GroupBy = ["none"] }),
            ("-Shingle 3", new() { Shingle = 3 }),
        ];
        LogRecord[][] streams =
        [
            .. CleanStreams.Shapes.Values.Select(shape => CleanStreams.Generate(shape, Records, seed: 1)),
        ];
        LogRecord[] requests = CleanStreams.Generate(CleanStreams.Shapes["requests"], 5 * Records, seed: 2);
        double[] seconds = Timing.Medians(
            3,
            [.. setups.Select(setup => (Action)(() => Flagged(requests, setup.Options)))]
        );
        foreach (((string name, DetectorOptions options), double time) in setups.Zip(seconds))
        {
            double[] percents = [.. streams.Select(stream => 100.0 * Flagged(stream, options) / Records)];
            Report.Line(
                name,
                $"{percents.Average():0.00}  {percents.Max():0.00}",
                $"{1e6 * time / requests.Length:0.0} us, {time / seconds[0]:0.0} times that with no options"
            );
        }

        static int Flagged(LogRecord[] records, DetectorOptions options)
        {
            Detector detector = new(options);
            return records.Count(record => detector.Test(record, s_learn).IsAnomaly);
        }
    }

    private static IEnumerable<LogRecord> BeyondThreeDeviations(LogRecord[] series)
    {
        double mean = 0,
            squares = 0;
        for (int count = 0; count < series.Length; count++)
        {
            double value = series[count][1].Number,
                distance = value - mean;
            if (count >= Milestones.ReadyAt && Math.Abs(distance) > 3 * Math.Sqrt(squares / count))
            {
                yield return series[count];
            }

            mean += distance / (count + 1);
            squares += distance * (value - mean);
        }
    }

    private sealed record Outcome(int Caught, int Incidents, int FalseRecords, int FalseHours, int Records)
    {
        public static Outcome Of(IEnumerable<LogRecord> alarms, DateTime[][] incidents, int records)
        {
            DateTime[] times = [.. alarms.Select(alarm => alarm[0].Time.DateTime)];
            DateTime[] wrong =
            [
                .. times.Where(time => !incidents.Any(incident => time >= incident[0] && time <= incident[1])),
            ];
            int caught = incidents.Count(incident => times.Any(time => time >= incident[0] && time <= incident[1]));
            return new(
                caught,
                incidents.Length,
                wrong.Length,
                wrong.DistinctBy(time => time.Ticks / TimeSpan.TicksPerHour).Count(),
                records
            );
        }

        public static Outcome Sum(IEnumerable<Outcome> outcomes) =>
            outcomes.Aggregate(
                (sum, next) =>
                    new(
                        sum.Caught + next.Caught,
                        sum.Incidents + next.Incidents,
                        sum.FalseRecords + next.FalseRecords,
                        sum.FalseHours + next.FalseHours,
                        sum.Records + next.Records
                    )
            );

        public override string ToString() => $"{Caught} of {Incidents}; {FalseRecords}, {FalseHours}";
    }
}
