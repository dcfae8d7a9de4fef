using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Detection;
using Ace.Records;

namespace Ace.Bench;

/// <summary>What a default detector holds after ten million records, by the garbage collector's count and by its own.</summary>
internal static class MemoryBench
{
    private const int Records = 10_000_000;
    private const int Fields = 50;
    private const double Mebibyte = 1 << 20;

    public static void Run()
    {
        Report.Heading($"Memory after {Records:N0} records of {Fields} fields");
        Measure("numbers", categories: 0);
        Measure("half categories", categories: Fields / 2);
        Measure("categories of 5,000 values", categories: Fields);
    }

    private static void Measure(string name, int categories)
    {
        StrongBox<Detector?> box = new();
        double claimed = Fill(box, categories) / Mebibyte;
        long withDetector = GC.GetTotalMemory(forceFullCollection: true);
        box.Value = null;
        double held = (withDetector - GC.GetTotalMemory(forceFullCollection: true)) / Mebibyte;
        Report.Target(
            name,
            $"{held:0.00} MiB",
            $"SizeInBytes {claimed:0.00} MiB",
            "4 MiB",
            held > 0 && Math.Max(held, claimed) <= 4
        );
    }

    // Not inlined, so that the box is all that refers to the detector afterwards.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static long Fill(StrongBox<Detector?> box, int categories)
    {
        string[] words =
        [
            .. Enumerable.Range(0, 5000).Select(i => string.Concat($"{i}".Select(digit => (char)(digit - '0' + 'k')))),
        ];
        LogRecord record = new(new([.. Enumerable.Range(0, Fields).Select(i => $"F{i}")]));
        SeededRandom random = new(1);
        Detector detector = box.Value = new();
        for (int i = 0; i < Records; i++)
        {
            // Fields come in related pairs, which is the most that a detector ever watches.
            for (int field = 0; field < Fields; field += 2)
            {
                double shared = random.NextDouble();
                record[field] = Value(field, shared);
                record[field + 1] = Value(field + 1, shared * (0.9 + (0.1 * random.NextDouble())));
            }

            detector.Add(record);
        }

        detector.Test(record);
        return detector.SizeInBytes;

        FieldValue Value(int field, double draw) =>
            field < categories ? words[(int)Math.Pow(words.Length, draw * draw)] : draw;
    }
}
