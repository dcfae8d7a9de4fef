using Ace.Angles;
using Ace.Bench.Data;
using Ace.Common;
using Ace.Records;
using Ace.Simd;

namespace Ace.Tests;

public sealed class AngleTests
{
    // The last rows repeat the first, once and twice.
    private static readonly double[][] s_rows =
    [
        .. LearningTrials
            .Mixture(30, 4, seed: 1)
            .Concat(LearningTrials.Mixture(30, 4, seed: 1).Take(3))
            .Append(LearningTrials.Mixture(30, 4, seed: 1)[0]),
    ];

    [Fact]
    public void Exact_moments_are_those_of_the_definition_also_with_copies()
    {
        PointCloud cloud = new(s_rows);
        Moments[] moments = ExactAngles.Of(cloud, _ => { });

        Assert.All(s_rows, (centre, row) =>
        {
            double[][] rays =
            [
                .. s_rows
                    .Where(other => !other.SequenceEqual(centre))
                    .Select(other => other.Zip(centre, (a, b) => a - b).ToArray()),
            ];
            double[] angles =
            [
                .. rays.SelectMany(
                    (a, i) =>
                        rays.Take(i)
                            .Select(b =>
                                Math.Acos(Math.Min(1, Dense.Dot(a, b) / Math.Sqrt(Dense.Dot(a, a) * Dense.Dot(b, b))))
                            )
                ),
            ];
            Assert.Equal(angles.Average(), moments[cloud.PointOfRow[row]].First, 1e-6);
            Assert.Equal(angles.Average(angle => angle * angle), moments[cloud.PointOfRow[row]].Second, 1e-6);
        });
    }

    [Theory]
    [InlineData(3)]
    [InlineData(int.MaxValue)]
    public void The_shortlist_has_the_exact_ranking_where_it_can_afford_all_witnesses(int top)
    {
        PointCloud cloud = new([
            .. LearningTrials.Mixture(200, 9, seed: 3),
            .. LearningTrials.Mixture(200, 9, seed: 3)[190..],
        ]);

        RankedRow[] exact = ExactAngles.Find(cloud, top, _ => { });
        RankedRow[] found = AngleShortlist.Find(cloud, new(), top, _ => { });

        Assert.Equal(exact.Select(ranked => ranked.Row), found.Select(ranked => ranked.Row));
        Assert.All(found, (ranked, place) => Assert.Equal(exact[place].Variance, ranked.Variance, 1e-7));
    }

    [Fact]
    public void The_shortlist_finds_outliers_that_noisy_estimates_miss()
    {
        PointCloud cloud = new(LearningTrials.Mixture(600, 100, seed: 2));
        FastVoa noisy = new(100, 320, 1);
        int[] exact = [.. ExactAngles.Find(cloud, 10, _ => { }).Select(ranked => ranked.Row)];

        int estimated = cloud.Rank(noisy.Of(cloud, _ => { })).Take(10).Count(exact.Contains);
        int measured = AngleShortlist.Find(cloud, noisy, 10, _ => { }).Count(ranked => exact.Contains(ranked.Row));

        Assert.InRange(estimated, 0, 6);
        Assert.InRange(measured, 8, 10);
    }

    [Fact]
    public void Both_estimates_are_unbiased_also_with_copies()
    {
        PointCloud cloud = new(s_rows);
        Moments[][] runs =
        [
            .. Enumerable
                .Range(0, 1500)
                .Select(seed => new FastVoa(40, 32, 1, seed) { MaxThreads = 1 }.Of(cloud, _ => { })),
        ];

        Assert.All(ExactAngles.Of(cloud, _ => { }), (exact, point) =>
        {
            Assert.Equal(1, runs.Average(run => run[point].First) / exact.First, 0.015);
            Assert.Equal(1, runs.Average(run => run[point].Second) / exact.Second, 0.03);
        });
    }

    [Fact]
    public void The_number_of_threads_changes_nothing()
    {
        PointCloud cloud = new(LearningTrials.Mixture(300, 10, seed: 2));

        Assert.Equal(
            new FastVoa(50, 320) { MaxThreads = 1 }.Of(cloud, _ => { }),
            new FastVoa(50, 320) { MaxThreads = 7 }.Of(cloud, _ => { })
        );
    }

    [Fact]
    public void Every_vector_width_gives_the_products_of_the_two_sides()
    {
        SeededRandom random = new(1);
        SignedPoint[] points =
        [
            .. Enumerable
                .Range(0, 40)
                .Select(i => new SignedPoint((uint)random.NextBits(), (uint)random.NextBits(), 1 + (i % 2))),
        ];
        int[] order = [.. Enumerable.Range(0, 40).OrderBy(_ => random.NextBits())];
        float[] totals = [.. Enumerable.Range(0, 32).Select(sketch => Sum(order, sketch, point => point.Right))];

        Assert.All(Make.EveryWidth, kernels =>
        {
            (int lanes, int first) = (kernels.SketchesPerWalk, 32 - kernels.SketchesPerWalk);
            float[] products = new float[40 * lanes];
            kernels.AddSideProducts(order, points, first, totals, products);
            Assert.All(products, (product, i) =>
                Assert.Equal(
                    -Sum(order.TakeWhile(point => point != i / lanes), first + (i % lanes), point => point.Left)
                        * Sum(order.SkipWhile(point => point != i / lanes).Skip(1), first + (i % lanes), point =>
                            point.Right
                        ),
                    product
                )
            );
        });

        float Sum(IEnumerable<int> side, int sketch, Func<SignedPoint, uint> signs) =>
            side.Sum(place => ((signs(points[place]) >> sketch) & 1) == 1 ? -points[place].Size : points[place].Size);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e300)]
    [InlineData(1e-300)]
    public void The_one_that_differs_from_many_copies_comes_first_at_any_size(double size)
    {
        PointCloud cloud = new([.. Enumerable.Repeat<double[]>([size, -size], 9), [-size, size]]);

        Assert.All([ExactAngles.Of(cloud, _ => { }), new FastVoa().Of(cloud, _ => { })], moments =>
            Assert.Equal([Moments.Ordinary.Variance, 0], moments.Select(point => point.Variance))
        );
    }

    [Fact]
    public void Too_few_points_equal_points_and_too_many_are_refused()
    {
        PointCloud large = new([.. Enumerable.Range(0, 12_000).Select(i => (double[])[i])]);

        Assert.Contains(
            "three",
            Assert
                .Throws<RecordException>(() =>
                    new PointCloud([
                        [1],
                        [2],
                    ])
                )
                .Message
        );
        Assert.Contains(
            "same numbers",
            Assert
                .Throws<RecordException>(() =>
                    new PointCloud([
                        [0],
                        [-0.0],
                        [0],
                    ])
                )
                .Message
        );
        Assert.Contains("MiB", Assert.Throws<ArgumentException>(() => ExactAngles.Of(large, _ => { })).Message);
        Assert.Contains(
            "MiB",
            Assert.Throws<ArgumentException>(() => new FastVoa(100_000).Of(large, _ => { })).Message
        );
    }
}
