using Ace.Bench.Data;
using Ace.Common;
using Ace.Entities;
using Ace.Records;

namespace Ace.Tests;

public sealed partial class EntityTests
{
    private static readonly TrackerOptions s_hourly = new()
    {
        HalfLife = HalfLife.Of(TimeSpan.FromHours(1)),
        TimeProperty = "Time",
    };

    [Theory]
    [InlineData(EntityMetric.Euclidean, 1.0, null)]
    [InlineData(EntityMetric.Euclidean, 1.0, 1500)]
    [InlineData(EntityMetric.Manhattan, 1.5, null)]
    [InlineData(EntityMetric.Cosine, 1e-4, 1500)]
    public void Dense_points_have_an_output_near_them_and_sparse_ones_do_not(
        EntityMetric metric,
        double radius,
        int? halfLife
    )
    {
        const double Fraction = 0.04,
            Epsilon = 0.25;
        for (int seed = 0; seed < 4; seed++)
        {
            double[][] points = Blobs(7000, seed);
            double[] weights =
            [
                .. points.Select(
                    (_, i) => halfLife is null ? 1 : Math.Pow(0.5, (points.Length - 1.0 - i) / halfLife.Value)
                ),
            ];
            TrackerOptions options = new()
            {
                Metric = metric,
                Radius = radius,
                MinFraction = Fraction,
                Epsilon = Epsilon,
                Seed = seed,
                HalfLife = halfLife is null ? null : HalfLife.Of(halfLife.Value),
            };

            IReadOnlyList<Entity> outputs = new EntityTracker(options)
                .Teach(points.Select(Make.Vector))
                .Find(new() { Separation = 0 });

            double[][] dense = [.. points.Where((point, i) => i % 20 == 0 && Share(point) >= Fraction)];
            Assert.InRange(dense.Length, 30, 250);
            Assert.InRange(
                dense.Count(point => !outputs.Any(output => Distance(metric, point, Numbers(output)) <= radius)),
                0,
                dense.Length / 50
            );
            Assert.All(outputs, output =>
                Assert.InRange(output.Fraction, (1 - Epsilon) * Fraction, Share(Numbers(output), 1.001) + 1e-9)
            );

            double Share(double[] centre, double slack = 1) =>
                points.Select((point, i) => Distance(metric, centre, point) <= slack * radius ? weights[i] : 0).Sum()
                / weights.Sum();
        }
    }

    [Fact]
    public void On_a_ladder_every_dense_point_is_within_the_bound_of_an_output_and_no_two_balls_meet()
    {
        const double Fraction = 0.05;
        double[][] points = Blobs(5000, seed: 1);

        IReadOnlyList<Entity> outputs = new EntityTracker(
            new()
            {
                MinRadius = 0.05,
                MaxRadius = 8,
                MinFraction = Fraction,
                Epsilon = 0.2,
            }
        ).Teach(points.Select(Make.Vector)).Find();

        Assert.InRange(outputs.Count, 3, 1.4 / Fraction);
        Assert.Equal(outputs.Select(output => output.Radius).Order(), outputs.Select(output => output.Radius));
        Assert.All(outputs, first =>
            Assert.Single(outputs, second =>
                Distance(EntityMetric.Euclidean, Numbers(first), Numbers(second)) <= first.Radius + second.Radius
            )
        );
        Assert.All(points.Where((_, i) => i % 25 == 0), point =>
        {
            double own = points
                .Select(other => Distance(EntityMetric.Euclidean, point, other))
                .Order()
                .ElementAt((int)(Fraction * points.Length));
            Assert.True(
                own > 8 / (2 * Math.Sqrt(2))
                    || outputs.Any(output =>
                        Distance(EntityMetric.Euclidean, point, Numbers(output)) <= ((4 * Math.Sqrt(2)) + 3) * own
                    )
            );
        });
    }

    [Theory]
    [InlineData(null)]
    [InlineData(0.5)]
    public void The_top_eight_are_the_main_cast(double? radius) =>
        Assert.InRange(EntityTrials.SeedsWithTheMainCast(new() { Radius = radius }), 23, 25);

