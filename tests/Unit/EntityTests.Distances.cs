using Ace.Bench.Data;
using Ace.Common;
using Ace.Entities;
using Ace.Records;
using Ace.Simd;

namespace Ace.Tests;

// The radius, and the arithmetic of distances.
public sealed partial class EntityTests
{
    [Theory]
    [InlineData("one tight cloud", EntityMetric.Euclidean, 1)]
    [InlineData("two thin lines", EntityMetric.Cosine, 2)]
    [InlineData("two thin lines", EntityMetric.Mixed, 2)]
    [InlineData("two blobs in noise", EntityMetric.Euclidean, 2)]
    [InlineData("noise", EntityMetric.Euclidean, 0)]
    public void The_chosen_radius_keeps_each_cluster_whole(string shape, EntityMetric metric, int entities) =>
        Assert.All(Enumerable.Range(0, 10), seed =>
        {
            LogRecord[] records =
            [
                .. Make.Stream(
                        600,
                        random =>
                            shape switch
                            {
                                "one tight cloud" => [10 + random.NextDouble(), 0],
                                "two thin lines" => random.Next(2) == 0
                                    ? [1 + (random.NextDouble() / 100), 5]
                                    : [9, 1 + (random.NextDouble() / 100)],
                                "two blobs in noise" when random.Next(3) is < 2 and var blob =>
                                [
                                    20 + (50 * blob) + random.NextGaussian(),
                                    30 + random.NextGaussian(),
                                ],
                                _ => [100 * random.NextDouble(), 100 * random.NextDouble()],
                            },
                        seed
                    )
                    .Select(record => Make.Vector(record[0].Number, record[1].Number)),
            ];

            Assert.Equal(
                entities,
                new EntityTracker(new() { Metric = metric, MinFraction = 0.08 }).Teach(records).Find().Count
            );
        });

    [Fact]
    public void A_constant_start_gives_no_radius_and_says_so_once_that_matters()
    {
        EntityTracker tracker = new EntityTracker().Teach(Enumerable.Repeat(Make.Bare(0), 2100));
        Assert.Empty(tracker.TakeWarnings());

        Assert.Contains("-Radius", Assert.Single(tracker.Teach([Make.Bare(100.1)]).TakeWarnings()));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Every_vector_width_gives_the_sums_of_a_plain_loop(bool isAbsolute)
    {
        const int Width = 7;
        SeededRandom random = new(1);
        (float[] sites, float[] points) = (Draw(Width * Kernels.SiteGroup), Draw(Width * Kernels.PointGroup));
        float[] expected =
        [
            .. Enumerable
                .Range(0, Kernels.PointGroup * Kernels.SiteGroup)
                .Select(pair =>
                    Enumerable
                        .Range(0, Width)
                        .Select(i =>
                            sites[(i * Kernels.SiteGroup) + (pair % Kernels.SiteGroup)]
                            - points[(pair / Kernels.SiteGroup * Width) + i]
                        )
                        .Aggregate(0f, (sum, gap) =>
                            isAbsolute ? sum + Math.Abs(gap) : MathF.FusedMultiplyAdd(gap, gap, sum)
                        )
                ),
        ];

        Assert.All(Make.EveryWidth, kernels =>
        {
            float[] sums = new float[expected.Length];
            kernels.SumDifferences(sites, points, isAbsolute, sums);
            Assert.Equal(expected, sums);
        });

        float[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => (float)random.NextGaussian())];
    }

    [Fact]
    public void The_portable_power_agrees_with_the_library() =>
        Assert.All([-900, -7.5, -0.01, 0, 3.3], power =>
            Assert.Equal(1, PortableMath.Exp2(power) / Math.Pow(2, power), 1e-14)
        );
}
