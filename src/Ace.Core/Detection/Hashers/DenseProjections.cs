using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Simd;

namespace Ace.Detection;

/// <summary>A Gaussian weight for every dimension of every projection: O(d K L) in time and in memory.</summary>
internal sealed class DenseProjections : IProjections
{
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
        _weights = CacheLines.Aligned((groupCount * _groupLength) + Kernels.ProjectionsAtOnce);
        SeededRandom random = new(seed);
        foreach (ref float weight in _weights.Span[..^Kernels.ProjectionsAtOnce])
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
        for (int first = 0; first < _tableCount; first += _tablesPerGroup)
        {
            int tables = Math.Min(_tablesPerGroup, _tableCount - first);
            Span<int> signs = block.Table(first);
            kernels.ProjectSigns(
                _weights.Span.Slice(first / _tablesPerGroup * _groupLength, _groupLength + Kernels.ProjectionsAtOnce),
                tables * _bits,
                block.Values,
                block.Stride,
                block.Count,
                signs
            );

            // The first table holds the whole group's signs, so it is cut out last.
            for (int table = first + tables - 1; table >= first; table--)
            {
                kernels.ExtractBits(signs, (table - first) * _bits, _bits, block.Count, block.Table(table));
            }
        }
    }
}
