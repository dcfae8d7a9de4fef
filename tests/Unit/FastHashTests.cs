using System.Numerics;
using Ace.Bench.Data;
using Ace.Common;
using Ace.Detection;
using Ace.Records;
using Ace.Simd;
using Ace.Storage;

namespace Ace.Tests;

/// <summary>The fast hashes against the collision laws of the plain ones.</summary>
public sealed class FastHashTests
{
    private const int Seeds = 60;

    private static readonly DetectorOptions s_srp = new() { HashFamily = HashFamily.Srp };
    private static readonly DetectorOptions s_minHash = new() { HashFamily = HashFamily.MinHash };

    public static TheoryData<string, int> Vectors =>
        new MatrixTheoryData<string, int>(["dense", "sparse", "one-hot", "constant"], [256, 1500, 4096]);

    [Fact]
    public void The_transform_is_the_product_with_Hadamards_matrix()
    {
        SeededRandom random = new(1);
        float[] values = [.. Enumerable.Range(0, 256).Select(_ => (float)random.Next(100))];
        Vector<float>[] lanes = Array.ConvertAll(values, value => new Vector<float>(value));

        Hadamard.Transform(lanes);

        Assert.All(lanes, (lane, row) =>
            Assert.Equal(values.Select((value, i) => int.PopCount(row & i) % 2 == 0 ? value : -value).Sum(), lane[1])
        );
        Assert.Throws<ArgumentException>(() => Hadamard.Transform(lanes.AsSpan(0, 128)));
    }

    [Theory]
    [MemberData(nameof(Vectors))]
    public void Vectors_share_a_bucket_as_often_as_their_angle_says(string shape, int dimensions)
    {
        const int Bits = 4;
        const int Tables = 200;
        double[] angles = [0.1, 0.5, Math.PI / 2, 2.2];
        (double[] along, double[] across) = Perpendiculars(shape, dimensions);
        PointBlock block = new(dimensions, dimensions, 0, Tables, 1 + angles.Length);
        foreach (double angle in angles.Prepend(0))
        {
            block.Append([.. along.Zip(across, (x, y) => (float)((Math.Cos(angle) * x) + (Math.Sin(angle) * y)))]);
        }

        int[] collisions = new int[angles.Length];
        for (int seed = 0; seed < Seeds; seed++)
        {
            new FastProjections(dimensions, Bits, Tables, seed).Hash(block, Kernels.Best);
            for (int i = 0; i < angles.Length; i++)
            {
                collisions[i] += Enumerable.Range(0, Tables).Count(t => block.Table(t)[0] == block.Table(t)[i + 1]);
            }
        }

        Assert.All(angles, (angle, i) =>
            AssertShare(Math.Pow(1 - (angle / Math.PI), Bits), collisions[i], Seeds * Tables)
        );
    }

    [Theory]
    [InlineData(1000, 1000, 800)]
    [InlineData(1000, 300, 250)]
    [InlineData(200, 200, 100)]
    [InlineData(12, 12, 8)]
    [InlineData(1, 4, 1)]
    [InlineData(1, 1, 0)]
    [InlineData(1, 1, 1)]
    public void Sets_share_a_minimum_as_often_as_their_similarity_says(int leftSize, int rightSize, int shared)
    {
        const int Draws = 2000;
        const int Count = 192;
        int union = leftSize + rightSize - shared;
        uint[] tokens = [.. Enumerable.Range(0, union).Select(i => (uint)TextHash.Combine(0, (ulong)i))];
        uint[] left = new uint[Count];
        uint[] right = new uint[Count];
        int singles = 0;
        int triples = 0;
        for (int seed = 0; seed < Draws; seed++)
        {
            DensifiedMinimums minimums = new(Count, seed);
            minimums.Fill(tokens.AsSpan(0, leftSize), left);
            minimums.Fill(tokens.AsSpan(union - rightSize), right);
            int first = seed % (Count - 2);
            singles += left[first] == right[first] ? 1 : 0;
            triples += left.AsSpan(first, 3).SequenceEqual(right.AsSpan(first, 3)) ? 1 : 0;
        }

        double similarity = (double)shared / union;
        AssertShare(similarity, singles, Draws);
        AssertShare(Math.Pow(similarity, 3), triples, Draws);
    }

