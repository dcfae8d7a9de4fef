using System.Buffers;
using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Simd;

namespace Ace.Detection;

/// <summary>A Gaussian weight for every dimension of every projection: O(d K L) in time and in memory.</summary>
internal sealed class DenseProjections : IProjections
{
    // Bounding takes as long for a few points as for a full block, and a seventh as long as summing that block in full.
    private const int PointsWorthBounding = 128;
    private const double MostOpenWorthBounding = 0.7;

    private readonly Memory<float> _weights;
    private readonly int _bits;
    private readonly int _tableCount;
    private readonly int _tablesPerGroup;
    private readonly int _groupLength;

    public DenseProjections(int dimensions, int bits, int tableCount, long seed)
    {
        _bits = bits;
        _tableCount = tableCount;
        _tablesPerGroup = Kernels.ProjectionGroup / bits;
        _groupLength = dimensions * Kernels.ProjectionGroup;
        int groupCount = (tableCount + _tablesPerGroup - 1) / _tablesPerGroup;
        _weights = CacheLines.Aligned((groupCount * _groupLength) + Kernels.SpareWeights);
        SeededRandom random = new(seed);
        foreach (ref float weight in _weights.Span[..^Kernels.SpareWeights])
        {
            weight = (float)random.NextGaussian();
        }
    }

    public long SizeInBytes => 4L * _weights.Length;

    /// <summary>One weight of the projection that gives this bit of this table.</summary>
    public float Weight(int table, int bit, int dimension)
    {
        int groupStart = table / _tablesPerGroup * _groupLength;
        int projection = (table % _tablesPerGroup * _bits) + bit;
        return _weights.Span[groupStart + (dimension * Kernels.ProjectionGroup) + projection];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Hash(PointBlock block, Kernels kernels)
    {
        bool isBounding = block.Count >= PointsWorthBounding;
        int shapesLength = isBounding ? SignBoxes.ShapesLength(block.Width) : 0;
        float[] room = ArrayPool<float>.Shared.Rent(shapesLength + CacheLines.Floats);
        Span<float> shapes = CacheLines.AlignedPart(room)[..shapesLength];
        SignBoxes.Enclose(block.Values, block.Stride, shapes);

        SignBoxes boxes = new(stackalloc int[2 * SignBoxes.Capacity]);
        int bounded = 0;
        int leftOpen = 0;
        for (int first = 0; first < _tableCount; first += _tablesPerGroup)
        {
            int tables = Math.Min(_tablesPerGroup, _tableCount - first);
            ReadOnlySpan<float> weights = WeightsFrom(first);
            boxes.OpenAll(tables * _bits);
            if (isBounding)
            {
                kernels.BoundSigns(weights, shapes, boxes);
                bounded += tables * _bits;
                leftOpen += boxes.MeanOpen(block.Count);
                isBounding = leftOpen <= MostOpenWorthBounding * bounded;
            }

            Span<int> signs = block.Table(first);
            kernels.ProjectSigns(weights, boxes, block.Values, block.Stride, block.Count, signs);

            // The first table holds the whole group's signs, so it is cut out last.
            for (int table = first + tables - 1; table >= first; table--)
            {
                kernels.ExtractBits(signs, (table - first) * _bits, _bits, block.Count, block.Table(table));
            }
        }

        ArrayPool<float>.Shared.Return(room);
    }

    /// <summary>Those of the group that starts with this table.</summary>
    private ReadOnlySpan<float> WeightsFrom(int table) =>
        _weights.Span.Slice(table / _tablesPerGroup * _groupLength, _groupLength + Kernels.SpareWeights);
}
