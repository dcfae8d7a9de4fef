using System.Globalization;
using Ace.Bench.Data;
using Ace.Detection;
using Ace.Logs;
using Ace.Records;
using MathNet.Numerics.Statistics;

namespace Ace.Tests;

/// <summary>The noise of a private copy is scaled to what one record can change, so that is measured on neighbouring files.</summary>
public sealed class SensitivityTests : IDisposable
{
    private const int Tables = 8;

    private static readonly string[] s_oddValues =
    [
        "12,5",
        "1.204,75",
        "1,500",
        "007",
        "12345678901234567890",
        "",
        "-",
        "soon",
        "true",
        "13/02/2026",
        "02/13/2026",
        "192.168.100.200",
        "Total",
        "ms",
        "1e999",
        "46083.5",
        "１２",
        "a;b;c;d;e",
        "# note",
        "#Fields: x y",
        "5 MB",
    ];

    private readonly LogFolder _logs = new();

    public void Dispose() => _logs.Dispose();

    [Theory]
    [InlineData("csv", false)]
    [InlineData("jsonl", false)]
    [InlineData("logfmt", false)]
    [InlineData("csv", true)]
    public void One_record_changes_a_twin_by_no_more_than_the_noise_allows(string format, bool hasCounter)
    {
        DetectorOptions options = new()
        {
            Bits = 8,
            Tables = Tables,
            FieldKinds = new Dictionary<string, FieldKind> { ["When"] = FieldKind.Weekday },
        };
        Detector original = Learn(new(options), format, Rows(new(0), 200, hasCounter));
        Assert.Equal(hasCounter, original.Fields.Any(field => field.IsRunningTotal));
        for (int seed = 1; seed <= 150; seed++)
        {
            Random random = new(seed);
            List<string[]> rows = Rows(random, random.Next(2) == 0 ? random.Next(6) : 120, hasCounter);
            Detector without = Learn(original.CreateTwin(), format, rows);
            Assert.Equal(rows.Count, without.PointCount);

            string[] odd =
            [
                .. Rows(random, 1, hasCounter)[0]
                    .Select(value => random.Next(3) == 0 ? s_oddValues[random.Next(s_oddValues.Length)] : value),
            ];
            rows.Insert(
                random.Next(3) == 0 ? 0 : random.Next(rows.Count + 1),
                random.Next(5) == 0 ? odd[..random.Next(1, odd.Length)] : odd
            );
            Detector with = Learn(original.CreateTwin(), format, rows);

            long change = without.Counters().Zip(with.Counters(), (before, after) => Math.Abs(after - before)).Sum();
            Assert.True(
                change <= (hasCounter ? 3 : 1) * Tables,
                $"Seed {seed}: {string.Join('|', odd)} changed {change}"
            );
        }
    }

    [Fact]
    public void A_counter_gets_three_times_the_noise()
    {
        Detector twin = Learn(new(), "csv", Rows(new(0), 200, hasCounter: true)).CreateTwin();
        double deviation = twin.Protect(new(1)).Counters().Select(count => (double)count).StandardDeviation();
        Assert.InRange(deviation / (Math.Sqrt(2) * 3 * 64), 0.99, 1.01);
    }

    private static List<string[]> Rows(Random random, int count, bool hasCounter)
    {
        List<string[]> rows = [];
        for (int total = 0; rows.Count < count; total += random.Next(9))
        {
            rows.Add([
                random.Next(3) == 0 ? "POST" : "GET",
                $"14.{random.Next(100, 999)}",
                $"{4624 + random.Next(3)}.0",
                $"2026-03-{random.Next(1, 29):00} 10:00",
                (hasCounter ? total : random.Next(900)).ToString(CultureInfo.InvariantCulture),
            ]);
        }

        return rows;
    }

    private Detector Learn(Detector detector, string format, List<string[]> rows)
    {
        string[] names = ["Method", "Ms", "EventId", "When", "Sent"];
        IEnumerable<string> lines = format switch
        {
            "csv" => rows.Prepend(names)
                .Select(row => string.Join(',', row.Select(cell => cell.Contains(',') ? $"\"{cell}\"" : cell))),
            "jsonl" => rows.Select(row =>
                $"{{{string.Join(',', names.Zip(row, (name, value) => $"\"{name}\":\"{value}\""))}}}"
            ),
            _ => rows.Select(row => string.Join(' ', names.Zip(row, (name, value) => $"{name}=\"{value}\""))),
        };
        File.WriteAllLines(_logs.PathOf("private.log"), lines);
        LogSource source = new([_logs.PathOf("private.log")], new() { FixedFields = detector.BorrowedFields }, _logs);
        foreach (LogRecord record in source.Records())
        {
            Fuzz.Tolerate(() => detector.Add(record));
        }

        return detector;
    }
}