    [Fact]
    public void A_set_of_one_token_repeated_is_that_token()
    {
        DensifiedMinimums minimums = new(192, seed: 1);
        uint[] once = new uint[192];
        uint[] repeated = new uint[192];

        minimums.Fill([77], once);
        minimums.Fill([.. Enumerable.Repeat(77u, 1000)], repeated);

        Assert.Equal(once, repeated);
    }

    [Fact]
    public void Only_new_detectors_of_long_vectors_or_large_sets_take_the_fast_hashes()
    {
        LogRecord[] texts = WideFixtures.Records(HashFamily.MinHash);

        Assert.IsType<FastProjections>(new SrpHasher(256, s_srp).Projections);
        Assert.IsType<DenseProjections>(new SrpHasher(255, s_srp).Projections);
        Assert.IsType<DenseProjections>(new SrpHasher(256, s_srp with { KeepsFirstMethods = true }).Projections);
        Assert.True(IsDensified(texts, s_minHash));
        Assert.False(IsDensified(Make.Events(100), s_minHash));
        Assert.False(IsDensified(texts, s_minHash with { KeepsFirstMethods = true }));

        static bool IsDensified(LogRecord[] records, DetectorOptions options) =>
            ((MinHasher)Trials.Learn(records, options).CreateTwin().Reloaded().FlushedModel.Hasher).IsDensified;
    }

    [Theory]
    [InlineData(HashFamily.Srp)]
    [InlineData(HashFamily.MinHash)]
    public void Fast_and_plain_hashes_are_not_merged(HashFamily family)
    {
        LogRecord[] records = WideFixtures.Records(family);
        Detector fast = Trials.Learn(records, new() { HashFamily = family });
        Detector plain = Trials.Learn(records, new() { HashFamily = family, KeepsFirstMethods = true });

        Assert.Contains("hash", Assert.Throws<ModelException>(() => Models.Merge([fast, plain])).Message);
        Assert.Equal(400, ((Detector)Models.Merge([fast, Trials.Learn(records, fast.Options)])).PointCount);
    }

    // These pin the hashes across CPUs and runtimes, which no single run can compare.
    [Theory]
    [InlineData(HashFamily.Srp, 11425463608752615772UL)]
    [InlineData(HashFamily.MinHash, 10768287503991557785UL)]
    public void Counters_are_the_same_on_every_machine(HashFamily family, ulong fingerprint)
    {
        long[] counters = Trials.Learn(WideFixtures.Records(family), new() { HashFamily = family }).Counters();

        Assert.Equal(fingerprint, counters.Aggregate(0UL, (hash, count) => TextHash.Combine(hash, (ulong)count)));
    }

    /// <summary>Within four standard errors.</summary>
    private static void AssertShare(double expected, int hits, int trials) =>
        Assert.Equal(expected, (double)hits / trials, 4 * Math.Sqrt(expected * (1 - expected) / trials));

    /// <summary>Two unit vectors at a right angle.</summary>
    private static (double[] Along, double[] Across) Perpendiculars(string shape, int dimensions)
    {
        SeededRandom random = new(1);
        double[] along = new double[dimensions];
        double[] across = new double[dimensions];
        for (int i = 0; i < dimensions; i += 2)
        {
            along[i] = ValueAt(i);
            along[i + 1] = ValueAt(i + 1);
            across[i] = -along[i + 1];
            across[i + 1] = along[i];
        }

        double length = Math.Sqrt(along.Sum(value => value * value));
        return (Array.ConvertAll(along, value => value / length), Array.ConvertAll(across, value => value / length));

        double ValueAt(int place) =>
            shape switch
            {
                "dense" => random.NextGaussian(),
                "sparse" => place % (dimensions / 4) == 3 ? random.NextGaussian() : 0,
                "one-hot" => place == 0 ? 1 : 0,
                _ => 1,
            };
    }
}
