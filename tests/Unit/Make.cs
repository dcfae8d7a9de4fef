using System.Runtime.Intrinsics;
using Ace.Bench.Data;
using Ace.Common;
using Ace.Detection;
using Ace.Records;
using Ace.Simd;
using Ace.Storage;

namespace Ace.Tests;

/// <summary>Records and detectors for tests.</summary>
internal static class Make
{
    public static readonly DateTimeOffset Noon = new(2026, 3, 2, 12, 0, 0, TimeSpan.Zero);

    /// <summary>The kernels, widest first. A machine with only AVX2 can still run those of AVX-512, in halves.</summary>
    public static IReadOnlyList<Kernels> EveryWidth { get; } =
        Kernels.Best.Name == "AVX2"
            ? [new LaneKernels<Lanes512, Vector512<float>>("AVX-512 in halves"), .. Kernels.Supported]
            : Kernels.Supported;

    public static LogRecord Record(params (string Name, FieldValue Value)[] fields)
    {
        LogRecord record = new(new RecordLayout([.. fields.Select(field => field.Name)]));
        fields.Select(field => field.Value).ToArray().CopyTo(record.Values);
        return record;
    }

    public static LogRecord Bare(FieldValue value) => Record(("Value", value));

    public static LogRecord Vector(params double[] numbers) =>
        new LogRecord(RecordLayout.OfVector(numbers.Length)).Fill(numbers);

    public static LogRecord[] Stream(int count, Func<SeededRandom, FieldValue[]> shape, long seed = 1) =>
        CleanStreams.Generate(shape, count, seed);

    public static LogRecord[] Requests(int count, long seed = 1) =>
        Stream(count, CleanStreams.Shapes["requests"], seed);

    public static FieldValue[] Normals(SeededRandom random, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => (FieldValue)random.NextGaussian())];

    public static LogRecord With(this LogRecord record, params (int Position, FieldValue Value)[] changes)
    {
        LogRecord copy = record.Copy();
        Array.ForEach(changes, change => copy[change.Position] = change.Value);
        return copy;
    }

    public static long[] Counters(this Detector detector)
    {
        CountArrays counts = detector.FlushedModel.Counts;
        long[] all = new long[counts.TableCount * counts.BucketCount];
        for (int i = 0; i < all.Length; i++)
        {
            all[i] = counts[i / counts.BucketCount, i % counts.BucketCount];
        }

        return all;
    }

    public static T Reloaded<T>(this T model)
        where T : AceModel => (T)Models.FromBytes(Models.ToBytes(model));

    /// <summary>A record a second from five hosts, with every kind of field, a gap now and then, and a burst of slow requests from record 2,500.</summary>
    public static LogRecord[] Events(int count, long seed = 1)
    {
        SeededRandom random = new(seed);
        RecordLayout layout = new("Time", "Host", "Ms", "Bytes", "Message");
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => (Index: i, Host: random.Next(5), Ms: 40 + random.Next(20)))
                .Select(draw => new LogRecord(layout)
                {
                    Index = draw.Index,
                    [0] = Noon.AddSeconds(draw.Index),
                    [1] = $"web{draw.Host}",
                    [2] = random.Next(50) == 0 ? "-" : $"{draw.Ms * (draw.Index is >= 2500 and < 2560 ? 100 : 1)}.5",
                    [3] = (1000 * (draw.Host + 1)) + random.Next(200),
                    [4] = random.Next(3) == 0 ? $"cache missed key {random.Next(999)}" : "request was served",
                }),
        ];
    }

    public static (double, double, double, string) Figures(this Verdict verdict) =>
        (verdict.Score, verdict.PValue, verdict.Estimate, verdict.Reason);
}
