using Ace.Bench.Data;
using Ace.Common;
using Ace.Detection;
using Ace.Records;

namespace Ace.Tests;

/// <summary>Rows of numbers taken many at a time, beside the same rows taken one by one.</summary>
public class RowTests
{
    private static readonly Dictionary<string, (DetectorOptions Options, int Width, int Rows)> s_shapes = new()
    {
        ["just enough to settle"] = (new(), 3, Milestones.SettledAt),
        ["one too few to settle"] = (new(), 3, Milestones.SettledAt - 1),
        ["one column"] = (new(), 1, 2600),
        ["wide"] = (new(), 260, 2100),
        ["16 bits"] = (new() { Bits = 16, Tables = 3 }, 4, 2600),
        ["17 bits"] = (new() { Bits = 17, Tables = 3 }, 4, 2600),
        ["a column left out"] = (new() { ExcludeFields = ["*1*"] }, 4, 2600),
        ["a name that matches nothing"] = (new() { IncludeFields = ["*0*", "*2*", "Ms"] }, 4, 2600),
        ["a duration"] = (Kind(FieldKind.Duration), 4, 2600),
        ["a number by request"] = (Kind(FieldKind.Number), 4, 2600),
    };

    public static TheoryData<HashFamily> Families => [.. Enum.GetValues<HashFamily>()];

    public static TheoryData<HashFamily, string> Shapes =>
        new MatrixTheoryData<HashFamily, string>([HashFamily.Grid, HashFamily.Srp], s_shapes.Keys);

    [Theory]
    [MemberData(nameof(Families))]
    public void Batches_give_what_single_records_give(HashFamily family)
    {
        const int Width = 5;
        SeededRandom random = new(5);
        double[] extremes =
        [
            double.NaN,
            double.NaN,
            double.PositiveInfinity,
            double.NegativeInfinity,
            double.MaxValue,
            -1e300,
            double.Epsilon,
        ];

        // Batches take a run of equal rows in one step, and skip all calibrations but the last.
        double[][] drawn =
        [
            .. Enumerable
                .Range(0, 9000 * Width)
                .Select(i =>
                    i % 101 == 0 ? extremes[random.Next(extremes.Length)] : Math.Exp(2 * random.NextGaussian())
                )
                .Chunk(Width),
        ];
        double[] rows =
        [
            .. drawn
                .SelectMany(row => Enumerable.Repeat(row, random.Next(200) == 0 ? random.Next(90) : 1))
                .SelectMany(row => row),
        ];
        LogRecord[] records = [.. rows.Chunk(Width).Select(Make.Vector)];
        Detector single = Trials.Learn(records, new() { HashFamily = family }),
            batched = new(single.Options);
        double[] scores = new double[records.Length];

        batched.AddRows(rows.AsSpan(0, 777 * Width), Width);
        batched.AddRows(rows.AsSpan(777 * Width), Width);
        batched.ScoreRows(rows, Width, scores);

        Assert.True(single.Counters().SequenceEqual(batched.Counters()));
        Assert.Equal(records.Select(record => single.Test(record).Score), scores);
        Assert.Equal(Models.ToBytes(single), Models.ToBytes(batched));

        // From the first row on, and with a detector that is past its warm-up.
        foreach (int learned in (int[])[0, 3000])
        {
            Detector atOnce = new(single.Options);
            double[] later = new double[records.Length - learned];
            atOnce.AddRows(rows.AsSpan(0, learned * Width), Width);
            atOnce.AddAndScoreRows(rows.AsSpan(learned * Width), Width, later);

            Assert.Equal(scores[learned..], later);
            Assert.Equal(Models.ToBytes(single), Models.ToBytes(atOnce));
        }
    }

    [Theory]
    [InlineData(100)]
    [InlineData(3000)]
    public void Rows_of_another_width_are_refused_whole(int learned)
    {
        Detector detector = Trials.Learn(Enumerable.Range(0, learned).Select(i => Make.Vector(i % 7, i % 5)));

        Assert.Equal(
            RecordFault.DimensionMismatch,
            Assert.Throws<RecordException>(() => detector.AddRows(new double[30], 3)).Fault
        );
        Assert.Throws<ArgumentException>(() => detector.AddRows(new double[31], 2));
        Assert.Equal(learned, detector.PointCount);
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void A_new_detector_given_all_its_rows_ends_as_if_it_had_warmed_up(HashFamily family, string shape)
    {
        (DetectorOptions options, int width, int count) = s_shapes[shape];
        SeededRandom random = new(6);
        double[] rows = [.. Enumerable.Range(0, count * width).Select(_ => random.Next(12) * 1.5)];

        AssertAsOneByOne(options with { HashFamily = family }, rows, width);
    }

    [Theory]
    [InlineData(1, 30)]
    [InlineData(3, 30)]
    [InlineData(3, 2100)]
    public void Gaps_in_the_first_rows_change_nothing(int emptyColumns, int emptyRows)
    {
        const int Width = 3;
        SeededRandom random = new(7);
        double[] rows =
        [
            .. Enumerable
                .Range(0, 2500 * Width)
                .Select(i => i / Width < emptyRows && i % Width < emptyColumns ? double.NaN : random.NextGaussian()),
        ];

        AssertAsOneByOne(new() { HashFamily = HashFamily.Srp }, rows, Width);
    }

    [Theory]
    [InlineData(15)]
    [InlineData(16)]
    public void Tallies_and_large_counters_stay_exact(int bits)
    {
        // One bucket gets more than its tallies hold at a time, two get large, and the rest stay small.
        const int Count = 400_003;
        SeededRandom random = new(8);
        int last = (1 << bits) - 1;
        ushort[] buckets = [.. Enumerable.Range(0, Count).Select(i => (ushort)BucketOf(i))];
        CountArrays counts = new(bits, tableCount: 1) { Total = Count };
        counts.AddMany(buckets.AsSpan(..7), table: 0);
        counts.AddMany(buckets.AsSpan(7..), table: 0);
        PointBlock block = new(0, 0, 0, tableCount: 1, PointBlock.FullSize) { Count = PointBlock.FullSize };
        buckets[^block.Count..].Select(bucket => (int)bucket).ToArray().CopyTo(block.Buckets, 0);
        block.Buckets[0] = last;
        counts.Measure(block, ownCount: 0);

        Dictionary<int, int> expected = buckets.CountBy(bucket => (int)bucket).ToDictionary();
        Assert.All(Enumerable.Range(0, last + 1), b => Assert.Equal(expected.GetValueOrDefault(b), counts[0, b]));
        Assert.Equal(expected.Values.Sum(count => (double)count * count) / Count, counts.Mean);
        Assert.Equal(block.Buckets.Select(bucket => (double)expected[bucket]), block.Estimates);

        int BucketOf(int point) => point < 300_000 ? last : random.Next(2) * random.Next(last);
    }

    private static DetectorOptions Kind(FieldKind kind) =>
        new() { FieldKinds = new Dictionary<string, FieldKind> { ["[1]"] = kind } };

    private static void AssertAsOneByOne(DetectorOptions options, double[] rows, int width)
    {
        LogRecord[] records = [.. rows.Chunk(width).Select(Make.Vector)];
        Detector single = Trials.Learn(records, options);
        Detector atOnce = new(options);
        double[] scores = new double[records.Length];

        atOnce.AddAndScoreRows(rows, width, scores);

        Assert.Equal(single.TakeWarnings(), atOnce.TakeWarnings());
        Assert.Equal(Models.ToBytes(single), Models.ToBytes(atOnce));
        Assert.Equal(records[..200].Select(record => single.Test(record).Score), scores[..200]);
    }
}
