using System.IO.Compression;
using System.Runtime.CompilerServices;
using Ace.Bench.Data;
using Ace.Common;
using Ace.Similarity;

namespace Ace.Bench;

/// <summary>Odd Sketch beside 1-bit MinHash and brute force.</summary>
internal static class SimilarityBench
{
    private const int Trials = 4000,
        Union = 100;

    public static void RunAccuracy()
    {
        Report.Heading(
            $"Odd Sketch, {Trials:N0} trials: mean squared error as a share of 1-bit MinHash's in the same bits; coverage of the interval"
        );
        foreach (
            (int bits, double jaccard) in from bits in (int[])[512, 1024]
            from jaccard in (double[])[0.8, 0.85, 0.9, 0.95, 0.98]
            select (bits, jaccard)
        )
        {
            SketchComparison[] trials = SetTrials.Compare(
                new() { Bits = bits, Threshold = jaccard },
                Union,
                jaccard,
                Trials
            );
            double ours = trials.Average(trial => Math.Pow((trial.Similarity ?? 0) - jaccard, 2));
            double oneBit = Enumerable
                .Range(0, Trials)
                .AsParallel()
                .Average(trial =>
                    Math.Pow(OneBitEstimate(SetTrials.Pair(new(trial), Union, jaccard), bits) - jaccard, 2)
                );
            double coverage = trials.Average(trial =>
                trial.LowerBound <= jaccard && jaccard <= trial.UpperBound ? 100 : 0
            );
            bool hasTarget = (bits, jaccard) == (512, 0.9);
            Report.Target(
                $"{bits} bits, Jaccard {jaccard}",
                $"{ours / oneBit:0.00}; {coverage:0.0}%",
                $"{ours:0.0e0}; 1-bit {oneBit:0.0e0}",
                hasTarget ? "0.6; 93 to 98" : "93 to 98",
                coverage is >= 93 and <= 98 && (!hasTarget || ours <= 0.6 * oneBit)
            );
        }
    }

    public static void RunRealData()
    {
        Report.Heading("Near duplicates: true pairs found, and false ones");
        ulong[][] documents = [.. Lines("kos").Select(words => Hashes(words.Select(word => word.Split(':')[0])))];
        (HashSet<NearPair> exact, NearPair[] found) = (
            SetTrials.ExactPairs(documents, 0.85),
            SetTrials.Search(documents, 0.85).Pairs()
        );
        int right = found.Count(exact.Contains);
        Report.Target(
            "kos at 0.85",
            $"{right} and {found.Length - right}",
            $"brute force {exact.Count}",
            "112 and 0",
            right >= 112 && right == found.Length
        );

        Report.Heading("Mushroom's item pairs: precision / recall against brute force, mean of 20 seeds");
        ulong[][] items =
        [
            .. Lines("mushroom")
                .SelectMany((basket, number) => basket.Select(item => (Item: item, Basket: $"{number}")))
                .GroupBy(use => use.Item, use => use.Basket)
                .Select(Hashes),
        ];
        foreach (double threshold in (double[])[0.8, 0.9])
        {
            HashSet<(int, int)> truth =
            [
                .. SetTrials.ExactPairs(items, threshold).Select(pair => (pair.Left, pair.Right)),
            ];
            Report.Line(
                $"at {threshold}, {truth.Count} pairs",
                $"sets {Score(seed => SetTrials.Search(items, threshold, seed))}",
                $"512-bit sketches alone {Score(FromSketches)}"
            );

            NearDuplicates FromSketches(int seed) =>
                new(
                    Corpus.OfSketches([
                        .. items.Select(set =>
                            OddSketch.Of(
                                set,
                                SketchShape.Of(new() { Threshold = threshold, Seed = seed }, isText: false)
                            )
                        ),
                    ]),
                    threshold,
                    _ => { }
                );

            string Score(Func<int, NearDuplicates> search)
            {
                (double Right, int Found)[] runs =
                [
                    .. Enumerable
                        .Range(0, 20)
                        .Select(seed => search(seed).Pairs())
                        .Select(pairs =>
                            ((double)pairs.Count(pair => truth.Contains((pair.Left, pair.Right))), pairs.Length)
                        ),
                ];
                return $"{runs.Average(run => run.Right / run.Found):0.00} / {runs.Average(run => run.Right / truth.Count):0.00}";
            }
        }
    }

