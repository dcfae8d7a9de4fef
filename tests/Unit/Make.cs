using Ace.Bench.Data;
using Ace.Detection;
using Ace.Hashing;
using Ace.Records;

namespace Ace.Tests;

/// <summary>Records and detectors for tests.</summary>
internal static class Make
{
    public static LogRecord Record(params (string Name, FieldValue Value)[] fields)
    {
        LogRecord record = new(new RecordLayout([.. fields.Select(field => field.Name)]));
        fields.Select(field => field.Value).ToArray().CopyTo(record.Values);
        return record;
    }

    public static LogRecord Bare(FieldValue value) => Record(("Value", value));

    public static LogRecord Vector(params double[] numbers) => new LogRecord(RecordLayout.OfVector(numbers.Length)).Fill(numbers);

    public static LogRecord[] Stream(int count, Func<SeededRandom, FieldValue[]> shape, long seed = 1) => CleanStreams.Generate(shape, count, seed);

    public static LogRecord[] Requests(int count, long seed = 1) => Stream(count, CleanStreams.Shapes["requests"], seed);

    public static FieldValue[] Normals(SeededRandom random, int count) => [.. Enumerable.Range(0, count).Select(_ => (FieldValue)random.NextGaussian())];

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

    public static (double, double, double, string) Figures(this Verdict verdict) => (verdict.Score, verdict.PValue, verdict.Estimate, verdict.Reason);
}
