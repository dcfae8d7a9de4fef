using Ace.Bench.Data;
using Ace.Common;
using Ace.Detection;
using Ace.Records;
using Ace.Simd;

namespace Ace.Bench;

/// <summary>The Walsh-Hadamard projections and densified MinHash, each beside the hash that it stands in for.</summary>
internal static class FastHashBench
{
    private const int Dimensions = 4096;
    private const int Tokens = 1000;
    private const int Seeds = 3;

    private static readonly DetectorOptions s_srp = new() { HashFamily = HashFamily.Srp };
    private static readonly DetectorOptions s_minHash = new() { HashFamily = HashFamily.MinHash };

    public static void Run()
    {
        Report.Heading($"Fast hashes, to the plain ones with {Kernels.Best.Name}: processor time");
        CompareProjections(256);
        CompareProjections(768);
        CompareProjections(Dimensions);
        CompareRankings();
        CompareMinimums(192);
        CompareMinimums(Tokens);
        CompareLearningText();
    }

    private static void CompareProjections(int dimensions)
    {
        SrpHasher fast = new(dimensions, s_srp);
        SrpHasher dense = new(dimensions, s_srp with { KeepsFirstMethods = true });
        PointBlock block = fast.NewBlock(PointBlock.FullSize, dimensions);
        SeededRandom random = new(1);
        while (block.Count < PointBlock.FullSize)
        {
            block.Append([.. Enumerable.Range(0, dimensions).Select(_ => (float)random.NextGaussian())]);
        }

        Compare(
            $"Srp, {dimensions:N0} dimensions",
            hasTarget: dimensions == Dimensions,
            repeats: 20,
            () => fast.Hash(block, Kernels.Best),
            () => dense.Hash(block, Kernels.Best)
        );
    }

    /// <summary>Five clusters of directions, in which one vector in 25 lies a little further from its centre.</summary>
    private static void CompareRankings()
    {
        const int Count = 1000;
        SeededRandom random = new(1);
        double[][] centres = [.. Enumerable.Range(0, 5).Select(_ => Around(new double[Dimensions], 1))];
        bool[] isOutlier = [.. Enumerable.Range(0, Count).Select(row => row % 25 == 0)];
        var layout = RecordLayout.OfVector(Dimensions);
        LogRecord[] records =
        [
            .. isOutlier.Select(isFar =>
                new LogRecord(layout).Fill(Around(centres[random.Next(5)], isFar ? 0.6 : 0.5))
            ),
        ];
        double fast = RocAuc(s_srp);
        double dense = RocAuc(s_srp with { KeepsFirstMethods = true });
        Report.Target("  ROC-AUC", $"{fast:0.000}", $"dense {dense:0.000}", "within 0.01", fast >= dense - 0.01);

        double[] Around(double[] centre, double spread) =>
            Array.ConvertAll(centre, value => value + (spread * random.NextGaussian()));

        double RocAuc(DetectorOptions options) =>
            Enumerable
                .Range(0, 2 * Seeds)
                .Average(seed => Ranking.Of(Trials.ScoreAll(records, options with { Seed = seed }), isOutlier).RocAuc);
    }

    private static void CompareMinimums(int tokens)
    {
        SeededRandom random = new(1);
        uint[][] sets = [.. Enumerable.Range(0, 100).Select(_ => NewSet())];
        DensifiedMinimums densified = new(192, seed: 0);
        SaltedMinimums salted = new(192, seed: 0);
        uint[] minimums = new uint[salted.Count];
        Compare(
            $"MinHash, {tokens:N0} tokens",
            hasTarget: tokens == Tokens,
            repeats: 100,
            () => Array.ForEach(sets, set => densified.Fill(set, minimums)),
            () => Array.ForEach(sets, set => salted.Fill(set, minimums))
        );

        uint[] NewSet() => [.. Enumerable.Range(0, tokens).Select(_ => (uint)random.NextBits())];
    }

    private static void CompareLearningText()
    {
        SeededRandom random = new(1);
        LogRecord[] records = CleanStreams.Generate(_ => [Text()], 100, seed: 1);
        Detector densified = Trials.Learn(records, s_minHash).CreateTwin();
        Detector salted = Trials.Learn(records, s_minHash with { KeepsFirstMethods = true }).CreateTwin();
        Compare(
            "  learning texts of that many words",
            hasTarget: false,
            repeats: 5,
            () => densified.Teach(records),
            () => salted.Teach(records)
        );

        string Text() => string.Join(' ', Enumerable.Range(0, Tokens).Select(_ => Word()));

        string Word() => string.Concat(Enumerable.Range(0, 4).Select(_ => (char)('k' + random.Next(10))));
    }

    private static void Compare(string subject, bool hasTarget, int repeats, Action fast, Action plain)
    {
        double[] seconds = Timing.ProcessorMedians(7, () => Repeat(fast), () => Repeat(plain));
        double ratio = seconds[1] / seconds[0];
        string reference = $"{1000 * seconds[0] / repeats:0.00} ms; {1000 * seconds[1] / repeats:0.00}";
        if (hasTarget)
        {
            Report.Target(subject, $"{ratio:0.0} times", reference, "8", ratio >= 8);
        }
        else
        {
            Report.Line(subject, $"{ratio:0.0} times", reference);
        }

        void Repeat(Action job)
        {
            for (int i = 0; i < repeats; i++)
            {
                job();
            }
        }
    }
}
