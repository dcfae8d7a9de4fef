using System.Runtime.CompilerServices;
using Ace.Bench.Data;
using Ace.Common;
using Ace.Entities;
using Ace.Logs;
using Ace.Records;

namespace Ace.Bench;

/// <summary>Hop And Count on logs with known templates, and beside the paper's own loop.</summary>
internal static class EntityBench
{
    public static void RunTemplates()
    {
        Report.Heading("Loghub, from the raw lines: templates of 2% or more that the top n cover; grouping accuracy");
        List<(double Covered, double Grouped)> results = [];
        foreach (string path in Directory.GetFiles(DataFolder.PathOf("loghub"), "*.csv").Order())
        {
            LogRecord[] lines = Read(Path.ChangeExtension(path, ".log"));
            string[] truth = [.. Read(path).Select(line => $"{line.Find("EventId")}")];
            string[] heavy =
            [
                .. lines
                    .GroupBy(line => truth[line.Index])
                    .Where(template => 50 * template.Count() >= lines.Length)
                    .Select(template => template.Key),
            ];
            EntityTracker tracker = new EntityTracker().Teach(lines);
            int covered = heavy
                .Intersect(
                    tracker.Find(new() { Top = heavy.Length }).Select(entity => truth[entity.Representative.Index])
                )
                .Count();
            results.Add(
                (
                    (double)covered / heavy.Length,
                    GroupingAccuracy(lines, truth, tracker.Find(new() { Top = int.MaxValue }))
                )
            );
            Report.Line(
                $"  {Path.GetFileNameWithoutExtension(path)}",
                $"{covered} of {heavy.Length}; {results[^1].Grouped:0.000}"
            );
        }

        double mean = results.Average(result => result.Covered);
        Report.Target(
            $"mean of {results.Count}",
            $"{mean:0.000}; {results.Average(result => result.Grouped):0.000}",
            "Drain's grouping, on 16 systems: 0.865",
            "0.92",
            mean >= 0.92 && results.Average(result => result.Grouped) >= 0.92
        );
    }

    public static void RunVectors()
    {
        Report.Heading($"Entities in {EntityTrials.Dimensions} dimensions");
        foreach (double? radius in (double?[])[null, 0.5])
        {
            int seeds = EntityTrials.SeedsWithTheMainCast(new() { Radius = radius });
            Report.Target(
                radius is null ? "top 8 right, no options" : "top 8 right, -Radius 0.5",
                $"{seeds} of 25 seeds",
                "",
                "23",
                seeds >= 23
            );
        }

        LogRecord[] faces = EntityTrials.Faces(20_000, seed: 1);
        float[][] points =
        [
            .. faces.Select(face => face.Values.ToArray().Select(value => (float)value.Number).ToArray()),
        ];
        TrackerOptions options = new() { Radius = 0.5 };
        double[] seconds = Timing.Medians(
            3,
            () => new EntityTracker(options).Teach(faces).Find(),
            () => CountPlainly(points, (int)options.Samples, 0.5f)
        );
        Report.Target(
            "20,000 records",
            $"{seconds[1] / seconds[0]:0.0} times",
            $"{seconds[0]:0.00} s; the paper's loop {seconds[1]:0.00}",
            "10",
            seconds[1] >= 10 * seconds[0]
        );
    }

    private static LogRecord[] Read(string path) =>
        [.. new LogSource([path], new(), new()).Records().Select(record => record.Copy())];

    /// <summary>The share of lines whose group is exactly their template's lines. A line of no entity is a group by itself.</summary>
    private static double GroupingAccuracy(LogRecord[] lines, string[] truth, IReadOnlyList<Entity> entities)
    {
        Dictionary<string, int> sizes = truth.CountBy(template => template).ToDictionary();
        return lines
                .GroupBy(
                    line => (object?)Entity.Nearest(entities, line, null).Entity ?? line,
                    line => truth[line.Index]
                )
                .Where(group => group.Distinct().Count() == 1 && sizes[group.First()] == group.Count())
                .Sum(group => group.Count()) / (double)lines.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CountPlainly(float[][] points, int samples, float radius)
    {
        (float[][] memory, int[] counts, SeededRandom random) = (new float[samples][], new int[samples], new(0));
        for (int time = 1; time <= points.Length; time++)
        {
            float[] point = points[time - 1];
            for (int sample = 0; sample < samples; sample++)
            {
                (memory[sample], counts[sample]) =
                    random.Next(time) == 0 ? (point, 0) : (memory[sample], counts[sample]);
                (float[] held, float sum) = (memory[sample], 0);
                for (int dimension = 0; dimension < point.Length; dimension++)
                {
                    sum += (held[dimension] - point[dimension]) * (held[dimension] - point[dimension]);
                }

                counts[sample] += sum <= radius * radius ? 1 : 0;
            }
        }
    }
}
