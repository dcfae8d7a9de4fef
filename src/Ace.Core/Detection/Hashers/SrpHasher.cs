using System.Runtime.CompilerServices;
using Ace.Records;
using Ace.Simd;
using Ace.Storage;

namespace Ace.Detection;

/// <summary>
/// The paper's hash: the signs of K Gaussian projections of the raw vector. Two vectors share a bucket with chance
/// (1 - angle / pi)^K. Nothing is centred or scaled, and a missing value is 0.
/// </summary>
internal sealed class SrpHasher : PointHasher, IRowHasher
{
    private readonly int[] _inOrder;

    public SrpHasher(int dimensions, DetectorOptions options)
        : base(options)
    {
        Width = dimensions;
        _inOrder = [.. Enumerable.Range(0, dimensions)];
        bool isFast = !options.KeepsFirstMethods && FastProjections.AreFaster(dimensions, Bits * TableCount);
        Projections = isFast
            ? new FastProjections(dimensions, Bits, TableCount, options.Seed)
            : new DenseProjections(dimensions, Bits, TableCount, options.Seed);
    }

    public IProjections Projections { get; }

    public override int Width { get; }

    public override double FieldReach => 0.5;

    public override long SizeInBytes => Projections.SizeInBytes + (4L * Width);

    public override void Append(LogRecord record, PointBlock block) => Append(block.Row, _inOrder, block);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<double> rows, int width, int[] positions, PointBlock block)
    {
        block.Count = 0;
        for (; !rows.IsEmpty; rows = rows[width..])
        {
            Append(rows[..width], positions, block);
        }
    }

    public override void Hash(PointBlock block, Kernels kernels) => Projections.Hash(block, kernels);

    public override bool AreBucketsWorthKeeping(long points, long bytes) =>
        Bits <= 16 && points * sizeof(ushort) * TableCount <= bytes;

    public override void WriteIdentity(ModelWriter writer)
    {
        if (Projections is FastProjections)
        {
            writer.Flag(true);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Append(ReadOnlySpan<double> row, int[] positions, PointBlock block)
    {
        float[] values = block.Values;
        int stride = block.Stride;
        int point = block.Count;
        block.Count++;
        double size = 0;
        for (int column = 0; column < positions.Length; column++)
        {
            double value = row[positions[column]];
            values[(column * stride) + point] = (float)value;
            size += Math.Abs(value);
        }

        if (size is not (0 or (> 1e-16 and < 1e18)))
        {
            PlaceWithCare(row, positions, block, point);
        }
    }

    // Only direction counts, so a vector that a float cannot hold is moved into range by a power of two.
    private static void PlaceWithCare(ReadOnlySpan<double> row, int[] positions, PointBlock block, int point)
    {
        double largest = 0;
        foreach (int position in positions)
        {
            if (double.IsFinite(row[position]))
            {
                largest = Math.Max(largest, Math.Abs(row[position]));
            }
        }

        int shift = largest is 0 or (> 1e-18 and < 1e18) ? 0 : -Math.ILogB(largest);
        for (int column = 0; column < positions.Length; column++)
        {
            double value = row[positions[column]];
            block[column, point] = double.IsFinite(value) ? (float)Math.ScaleB(value, shift) : 0;
        }
    }
}
