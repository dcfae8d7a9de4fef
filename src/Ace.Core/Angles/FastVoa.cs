using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Simd;
using MathNet.Numerics.Statistics;

namespace Ace.Angles;

/// <summary>
/// Estimates the variance of angles in near-linear time (Pham and Pagh, 2012). A random projection puts two points on
/// either side of a third with a chance in proportion to their angle at it, so ranks give the first moment, and AMS
/// sketches of the two sides the second. The paper sketches the matrix P of how often each pair was split. Here P less
/// its mean entry is sketched, and the mean's exact part is added back: the same expectation, with a noise in
/// proportion to the variance and not to the second moment.
/// </summary>
/// <param name="Projections">The paper's t.</param>
/// <param name="SketchSize">Its s1: the sketches in a mean. It is rounded up to a multiple of 32.</param>
/// <param name="Repetitions">Its s2: the means in the median.</param>
/// <param name="Seed">Decides every random choice. The number of threads decides none.</param>
internal sealed record FastVoa(int Projections = 400, int SketchSize = 1600, int Repetitions = 5, long Seed = 0)
{
    private const int SketchesPerBlock = 32;
    private const int BlocksPerStep = 16;
    private const int ProjectionsPerPass = 16;
    private const ulong Prime = (1UL << 61) - 1;
    private const long MaxBytes = 4L << 30;

    public int MaxThreads { get; init; } = -1;

    private int Blocks => (SketchSize + SketchesPerBlock - 1) / SketchesPerBlock;

    public FastVoa Validated()
    {
        if (Projections is < 2 or > 100_000 || SketchSize is < 1 or > 1_000_000 || Repetitions is < 1 or > 1000)
        {
            throw new ArgumentException(
                "Projections must be 2 to 100000, SketchSize 1 to 1000000, and Repetitions 1 to 1000. "
                    + $"They are {Projections}, {SketchSize} and {Repetitions}."
            );
        }

        return this;
    }

    /// <summary>In rough nanoseconds.</summary>
    public double Cost(PointCloud cloud) =>
        (double)cloud.Points.Length * Projections * ((0.2 * SketchSize * Repetitions) + cloud.Points[0].Length);

    /// <exception cref="ArgumentException">The job is too large for memory.</exception>
    public Moments[] Of(PointCloud cloud, Action<double> onProgress)
    {
        int count = cloud.Points.Length;
        long bytes = count * ((4L * Projections) + (8L * Repetitions) + (200L * BlocksPerStep));
        if (bytes > MaxBytes)
        {
            throw new ArgumentException(
                $"{Wording.Count(count)} records at these settings need {Wording.Count(bytes >> 20)} MiB, "
                    + $"and the limit is {Wording.Count(MaxBytes >> 20)}. Lower -Projections, or give fewer records."
            );
        }

        ParallelOptions parallel = new() { MaxDegreeOfParallelism = MaxThreads };
        int[][] orders = new int[Projections][];
        Parallel.ForEach(OneByOne(Enumerable.Range(0, Projections).Chunk(ProjectionsPerPass)), parallel, projections =>
            Project(cloud, projections, orders)
        );
        double[] sides = SumSides(cloud, orders, parallel);
        double[] centres = MeanEntries(cloud, sides);
        double[][] means = SketchNorms(new(cloud, orders, centres), parallel, onProgress);
        var moments = new Moments[count];
        double[] norms = new double[Repetitions];
        for (int point = 0; point < count; point++)
        {
            for (int repetition = 0; repetition < Repetitions; repetition++)
            {
                norms[repetition] = means[repetition][point];
            }

            double norm = ArrayStatistics.MedianInplace(norms) + (centres[point] * sides[point]);
            moments[point] = MomentsFrom(sides[point], norm, cloud.PairsAt(point));
        }

        return moments;
    }

