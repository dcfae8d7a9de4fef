using Ace.Bench.Data;
using Ace.Common;
using Ace.Detection;
using Ace.Records;
using Ace.Simd;

namespace Ace.Tests;

public class KernelTests
{
    public static TheoryData<string> Widths => [.. Make.EveryWidth.Select(kernels => kernels.Name)];

    [Theory]
    [MemberData(nameof(Widths))]
    public void Srp_buckets_are_the_signs_of_the_projections(string width)
    {
        SeededRandom random = new(1);
        foreach (
            (int dimensions, int bits, int tables, int count) in new[]
            {
                (1, 15, 50, 1),
                (3, 1, 70, 5),
                (2, 16, 5, 3),
                (2, 16, 5, 16),
                (5, 8, 9, 48),
                (36, 15, 50, 33),
                (9, 17, 3, 240),
                (130, 10, 7, 18),
            }
        )
        {
            SrpHasher hasher = new(
                dimensions,
                new()
                {
                    HashFamily = HashFamily.Srp,
                    Bits = bits,
                    Tables = tables,
                }
            );
            PointBlock block = hasher.NewBlock(count, dimensions);
            for (int point = 0; point < count; point++)
            {
                block.Append([.. Enumerable.Range(0, dimensions).Select(_ => (float)random.NextGaussian())]);
            }

            hasher.Hash(block, Named(width));
            for (int table = 0; table < tables; table++)
            {
                Assert.Equal(
                    Enumerable.Range(0, count).Select(point => SignsOf(hasher, table, block.CopyPoint(point))),
                    block.Table(table)[..count].ToArray()
                );
            }
        }
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void Srp_buckets_are_the_same_where_boxes_settle_most_signs(string width)
    {
        SeededRandom random = new(2);
        foreach (int dimensions in (int[])[2, 9, 27, 200])
        {
            SrpHasher hasher = new(dimensions, new() { HashFamily = HashFamily.Srp, Tables = 7 });
            PointBlock block = hasher.NewBlock(PointBlock.FullSize, dimensions);
            foreach (double spread in (double[])[0, 1e-8, 1e-7, 1e-6, 1e-3, 0.03])
            {
                double scale = Math.Pow(10, random.Next(33) - 16);
                block.Count = 0;
                for (int box = 0, count = 130 + random.Next(111); block.Count < count; box++)
                {
                    double[] centre = OnBorder(hasher, bit: box, random);
                    while (block.Count < Math.Min(count, (box + 1) * SignBoxes.Points))
                    {
                        block.Append([
                            .. centre.Select(value => (float)(scale * (value + (spread * random.NextGaussian())))),
                        ]);
                    }
                }

                hasher.Hash(block, Named(width));
                Assert.All(Enumerable.Range(0, hasher.TableCount), table =>
                    Assert.Equal(
                        Enumerable
                            .Range(0, block.Count)
                            .Select(point => SignsOf(hasher, table, block.CopyPoint(point))),
                        block.Table(table)[..block.Count].ToArray()
                    )
                );
            }
        }
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void A_box_leaves_open_only_the_projections_that_cut_it(string width)
    {
        // The box runs from 1 to 2 in both dimensions, and projection p is x - y p / 10.
        float[] points = [1, .. Enumerable.Repeat(2f, 15), .. Enumerable.Repeat(2f, 15), 1];
        float[] weights = [.. Enumerable.Repeat(1f, 32), .. Enumerable.Range(0, 32).Select(p => -p / 10f)];
        float[] shapes = new float[SignBoxes.ShapesLength(2)];
        SignBoxes boxes = new(new int[2 * SignBoxes.Capacity]);

        boxes.OpenAll(30);
        SignBoxes.Enclose(points, SignBoxes.Points, shapes);
        Named(width).BoundSigns(weights, shapes, boxes);

        Assert.Equal((1 << 21) - (1 << 5), boxes.Open[0]);
        Assert.Equal(-1 << 21, boxes.Negative[0]);
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void Grid_buckets_are_the_same_at_every_width_and_batch_size(string width)
    {
        LogRecord[] records = Make.Requests(300);
        records[2] = records[2].With((4, 1e300), (5, -1e300));
        GroupBaseline model = Trials.Learn(records, new() { Tables = 37 }).FlushedModel;
        int[][] expected = [.. records.Take(70).Select(record => Buckets(model, [record], Make.EveryWidth[^1])[0])];
        for (int count = 1; count <= expected.Length; count++)
        {
            Assert.Equal(expected[..count], Buckets(model, records[..count], Named(width)));
        }
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void Minimums_are_the_same_at_every_width(string width)
    {
        SeededRandom random = new(2);
        uint[] salts = [.. Enumerable.Range(0, 48).Select(_ => (uint)random.NextBits())];
        uint[] expected = [.. salts.Select(_ => uint.MaxValue)],
            actual = [.. expected];
        for (int i = 0; i < 20; i++)
        {
            uint token = (uint)random.NextBits();
            Make.EveryWidth[^1].LowerMinimums(token, salts, expected);
            Named(width).LowerMinimums(token, salts, actual);
        }

        Assert.Equal(expected, actual);
        Assert.Equal(salts.Length, actual.Distinct().Count());
    }

    // These pin the hashes across CPUs and runtimes, which no single run can compare.
    [Theory]
    [InlineData(HashFamily.Grid, 18189039443554588168UL)]
    [InlineData(HashFamily.Srp, 5588446937314602128UL)]
    [InlineData(HashFamily.MinHash, 12544090303230951886UL)]
    public void Counters_are_the_same_on_every_machine(HashFamily family, ulong fingerprint)
    {
        LogRecord[] records = Make.Stream(500, random =>
            [random.NextGaussian(), random.Next(1000), random.Next(2) == 0 ? "disk is full" : "user logged in"]
        );

        long[] counters = Trials.Learn(records, new() { HashFamily = family }).Counters();

        Assert.Equal(fingerprint, counters.Aggregate(0UL, (hash, count) => TextHash.Combine(hash, (ulong)count)));
    }

    [Fact]
    public void The_portable_logarithm_agrees_with_the_library() =>
        Assert.All([1e-300, 0.3, 1, 1.999, 2, 250, 1e18], value =>
            Assert.Equal(Math.Log(value), PortableMath.Log(value), 1e-12)
        );

    private static Kernels Named(string width) => Make.EveryWidth.Single(kernels => kernels.Name == width);

    /// <summary>A point at which one projection of the first table is 0, so that rounding decides its sign.</summary>
    private static double[] OnBorder(SrpHasher hasher, int bit, SeededRandom random)
    {
        var projections = (DenseProjections)hasher.Projections;
        double[] normal = [.. Enumerable.Range(0, hasher.Width).Select(i => (double)projections.Weight(0, bit, i))];
        double[] point = [.. normal.Select(_ => random.NextGaussian())];
        double along = point.Zip(normal, (x, w) => x * w).Sum() / normal.Sum(w => w * w);
        return [.. point.Zip(normal, (x, w) => x - (along * w))];
    }

    private static int SignsOf(SrpHasher hasher, int table, float[] point) =>
        Enumerable
            .Range(0, hasher.Bits)
            .Sum(bit =>
                float.IsNegative(
                    Enumerable
                        .Range(0, point.Length)
                        .Aggregate(0f, (sum, i) =>
                            MathF.FusedMultiplyAdd(
                                point[i],
                                ((DenseProjections)hasher.Projections).Weight(table, bit, i),
                                sum
                            )
                        )
                )
                    ? 1 << bit
                    : 0
            );

    private static int[][] Buckets(GroupBaseline model, LogRecord[] records, Kernels kernels)
    {
        PointBlock block = model.NewBlock(records.Length);
        Array.ForEach(records, record => Assert.Null(model.Place(new(record), block)));
        model.Hasher.Hash(block, kernels);
        return
        [
            .. records.Select(
                (_, point) =>
                    Enumerable.Range(0, model.Hasher.TableCount).Select(table => block.Table(table)[point]).ToArray()
            ),
        ];
    }
}
