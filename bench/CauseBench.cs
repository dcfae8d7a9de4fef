using System.Globalization;
using Ace.Bench.Data;
using Ace.Detection;
using Ace.Records;

namespace Ace.Bench;

/// <summary>How often the first cause of an incident's strangest row is one that the data's publishers list.</summary>
internal static class CauseBench
{
    public static void Run()
    {
        Report.Heading("Causes[0] at each incident's highest-scoring row is a listed cause");
        List<(bool Ours, bool Plain)> all = [];
        foreach (string path in Directory.GetFiles(DataFolder.PathOf("servers"), "*.causes.txt").Order())
        {
            string name = Path.GetFileName(path).Split('.')[0];
            (LogRecord[] train, LogRecord[] test) = (
                LabelledTable.Read($"servers/{name}.train.csv.gz").Records,
                LabelledTable.Read($"servers/{name}.test.csv.gz").Records
            );
            Detector detector = Trials.Learn(train);
            Func<LogRecord, IEnumerable<(double Z, int Metric)>> deviations = Standardiser(train);
            (bool Ours, bool Plain)[] hits =
            [
                .. File.ReadLines(path)
                    .Where(line => line.Length > 0)
                    .Select(line =>
                    {
                        int[] numbers = Array.ConvertAll(line.Split('-', ':', ','), number =>
                            int.Parse(number, CultureInfo.InvariantCulture)
                        );
                        LogRecord[] rows = test[numbers[0]..Math.Min(numbers[1] + 1, test.Length)];
                        Verdict worst = rows.Select(row => detector.Test(row, new() { Explain = true }))
                            .MaxBy(verdict => verdict.Score);
                        return (
                            worst.Causes is [var first, ..]
                                && numbers.AsSpan(2).Contains(1 + rows[0].Layout.PositionOf(first.Field)),
                            numbers.AsSpan(2).Contains(rows.SelectMany(deviations).Max().Metric)
                        );
                    }),
            ];
            all.AddRange(hits);
            Line($"  {name}", hits);
        }

        Line("all", all);
    }

    private static void Line(string subject, IReadOnlyCollection<(bool Ours, bool Plain)> hits) =>
        Report.Line(
            subject,
            $"{hits.Count(hit => hit.Ours)} of {hits.Count}, {hits.Average(hit => hit.Ours ? 1 : 0):0.00}",
            $"the incident's largest z-score: {hits.Count(hit => hit.Plain)}, {hits.Average(hit => hit.Plain ? 1 : 0):0.00}"
        );

    private static Func<LogRecord, IEnumerable<(double Z, int Metric)>> Standardiser(LogRecord[] train)
    {
        (double Mean, double Deviation)[] scales =
        [
            .. Enumerable
                .Range(0, train[0].Width)
                .Select(column =>
                    MathNet.Numerics.Statistics.Statistics.MeanStandardDeviation(
                        train.Select(record => Value(record, column))
                    )
                ),
        ];
        return record =>
            scales.Select(
                (scale, column) => (Math.Abs(Value(record, column) - scale.Mean) / (scale.Deviation + 1e-9), column + 1)
            );

        static double Value(LogRecord record, int column) =>
            double.Parse(record[column].Text, CultureInfo.InvariantCulture);
    }
}
