using Ace.Bench.Data;
using Ace.Common;
using Ace.Simd;
using Ace.Similarity;
using Ace.Storage;

namespace Ace.Tests;

public sealed class SimilarityTests
{
    private static readonly SketchOptions s_direct = new() { Mode = SketchMode.Direct };

    [Theory]
    [InlineData(0.9, 20)]
    [InlineData(0.8, 10)]
    [InlineData(0.95, 2000)]
    public void The_estimate_is_unbiased_and_its_interval_covers_the_truth(double jaccard, int union)
    {
        SketchComparison[] trials = SetTrials.Compare(new() { Threshold = jaccard }, union, jaccard, trials: 1500);

        Assert.Equal(jaccard, trials.Average(trial => trial.Similarity.Value), 0.02 * (1 - jaccard));
        Assert.InRange(
            trials.Average(trial => trial.LowerBound <= jaccard && jaccard <= trial.UpperBound ? 1 : 0),
            0.93,
            0.98
        );
    }

    [Theory]
    [InlineData(2)]
    [InlineData(40)]
    [InlineData(300)]
    public void Direct_mode_counts_the_items_that_differ(int differing)
    {
        SketchComparison[] trials = SetTrials.Compare(s_direct, 1000, 1 - (differing / 1000.0), trials: 1000);

        Assert.Equal(differing, trials.Average(trial => trial.DifferenceSize.Value), 0.02 * differing);
        Assert.InRange(
            trials.Average(trial => trial.MinDifference <= differing && differing <= trial.MaxDifference ? 1 : 0),
            0.92,
            1
        );
    }

    [Theory]
    [InlineData(SketchMode.MinHash, 0.0)]
    [InlineData(SketchMode.MinHash, 0.3)]
    [InlineData(SketchMode.Direct, 0.3)]
    public void Sets_too_different_to_measure_get_bounds_that_hold_and_no_number(SketchMode mode, double jaccard)
    {
        SketchComparison[] trials = SetTrials.Compare(new() { Mode = mode }, 2000, jaccard, trials: 300);

        Assert.InRange(
            trials.Count(trial =>
                trial is { IsSaturated: true, Similarity: null, LowerBound: 0 }
                && trial.UpperBound >= jaccard
                && trial.UpperBound < 0.85
            ),
            290,
            300
        );
    }

    [Fact]
    public void The_exclusive_or_of_two_direct_sketches_is_the_sketch_of_their_difference() =>
        Assert.Equal(
            Of(s_direct, "1", "2", "900", "901").Words,
            OddSketch.Of(Numbers(1, 899), s_direct).Xor(OddSketch.Of(Numbers(3, 899), s_direct)).Words
        );

    [Theory]
    [InlineData(SketchMode.MinHash)]
    [InlineData(SketchMode.Direct)]
    public void Repeats_order_case_and_blanks_do_not_count(SketchMode mode)
    {
        SketchOptions options = new() { Mode = mode },
            exact = options with { CaseSensitive = true };

        Assert.Equal(Of(options, "a", "é"), Of(options, "É", null, " a ", "", "A"));
        Assert.Equal(Of(options, "a", "é"), OddSketch.OfText("É, a!\n\nA", options));
        Assert.NotEqual(Of(exact, "a"), Of(exact, "A"));
        Assert.Equal(
            [1, 0],
            new[] { Of(options), Of(options, "a") }.Select(sketch => Of(options).Compare(sketch).Similarity.Value)
        );
    }

    [Theory]
    [InlineData(ShingleUnit.Word, 2, "a b\nc a b", 3)]
    [InlineData(ShingleUnit.Word, 5, "too short", 1)]
    [InlineData(ShingleUnit.Character, 2, "ab  a\r\nb", 5)]
    [InlineData(ShingleUnit.Line, 1, "a b\n\nc\n a b", 2)]
    [InlineData(ShingleUnit.Word, 1, "!!!", 1)]
    public void Text_is_cut_into_shingles(ShingleUnit unit, int size, string text, int count) =>
        Assert.Equal(count, OddSketch.OfText(text, new() { ShingleUnit = unit, ShingleSize = size }).ItemCount);

    [Fact]
    public void Weighted_sketches_estimate_the_sum_of_minimums_over_the_sum_of_maximums()
    {
        SeededRandom random = new(1);
        double[] left = [.. Enumerable.Range(0, 12).Select(_ => Math.Exp(2 * random.NextGaussian()))],
            right = [.. left.Select(weight => weight * (0.7 + (0.6 * random.NextDouble())))];

        double mean = Enumerable
            .Range(0, 60)
            .Average(seed => Weighted(left, seed).Compare(Weighted(right, seed)).Similarity.Value);

        Assert.Equal(left.Zip(right, Math.Min).Sum() / left.Zip(right, Math.Max).Sum(), mean, 0.008);
        Assert.Throws<ArgumentException>(() => Weighted([1, -1], 0));

        static OddSketch Weighted(double[] weights, int seed) =>
            OddSketch.OfWeighted(
                weights.Select((weight, i) => KeyValuePair.Create($"{i}", weight)),
                new() { Seed = seed }
            );
    }

