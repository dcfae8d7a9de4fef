using Ace.Bench.Data;
using Ace.Detection;
using Ace.Records;

namespace Ace.Bench;

/// <summary>False alarms on clean streams, and planted outliers found.</summary>
internal static class AlarmBench
{
    private const int Seeds = 3;
    private const int Records = 10_000;

    public static void Run()
    {
        Report.Heading(
            $"Clean streams: % flagged (search; test after 10,000; test after 500; test and learn), mean of {Seeds} seeds"
        );
        foreach ((string name, var shape) in CleanStreams.Shapes)
        {
            double[][] runs =
            [
                .. Enumerable.Range(0, Seeds).Select(seed => Flagged(CleanStreams.Generate(shape, 2 * Records, seed))),
            ];
            double[] percents = [.. runs[0].Select((_, way) => 100.0 * runs.Average(run => run[way]) / Records)];
            Report.Target(
                name,
                string.Join("  ", percents.Select(percent => $"{percent:0.00}")),
                "FalseAlarmRate 0.10",
                "0.30",
                percents.Max() <= 0.3
            );
        }

        Report.Heading($"10,000 clean records and 50 outliers: outliers and others returned, worst of {Seeds} seeds");
        foreach ((int fields, int fieldsOff) in new[] { (1, 1), (2, 1), (10, 1), (10, 10), (50, 5) })
        {
            var runs = Enumerable.Range(0, Seeds).Select(seed => Trials.FindPlanted(fields, fieldsOff, seed)).ToArray();
            (int outliers, int others) = (runs.Min(run => run.Outliers), runs.Max(run => run.Others));
            Report.Target(
                $"{fieldsOff} of {fields} fields off",
                $"{outliers} and {others}",
                "50 and 0 planted",
                "45 and 30",
                outliers >= 45 && others <= 30
            );
        }
    }

    private static double[] Flagged(LogRecord[] records)
    {
        (LogRecord[] history, LogRecord[] live) = (records[..Records], records[Records..]);
        return
        [
            Trials.Find(history).Length,
            Count(Trials.Learn(history), default),
            Count(Trials.Learn(history[..500]), default),
            Count(new(), new() { Learn = true }),
        ];

        int Count(Detector detector, TestOptions options) =>
            live.Count(record => detector.Test(record, options).IsAnomaly);
    }
}
