using System.Runtime.CompilerServices;
using Ace.Angles;
using Ace.Bench.Data;
using Ace.Common;
using Ace.Records;

namespace Ace.Bench;

/// <summary>FastVOA beside the exact variance of angles, and beside its pseudo-code.</summary>
internal static class AngleBench
{
    public static void RunAccuracy()
    {
        Report.Heading(
            "Variance of angles: the outliers' ranks; the error that 9 in 10 points stay within, first / second moment"
        );
        LogRecord[] digits = LearningTrials.Read("mfeat-outliers");
        PointCloud cloud = new([
            .. digits.Select(record => record.Values[..^1].ToArray().Select(value => value.Number).ToArray()),
        ]);
        Moments[] exact = ExactAngles.Of(cloud, _ => { });
        string ranks = string.Join(' ', LearningTrials.Ranks(cloud, exact, IsOutlier)),
            published = "3 4 5 7 8 11 12 13 14 16";
        Report.Target("mfeat, exact", ranks, published, "the same", ranks == published);
        int found = AngleShortlist.Find(cloud, new(), top: 20, _ => { }).Count(ranked => IsOutlier(ranked.Row));
        Report.Target("mfeat, FastVOA", $"{found} in the top 20", "", "9", found >= 9);
        foreach (FastVoa setting in (FastVoa[])[new(100, 1600, 10), new(), new(2400, 1600, 5)])
        {
            Moments[] estimates = setting.Of(cloud, _ => { });
            Report.Line(
                $"  t={setting.Projections}, s1={setting.SketchSize}, s2={setting.Repetitions}",
                $"{Error(moments => moments.First):0.000} / {Error(moments => moments.Second):0.000}"
            );

            double Error(Func<Moments, double> moment) =>
                estimates
                    .Zip(exact, (estimate, truth) => Math.Abs(moment(estimate) - moment(truth)))
                    .Order()
                    .ElementAt(exact.Length * 9 / 10);
        }

        for (int seed = 1; seed <= 4; seed++)
        {
            PointCloud mixture = new(LearningTrials.Mixture(5000, 100, seed));
            int own = Outliers(AngleShortlist.Find(mixture, new(), top: 15, _ => { }));
            int truth = Outliers(ExactAngles.Find(mixture, top: 15, _ => { }));
            Report.Target(
                $"5,000 x 100, synthetic, seed {seed}",
                $"{own} in the top 15",
                $"{truth} by the exact variance",
                "within 1",
                Math.Abs(own - truth) <= 1
            );
        }

        static int Outliers(RankedRow[] top) => top.Count(ranked => ranked.Row >= 5000 - LearningTrials.Outliers);

        bool IsOutlier(int row) => digits[row].Values[^1].Number == 1;
    }

    public static void RunShortlist()
    {
        Report.Heading("FastVOA with its shortlist measured, to the estimates alone: processor time, 100 dimensions");
        foreach (int count in (int[])[1000, 5000])
        {
            PointCloud cloud = new(LearningTrials.Mixture(count, 100, seed: 1));
            double[] seconds = Timing.ProcessorMedians(
                7,
                () => AngleShortlist.Find(cloud, new(), top: 15, _ => { }),
                () => new FastVoa().Of(cloud, _ => { })
            );
            double ratio = seconds[0] / seconds[1];
            string reference = $"{seconds[0]:0.00} s; {seconds[1]:0.00}";
            Report.Target($"{count:N0} points", $"{ratio:0.00} times", reference, "1.3", ratio <= 1.3);
        }
    }

    public static void RunSpeed()
    {
        Report.Heading("FastVOA's speed, 100 dimensions");
        (PointCloud small, FastVoa setting) = (new(LearningTrials.Mixture(2000, 100, seed: 1)), new(SketchSize: 320));
        double[] seconds = Timing.Medians(
            5,
            () => setting.Of(small, _ => { }),
            () => (setting with { MaxThreads = 1 }).Of(small, _ => { }),
            () => SketchPlainly(small.Points.Length, setting),
            () => LimitBench.RunBareLoop(Environment.ProcessorCount),
            () => LimitBench.RunBareLoop(1)
        );
        Report.Target(
            "2,000 points",
            $"{seconds[2] / seconds[0]:0.0} times",
            $"{seconds[0]:0.00} s; Algorithm 4 alone, plainly {seconds[2]:0.0}",
            "16",
            seconds[2] >= 16 * seconds[0]
        );
        Report.Target(
            "two cores, to one",
            $"{seconds[1] / seconds[0]:0.00} times",
            $"{seconds[0]:0.00} s; {seconds[1]:0.00}",
            "1.7",
            seconds[1] >= 1.7 * seconds[0]
        );
        Report.Line("  a loop that shares nothing", $"{seconds[4] / seconds[3]:0.00} times");

        (PointCloud tenth, PointCloud whole, setting) = (
            new(LearningTrials.Mixture(10_000, 100, seed: 1)),
            new(LearningTrials.Mixture(100_000, 100, seed: 1)),
            new(SketchSize: 64)
        );
        seconds = Timing.Medians(3, () => setting.Of(tenth, _ => { }), () => setting.Of(whole, _ => { }));
        Report.Target(
            "100,000 points, to 10,000",
            $"{seconds[1] / seconds[0]:0.0} times",
            $"{seconds[1]:0.0} s; {seconds[0]:0.00}",
            "15",
            seconds[1] <= 15 * seconds[0]
        );
    }

    // A sketch at a time: draw the signs, and for each order walk once from the left and once from the right.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SketchPlainly(int count, FastVoa setting)
    {
        SeededRandom random = new(0);
        int[][] orders =
        [
            .. Enumerable
                .Range(0, setting.Projections)
                .Select(_ => Enumerable.Range(0, count).OrderBy(_ => random.NextBits()).ToArray()),
        ];
        (int[] leftSigns, int[] rightSigns, int[] lefts, int[] rights, double[] norms) = (
            new int[count],
            new int[count],
            new int[count],
            new int[count],
            new double[count]
        );
        for (int sketch = 0; sketch < setting.SketchSize * setting.Repetitions; sketch++)
        {
            for (int point = 0; point < count; point++)
            {
                (leftSigns[point], rightSigns[point], norms[point]) = (
                    (2 * random.Next(2)) - 1,
                    (2 * random.Next(2)) - 1,
                    0
                );
            }

            foreach (int[] order in orders)
            {
                (lefts[order[0]], rights[order[^1]]) = (0, 0);
                for (int rank = 1; rank < count; rank++)
                {
                    lefts[order[rank]] = lefts[order[rank - 1]] + leftSigns[order[rank - 1]];
                }

                for (int rank = count - 2; rank >= 0; rank--)
                {
                    rights[order[rank]] = rights[order[rank + 1]] + rightSigns[order[rank + 1]];
                }

                for (int point = 0; point < count; point++)
                {
                    norms[point] += lefts[point] * rights[point];
                }
            }
        }
    }
}