    /// <summary>
    /// For each point, the mean entry of its P, over the pairs of records at two different other points.
    /// </summary>
    private static double[] MeanEntries(PointCloud cloud, double[] sides)
    {
        double squaredCopies = cloud.Copies.Sum(copies => (double)copies * copies);
        double[] centres = new double[sides.Length];
        for (int point = 0; point < centres.Length; point++)
        {
            int copies = cloud.Copies[point];
            double entries = Math.Pow(cloud.PointOfRow.Length - copies, 2) - squaredCopies + ((double)copies * copies);
            centres[point] = sides[point] == 0 ? 0 : sides[point] / entries;
        }

        return centres;
    }

    // The default hands out ever larger chunks, which leaves one core idle at the end of a few long jobs.
    private static OrderablePartitioner<T> OneByOne<T>(IEnumerable<T> jobs) =>
        Partitioner.Create(jobs, EnumerablePartitionerOptions.NoBuffering);

    /// <summary>
    /// Algorithm 3: for each point, the records to its left times those to its right, summed over the projections.
    /// </summary>
    private static double[] SumSides(PointCloud cloud, int[][] orders, ParallelOptions parallel)
    {
        long[] sides = new long[cloud.Points.Length];
        Parallel.ForEach(
            orders,
            parallel,
            () => new long[sides.Length],
            (order, _, own) => AddSides(cloud, order, own),
            own =>
            {
                for (int point = 0; point < own.Length; point++)
                {
                    Interlocked.Add(ref sides[point], own[point]);
                }
            }
        );
        return Array.ConvertAll(sides, sum => (double)sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long[] AddSides(PointCloud cloud, int[] order, long[] sides)
    {
        long left = 0;
        foreach (int point in order)
        {
            sides[point] += left * (cloud.PointOfRow.Length - left - cloud.Copies[point]);
            left += cloud.Copies[point];
        }

        return sides;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Signed(float size, uint signs, int sketch) =>
        BitConverter.UInt32BitsToSingle(BitConverter.SingleToUInt32Bits(size) ^ (signs >> sketch << 31));

    /// <summary>
    /// A random cubic modulo a prime is 4-wise independent, and so is each of its bits: one value signs 32 sketches.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Signs(ulong[] cubic, int point)
    {
        ulong value = 0;
        foreach (ulong coefficient in cubic)
        {
            ulong high = Math.BigMul(value, (ulong)point, out ulong low);
            value = ((low & Prime) + ((high << 3) | (low >> 61)) + coefficient) % Prime;
        }

        return (uint)value;
    }

    /// <summary>A point's moments, from the sum and the squared norm of its P.</summary>
    private Moments MomentsFrom(double sides, double norm, double pairs)
    {
        if (pairs <= 0)
        {
            return Moments.Ordinary;
        }

        double first = Math.Tau * sides / (Projections * pairs);
        double second = ((Math.Tau * Math.Tau * norm / (Projections * pairs)) - (Math.Tau * first)) / (Projections - 1);
        return new(first, second);
    }

    /// <summary>
    /// Algorithm 2: the points in order along random directions. Several share a pass, since the points outgrow the
    /// cache.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Project(PointCloud cloud, int[] projections, int[][] orders)
    {
        double[][] directions =
        [
            .. projections
                .Select(projection => new SeededRandom((long)TextHash.Combine((ulong)Seed, (ulong)projection)))
                .Select(random => Array.ConvertAll(cloud.Points[0], _ => random.NextGaussian())),
        ];
        double[][] places = Array.ConvertAll(projections, _ => new double[cloud.Points.Length]);
        for (int point = 0; point < cloud.Points.Length; point++)
        {
            for (int direction = 0; direction < directions.Length; direction++)
            {
                places[direction][point] = Dense.Dot(cloud.Points[point], directions[direction]);
            }
        }

        foreach ((int projection, double[] along) in projections.Zip(places))
        {
            orders[projection] = [.. Enumerable.Range(0, along.Length)];
            Array.Sort(along, orders[projection]);
        }
    }

    /// <summary>
    /// For each repetition and point, the mean of its squared sketches. Blocks are added in their own order, whichever
    /// thread made them.
    /// </summary>
    private double[][] SketchNorms(Projected input, ParallelOptions parallel, Action<double> onProgress)
    {
        int count = input.Centres.Length;
        int total = Blocks * Repetitions;
        double[][] means = [.. Enumerable.Range(0, Repetitions).Select(_ => new double[count])];
        double[][] squares = [.. Enumerable.Range(0, BlocksPerStep).Select(_ => new double[count])];
        using ThreadLocal<(SignedPoint[], Memory<float>)> rooms = new(() =>
            (new SignedPoint[count], CacheLines.Aligned(count * Kernels.Best.SketchesPerWalk))
        );
        for (int first = 0; first < total; first += BlocksPerStep)
        {
            onProgress((double)first / total);
            int blocks = Math.Min(BlocksPerStep, total - first);
            Parallel.ForEach(OneByOne(Enumerable.Range(0, blocks)), parallel, block =>
                SketchBlock(input, first + block, rooms.Value, squares[block])
            );
            for (int block = 0; block < blocks; block++)
            {
                double[] mean = means[(first + block) / Blocks];
                double[] square = squares[block];
                double share = 1.0 / (Blocks * SketchesPerBlock);
                for (int point = 0; point < count; point++)
                {
                    mean[point] += share * square[point];
                }
            }
        }

        return means;
    }

    /// <summary>
    /// Algorithm 4 for 32 sketches. A point with copies weighs the root of their number, which counts each pair once in
    /// the square.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SketchBlock(
        Projected input,
        int block,
        (SignedPoint[] Points, Memory<float> Products) room,
        double[] squares
    )
    {
        SeededRandom random = new((long)TextHash.Combine(~(ulong)Seed, (ulong)block));
        ulong[] left = Cubic();
        ulong[] right = Cubic();
        Span<float> leftTotals = stackalloc float[SketchesPerBlock];
        Span<float> rightTotals = stackalloc float[SketchesPerBlock];
        Span<float> diagonals = stackalloc float[SketchesPerBlock];
        Span<float> products = room.Products.Span;
        for (int point = 0; point < squares.Length; point++)
        {
            uint lefts = Signs(left, point);
            uint rights = Signs(right, point);
            float size = MathF.Sqrt(input.PointCloud.Copies[point]);
            room.Points[point] = new(lefts, rights, size);
            for (int sketch = 0; sketch < SketchesPerBlock; sketch++)
            {
                leftTotals[sketch] += Signed(size, lefts, sketch);
                rightTotals[sketch] += Signed(size, rights, sketch);
                diagonals[sketch] += Signed(size * size, lefts ^ rights, sketch);
            }
        }

        Array.Clear(squares);
        int lanes = Kernels.Best.SketchesPerWalk;
        for (int first = 0; first < SketchesPerBlock; first += lanes)
        {
            products.Clear();
            foreach (int[] order in input.Orders)
            {
                Kernels.Best.AddSideProducts(order, room.Points, first, rightTotals, products);
            }

            for (int point = 0; point < squares.Length; point++)
            {
                (uint lefts, uint rights, float size) = room.Points[point];
                for (int sketch = first; sketch < first + lanes; sketch++)
                {
                    // The sketch of a matrix with 1 for every pair of two other points.
                    double otherLefts = leftTotals[sketch] - Signed(size, lefts, sketch);
                    double otherRights = rightTotals[sketch] - Signed(size, rights, sketch);
                    double ones =
                        (otherLefts * otherRights) - diagonals[sketch] + Signed(size * size, lefts ^ rights, sketch);
                    double centred = products[(point * lanes) + sketch - first] + (input.Centres[point] * ones);
                    squares[point] += centred * centred;
                }
            }
        }

        ulong[] Cubic() => [.. Enumerable.Range(0, 4).Select(_ => random.NextBits() % Prime)];
    }

    /// <summary>The points in each projection's order, and for each point the mean entry of its P.</summary>
    private sealed record Projected(PointCloud PointCloud, int[][] Orders, double[] Centres);
}
