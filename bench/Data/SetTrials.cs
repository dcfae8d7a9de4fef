using Ace.Common;
using Ace.Similarity;

namespace Ace.Bench.Data;

/// <summary>Sets with a known similarity, and brute force to check searches against.</summary>
internal static class SetTrials
{
    public static ulong[] RandomSet(SeededRandom random, int size) =>
        [.. Enumerable.Range(0, size).Select(_ => random.NextBits()).Order()];

    /// <summary>Two sets of about equal size, with this many items between them.</summary>
    public static (ulong[] Left, ulong[] Right) Pair(SeededRandom random, int union, double jaccard)
    {
        ulong[] items = RandomSet(random, union);
        int differing = (int)Math.Round(union * (1 - jaccard));
        return (items[(differing / 2)..], items[..^(differing - (differing / 2))]);
    }

    public static SketchComparison[] Compare(SketchOptions options, int union, double jaccard, int trials) =>
        [
            .. Enumerable
                .Range(0, trials)
                .Select(trial =>
                {
                    (ulong[] left, ulong[] right) = Pair(new(trial), union, jaccard);
                    var shape = SketchShape.Of(options with { Seed = trial }, isText: false);
                    return OddSketch.Of(left, shape).Compare(OddSketch.Of(right, shape));
                }),
        ];

    public static NearDuplicates Search(ulong[][] sets, double threshold, long seed = 0) =>
        new(Corpus.OfSets(sets, threshold, seed, new()), threshold, _ => { });

    public static double Jaccard(ulong[] left, ulong[] right) =>
        left.Count(item => Array.BinarySearch(right, item) >= 0) is var shared && shared > 0
            ? (double)shared / (left.Length + right.Length - shared)
            : 0;

    public static HashSet<NearPair> ExactPairs(ulong[][] sets, double threshold) =>
        [
            .. from right in ParallelEnumerable.Range(0, sets.Length)
            from left in Enumerable.Range(0, right)
            where
                Math.Min(sets[left].Length, sets[right].Length)
                >= (threshold * Math.Max(sets[left].Length, sets[right].Length)) - 1e-9
            let similarity = Jaccard(sets[left], sets[right])
            where similarity >= threshold
            select new NearPair(left, right, similarity),
        ];
}
