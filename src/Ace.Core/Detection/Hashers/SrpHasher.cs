using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Records;
using Ace.Simd;

namespace Ace.Detection;

/// <summary>
/// The paper's hash: the signs of K Gaussian projections of the raw vector. Two vectors share a bucket with chance
/// (1 - angle / pi)^K. Nothing is centred or scaled, and a missing value is 0.
/// </summary>
internal sealed class SrpHasher : PointHasher, IRowHasher
{
    private readonly Memory<float> _weights;
    private readonly int[] _inOrder;
    private readonly int _tablesPerGroup;

    public SrpHasher(int dimensions, DetectorOptions options)
        : base(options)
    {
        Width = dimensions;
        _inOrder = [.. Enumerable.Range(0, dimensions)];
        _tablesPerGroup = Kernels.ProjectionGroup / Bits;
        int groupCount = (TableCount + _tablesPerGroup - 1) / _tablesPerGroup;
        _weights = CacheLines.Aligned(groupCount * GroupLength);
        SeededRandom random = new(options.Seed);
        foreach (ref float weight in _weights.Span)
        {
            weight = (float)random.NextGaussian();
        }
    }

    public override int Width { get; }

    public override double FieldReach => 0.5;

    public override long SizeInBytes => 4L * (_weights.Length + Width);

    private int GroupLength => Width * Kernels.ProjectionGroup;

    /// <summary>One weight of the projection that gives this bit of this table.</summary>
    public float Weight(int table, int bit, int dimension)
    {
        int groupStart = table / _tablesPerGroup * GroupLength;
        int projection = (table % _tablesPerGroup * Bits) + bit;
        return _weights.Span[groupStart + (dimension * Kernels.ProjectionGroup) + projection];
    }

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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Hash(PointBlock block, Kernels kernels)
    {
        for (int first = 0; first < TableCount; first += _tablesPerGroup)
        {
            Span<int> signs = block.Table(first);
            kernels.ProjectSigns(
                _weights.Span.Slice(first / _tablesPerGroup * GroupLength, GroupLength),
                block.Values,
                block.Stride,
                block.Count,
                signs
            );

            // The first table holds the whole group's signs, so it is cut out last.
            for (int table = Math.Min(first + _tablesPerGroup, TableCount) - 1; table >= first; table--)
            {
                kernels.ExtractBits(signs, (table - first) * Bits, Bits, block.Count, block.Table(table));
            }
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