    [Theory]
    [InlineData(64, 0.5)]
    [InlineData(500, 0.93)]
    public void Every_vector_width_gives_the_same_sketch(int bits, double threshold)
    {
        var shape = SketchShape.Of(new() { Bits = bits, Threshold = threshold }, isText: false);
        ulong[] set = SetTrials.RandomSet(new(1), 1500);

        Assert.Single(
            Kernels
                .Supported.Select(kernels =>
                {
                    ulong[] words = new ulong[shape.Words];
                    new Sketcher(shape, kernels: kernels).Sketch(set, words);
                    return string.Join(' ', words);
                })
                .Distinct()
        );
    }

    [Fact]
    public void The_text_parses_back_and_any_damage_to_it_is_refused()
    {
        OddSketch sketch = OddSketch.OfText(
            "the disk is full",
            new()
            {
                Bits = 100,
                Seed = -5,
                ShingleSize = 2,
            }
        );

        Assert.Equal(sketch.Shape, OddSketch.Parse($" {sketch} ").Shape);
        Assert.Equal(sketch.Words, OddSketch.Parse(sketch.Text).Words);
        for (int place = 0; place < sketch.Text.Length - 1; place++)
        {
            Assert.Throws<ModelException>(() => OddSketch.Parse(sketch.Text[..place]));
            Assert.Throws<ModelException>(() =>
                OddSketch.Parse(sketch.Text.Remove(place, 1).Insert(place, sketch.Text[place] == 'x' ? "y" : "x"))
            );
        }
    }

    [Fact]
    public void A_mismatch_is_named()
    {
        (SketchOptions Options, string Message)[] cases =
        [
            (new() { Bits = 256 }, "-Bits is 512 and 256"),
            (new() { Seed = 1 }, "-Seed is 0 and 1"),
            (s_direct, "-Mode is MinHash and Direct"),
            (new() { Threshold = 0.9 }, "-Threshold is 0.8 and 0.9"),
            (new() { CaseSensitive = true }, "-CaseSensitive is off and on"),
            (new() { ShingleSize = 3 }, "-ShingleSize is 1 and 3"),
        ];

        Assert.All(cases, other =>
            Assert.Contains(
                other.Message,
                Assert
                    .Throws<ModelException>(() => OddSketch.OfText("a").Compare(OddSketch.OfText("a", other.Options)))
                    .Message
            )
        );
    }

    [Fact]
    public void Mutated_sketches_are_refused_or_give_finite_figures() =>
        Fuzz.Mutate(OddSketch.Of(Numbers(1, 50)), loaded =>
            Assert.True(loaded.Compare(loaded) is { LowerBound: >= 0, UpperBound: <= 1 })
        );

    // A template crowds the buckets, and without one banding does the work.
    [Theory]
    [InlineData(0.5, 0)]
    [InlineData(0.85, 0)]
    [InlineData(1.0, 0)]
    [InlineData(0.7, 14)]
    [InlineData(0.8, 30)]
    public void Pairs_are_those_of_brute_force_and_groups_stay_near_their_representative(double threshold, int template)
    {
        SeededRandom random = new(template);
        ulong[][] sets =
        [
            .. Enumerable
                .Range(0, 900)
                .Select(i =>
                    Enumerable
                        .Range(0, template)
                        .Concat(Enumerable.Range(1000 * (1 + (i % 150)), 8).Where(_ => random.Next(6) > 0))
                        .Concat(Enumerable.Range(0, random.Next(3)).Select(_ => 100 + random.Next(400)))
                        .Select(item => SeededRandom.Mix((ulong)item))
                        .Distinct()
                        .Order()
                        .ToArray()
                ),
            [],
            [],
        ];
        HashSet<NearPair> exact = SetTrials.ExactPairs(sets, threshold);

        NearPair[] found = SetTrials.Search(sets, threshold).Pairs();
        NearGroup[] groups = SetTrials.Search(sets, threshold).Groups();

        Assert.Subset(exact, found.ToHashSet());
        Assert.InRange(found.Length, Math.Max(10, 0.998 * exact.Count), exact.Count);
        Assert.All(groups, group =>
            Assert.Equal(
                group.Similarity,
                group.Places[1..].Min(place => SetTrials.Jaccard(sets[group.Places[0]], sets[place]))
            )
        );
        Assert.All(groups, group => Assert.True(group.Similarity >= threshold));
        HashSet<int> followers = [.. groups.SelectMany(group => group.Places[1..])];
        Assert.InRange(exact.Count(pair => !followers.Contains(pair.Left) && !followers.Contains(pair.Right)), 0, 1);
    }

    [Fact]
    public void A_huge_cluster_is_one_group_and_too_many_pairs()
    {
        ulong[][] sets =
        [
            .. Enumerable
                .Range(0, 40_000)
                .Select(i => (ulong[])[.. Enumerable.Range(0, 20).Select(item => (ulong)item), (ulong)(100 + (i / 2))]),
        ];

        Assert.Equal(40_000, Assert.Single(SetTrials.Search(sets, 0.8).Groups()).Places.Length);
        Assert.Contains("-Group", Assert.Throws<ArgumentException>(SetTrials.Search(sets, 0.8).Pairs).Message);
    }

    private static OddSketch Of(SketchOptions options, params string[] items) => OddSketch.Of(items, options);

    private static IEnumerable<string> Numbers(int first, int count) =>
        Enumerable.Range(first, count).Select(number => $"{number}");
}
