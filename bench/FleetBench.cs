using System.Diagnostics;
using Ace.Bench.Data;
using Ace.Detection;
using Ace.Logs;
using Ace.Records;

namespace Ace.Bench;

/// <summary>Loads and merges a thousand saved twins, and watches the memory.</summary>
internal static class FleetBench
{
    private const int Sketches = 1000,
        Different = 10;

    public static void Run()
    {
        Report.Heading($"Merging {Sketches:N0} saved twins, each of a tenth of kdd99");
        byte[][] files = SketchTenths();
        Dictionary<int, double> mebibytes = [];
        Stopwatch clock = new();
        Detector merged = Models.Merge(
            Enumerable
                .Range(1, Sketches)
                .Select(number =>
                {
                    clock.Stop();
                    if (number is 100 or Sketches)
                    {
                        mebibytes[number] = GC.GetTotalMemory(forceFullCollection: true) / (double)(1 << 20);
                    }

                    clock.Start();
                    return (Detector)Models.FromBytes(files[number % Different]);
                })
        );
        double growth = mebibytes[Sketches] / mebibytes[100];
        Report.Target(
            "memory at 1,000, to that at 100",
            $"{growth:0.00} times",
            $"{mebibytes[Sketches]:0.0} MiB; {mebibytes[100]:0.0}",
            "1.1",
            growth <= 1.1
        );
        Report.Line(
            "to load and merge one",
            $"{clock.Elapsed.TotalMilliseconds / Sketches:0.0} ms",
            $"{merged.PointCount:N0} records in all"
        );
        Report.Line(
            "a sketch's file",
            $"{files.Average(file => file.Length) / 1024:0} KiB",
            $"the merged one {Models.ToBytes(merged).Length / 1024} KiB"
        );
    }

    private static byte[][] SketchTenths()
    {
        LogSource source = new([DataFolder.PathOf("network/kdd99.csv.gz")], new(), new());
        Detector original = Trials.Learn(
            source.Sample(Milestones.SettledAt, seed: 0),
            new() { ExcludeFields = ["label"] }
        );
        Detector[] twins = [.. Enumerable.Range(0, Different).Select(_ => original.CreateTwin())];
        foreach (LogRecord record in source.Records())
        {
            twins[record.Index % Different].Add(record);
        }

        return [.. twins.Select(Models.ToBytes)];
    }
}
