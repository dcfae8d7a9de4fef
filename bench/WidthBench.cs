using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Detection;
using Ace.Records;

namespace Ace.Bench;

/// <summary>What a default detector holds as its fields grow in number, and what staying small does to its verdicts.</summary>
internal static class WidthBench
{
    private const int Learned = 6000;
    private const int Tested = 4000;
    private const int Spikes = 200;
    private const double Mebibyte = 1 << 20;

    private static readonly string[] s_words =
    [
        .. Enumerable.Range(0, 5000).Select(i => string.Concat($"{i}".Select(digit => (char)(digit - '0' + 'k')))),
    ];

    public static void Run()
    {
        Report.Heading(
            $"Memory after {Learned:N0} records; clean records flagged; spikes of 12 and 40 deviations caught"
        );
        foreach (int fields in (int[])[100, 400, 1000])
        {
            Measure("normal", fields, draw => draw);
            Measure("log-normal", fields, draw => Math.Exp(draw));
            Measure("counts", fields, draw => Math.Floor(Math.Max(0, draw)));
            Measure("categories", fields, draw => s_words[(int)Math.Min(Math.Exp(2 * draw), s_words.Length - 1)]);
        }
    }

    private static void Measure(string name, int fields, Func<double, FieldValue> valueOf)
    {
        StrongBox<Detector?> box = new();
        string verdicts = Exercise(box, fields, valueOf, out long claimed);
        long withDetector = GC.GetTotalMemory(forceFullCollection: true);
        box.Value = null;
        double held = (withDetector - GC.GetTotalMemory(forceFullCollection: true)) / Mebibyte;
        Report.Target(
            $"{fields:N0} fields, {name}",
            $"{held:0.00} MiB",
            $"SizeInBytes {claimed / Mebibyte:0.00}; {verdicts}",
            "4 MiB",
            held > 0 && Math.Max(held, claimed / Mebibyte) <= 4
        );
    }

    // Not inlined, so that the box is all that refers to the detector afterwards.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static string Exercise(
        StrongBox<Detector?> box,
        int fields,
        Func<double, FieldValue> valueOf,
        out long size
    )
    {
        LogRecord record = new(new([.. Enumerable.Range(0, fields).Select(i => $"F{i}")]));
        SeededRandom random = new(1);
        Detector detector = new();
        box.Value = detector;
        for (int i = 0; i < Learned; i++)
        {
            detector.Add(Next());
        }

        double flagged = Enumerable.Range(0, Tested).Count(_ => detector.Test(Next()).IsAnomaly) / (double)Tested;

        // Where new values are routine, one more is no spike.
        string spikes = detector.Fields[0].IsNumeric ? $"; {Caught(12):0%}, {Caught(40):0%}" : "";
        size = detector.SizeInBytes;
        return $"{flagged:0.00%}{spikes}";

        // Fields come in related pairs, which is the most that a detector ever watches.
        LogRecord Next()
        {
            for (int field = 0; field < fields; field += 2)
            {
                double shared = random.NextGaussian();
                record[field] = valueOf(shared);
                record[field + 1] = valueOf((0.9 * shared) + (0.44 * random.NextGaussian()));
            }

            return record;
        }

        double Caught(double deviations)
        {
            int caught = 0;
            for (int i = 0; i < Spikes; i++)
            {
                Next()[random.Next(fields)] = valueOf(deviations);
                caught += detector.Test(record).IsAnomaly ? 1 : 0;
            }

            return caught / (double)Spikes;
        }
    }
}