    public static void RunSpeed()
    {
        var shape = SketchShape.Of(new(), isText: false);
        Report.Heading(
            $"Sketching at k = {shape.Slots}, one core, beside the minimums alone of scalar k-permutation MinHash"
        );
        SeededRandom random = new(1);
        (Sketcher sketcher, ulong[] words, uint[] minimums) = (
            new(shape),
            new ulong[shape.Words],
            new uint[shape.Slots]
        );
        (ulong, ulong)[] permutations = [.. minimums.Select(_ => (random.NextBits() | 1, random.NextBits()))];
        foreach (int size in (int[])[10, 100, 1000])
        {
            ulong[][] sets = [.. Enumerable.Range(0, 200_000 / size).Select(_ => SetTrials.RandomSet(random, size))];
            double[] seconds = Timing.Medians(
                7,
                () => Array.ForEach(sets, set => sketcher.Sketch(set, words)),
                () => Array.ForEach(sets, set => MinHashPlainly(set, permutations, minimums))
            );
            Report.Target(
                $"sets of {size}",
                $"{seconds[1] / seconds[0]:0.0} times",
                $"{1e6 * seconds[0] / sets.Length:0.0} us a set; plain {1e6 * seconds[1] / sets.Length:0.0}",
                "10",
                seconds[1] >= 10 * seconds[0]
            );
        }

        Report.Heading("Finding pairs among documents of 30 words, 1 in 20 a near copy");
        ulong[][] documents = Documents(1_000_000),
            tenth = documents[..100_000];
        int pairs = 0;
        double[] times = Timing.Medians(
            1,
            () => SetTrials.Search(tenth, 0.8).Pairs(),
            () => pairs = SetTrials.Search(documents, 0.8).Pairs().Length
        );
        Report.Target(
            "a million, to 100,000",
            $"{times[1] / times[0]:0.0} times",
            $"{times[1]:0.0} s for {pairs:N0} pairs; {times[0]:0.00}",
            "15",
            times[1] <= 15 * times[0]
        );
    }

    // Words are drawn by Zipf's law from 100,000, so that strangers share the common ones.
    private static ulong[][] Documents(int count)
    {
        SeededRandom random = new(2);
        ulong[][] documents = new ulong[count][];
        for (int i = 0; i < count; i++)
        {
            documents[i] =
            [
                .. (
                    i % 20 == 19
                        ? documents[random.Next(i)].Skip(1).Append(Word())
                        : Enumerable.Range(0, 30).Select(_ => Word())
                )
                    .Distinct()
                    .Order(),
            ];
        }

        return documents;

        ulong Word() => SeededRandom.Mix((ulong)Math.Pow(100_000, random.NextDouble()));
    }

    private static double OneBitEstimate((ulong[] Left, ulong[] Right) sets, int bits)
    {
        return (2 * Enumerable.Range(0, bits).Average(slot => Bit(sets.Left, slot) == Bit(sets.Right, slot) ? 1 : 0))
            - 1;

        static ulong Bit(ulong[] set, int slot) => set.Min(item => TextHash.Combine(item, (ulong)slot)) & 1;
    }

    // One multiply-shift hash for each permutation, fully optimised: the cheapest that is in common use.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MinHashPlainly(ulong[] set, (ulong Factor, ulong Shift)[] permutations, uint[] minimums)
    {
        for (int slot = 0; slot < minimums.Length; slot++)
        {
            ((ulong factor, ulong shift), uint least) = (permutations[slot], uint.MaxValue);
            foreach (ulong item in set)
            {
                least = Math.Min(least, (uint)(((factor * item) + shift) >> 32));
            }

            minimums[slot] = least;
        }
    }

    private static ulong[] Hashes(IEnumerable<string> items) =>
        [.. items.Select(item => TextHash.Of(item)).Distinct().Order()];

    private static string[][] Lines(string name)
    {
        using StreamReader reader = new(
            new GZipStream(File.OpenRead(DataFolder.PathOf($"papers/{name}.txt.gz")), CompressionMode.Decompress)
        );
        return
        [
            .. reader
                .ReadToEnd()
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)),
        ];
    }
}