    [Theory]
    [InlineData(null)]
    [InlineData(5000)]
    public void Samples_lie_on_records_in_proportion_to_their_weight(int? halfLife)
    {
        const int Records = 20_000;
        TrackerOptions options = new()
        {
            MinFraction = 0.002,
            Radius = 0,
            HalfLife = halfLife is null ? null : HalfLife.Of(halfLife.Value),
        };
        EntityCounts counts = new(MetricChoice.From(options, [(Make.Vector(0), null)], isFinal: true));
        Array.ForEach([.. Enumerable.Range(0, Records)], i => counts.Add(Make.Vector(i / 2500), null, 0));
        double[] weights =
        [
            .. Enumerable.Range(0, 8).Select(eighth => halfLife is null ? 1 : Math.Pow(2, eighth / 2.0)),
        ];

        Assert.All(counts.Current.Occupied(), place =>
            Assert.Equal(
                weights[(int)place.Site.Point.Record[0].Number] / weights.Sum(),
                place.Samples / options.Samples,
                0.015
            )
        );
        Assert.Equal(8, counts.Current.Sites.Length);
    }

    [Fact]
    public void Time_running_backwards_gives_the_same_weights_and_a_warning()
    {
        LogRecord[] records =
        [
            .. Enumerable
                .Range(0, 5000)
                .Select(i =>
                    Make.Record(
                        ("Time", Make.Noon.AddSeconds(3 * i)),
                        ("Message", i < 4000 ? "the old one runs" : "a new thing fails")
                    )
                ),
        ];
        (EntityTracker forwards, EntityTracker backwards) = (
            new EntityTracker(s_hourly).Teach(records),
            new EntityTracker(s_hourly).Teach(records.Reverse())
        );
        double exact = (1 - Math.Pow(0.5, 1000 / 1200.0)) / (1 - Math.Pow(0.5, 5000 / 1200.0));

        Assert.All([forwards, backwards], tracker =>
            Assert.Equal(exact, tracker.Find().Single(entity => entity.Pattern == "a new thing fails").Fraction, 1e-6)
        );
        Assert.Contains("-Oldest", Assert.Single(backwards.TakeWarnings()));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3000)]
    public void A_bad_vector_is_refused_and_the_tracker_stays_whole(int before)
    {
        EntityTracker tracker = new EntityTracker(new() { Metric = EntityMetric.Cosine }).Teach(
            Enumerable.Repeat(Make.Vector(1, 2), before)
        );
        byte[] saved = Models.ToBytes(tracker);

        Assert.Equal(
            [
                RecordFault.DimensionMismatch,
                RecordFault.InvalidValue,
                RecordFault.InvalidValue,
                RecordFault.InvalidValue,
            ],
            new[] { Make.Vector(1, 2, 3), Make.Vector(double.NaN, 1), Make.Vector(0, 0), Make.Vector(1e300, 1) }.Select(
                bad => Assert.Throws<RecordException>(() => tracker.Add(bad)).Fault
            )
        );
        Assert.Equal(saved, Models.ToBytes(tracker));
    }

    [Fact]
    public void Threads_share_a_tracker()
    {
        EntityTracker tracker = new();

        Parallel.For(0, 8, _ => tracker.Teach(Enumerable.Repeat(Make.Bare("all is well here"), 1000)).Find());

        Assert.Equal(8000, Assert.Single(tracker.Find()).Occurrences);
    }

    private static double[] Numbers(Entity entity) =>
        [entity.Representative[0].Number, entity.Representative[1].Number];

    private static double Distance(EntityMetric metric, double[] a, double[] b) =>
        metric switch
        {
            EntityMetric.Euclidean => double.Hypot(a[0] - b[0], a[1] - b[1]),
            EntityMetric.Manhattan => Math.Abs(a[0] - b[0]) + Math.Abs(a[1] - b[1]),
            _ => 1 - (((a[0] * b[0]) + (a[1] * b[1])) / (double.Hypot(a[0], a[1]) * double.Hypot(b[0], b[1]))),
        };

    // Three blobs in noise. One of them moves halfway through.
    private static double[][] Blobs(int count, int seed)
    {
        SeededRandom random = new(seed);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(i =>
                    random.Next(10) switch
                    {
                        0 or 1 => Near(60, 10, 0.5),
                        2 => Near(-40, 50, 0.7),
                        3 => Near(i < count / 2 ? -50 : 20, -60, 0.3),
                        _ => Near(0, 0, 60),
                    }
                ),
        ];

        double[] Near(double x, double y, double spread) =>
            [x + (spread * random.NextGaussian()), y + (spread * random.NextGaussian())];
    }
}
