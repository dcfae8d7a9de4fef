using System.Runtime.CompilerServices;
using Ace.Hashing;
using Ace.Records;
using Ace.Simd;

namespace Ace.Detection.Hashers;

/// <summary>
/// The paper's hash: the signs of K Gaussian projections of the raw vector. Two vectors share a bucket with chance
/// (1 - angle / pi)^K. Nothing is centred or scaled, and a missing value is 0.
/// </summary>
internal sealed class SrpHasher : PointHasher
{
    private readonly float[] _weights;
    private readonly int _tablesPerGroup;

    public SrpHasher(int dimensions, DetectorOptions options)
        : base(options)
    {
        Width = dimensions;
        _tablesPerGroup = Kernels.ProjectionGroup / Bits;
        _weights = new float[(TableCount + _tablesPerGroup - 1) / _tablesPerGroup * GroupLength];
        SeededRandom random = new(options.Seed);
        for (int i = 0; i < _weights.Length; i++)
        {
            _weights[i] = (float)random.NextGaussian();
        }
    }

    public override int Width { get; }

    public override double FieldReach => 0.5;

    public override long SizeInBytes => 4L * _weights.Length;

    private int GroupLength => Width * Kernels.ProjectionGroup;

    /// <summary>One weight of the projection that gives this bit of this table.</summary>
    public float Weight(int table, int bit, int dimension) =>
        _weights[(table / _tablesPerGroup * GroupLength) + (dimension * Kernels.ProjectionGroup) + (table % _tablesPerGroup * Bits) + bit];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Append(LogRecord record, PointBlock block)
    {
        double largest = 0;
        foreach (double value in block.Row)
        {
            largest = Math.Abs(value) > largest ? Math.Abs(value) : largest;
        }

        // Only direction counts, so a vector that a float cannot hold is moved into range by a power of two.
        int shift = largest is 0 or (> 1e-18 and < 1e18) ? 0 : -Math.ILogB(largest);
        for (int column = 0; column < Width; column++)
        {
            double value = block.Row[column];
            block[column, block.Count] = double.IsNaN(value) ? 0 : (float)(shift == 0 ? value : Math.ScaleB(value, shift));
        }

        block.Count++;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Hash(PointBlock block, Kernels kernels)
    {
        for (int first = 0; first < TableCount; first += _tablesPerGroup)
        {
            Span<int> signs = block.Table(first);
            kernels.ProjectSigns(_weights.AsSpan(first / _tablesPerGroup * GroupLength, GroupLength), block.Values, block.Stride, block.Count, signs);

            // The first table holds the whole group's signs, so it is cut out last.
            for (int table = Math.Min(first + _tablesPerGroup, TableCount) - 1; table >= first; table--)
            {
                kernels.ExtractBits(signs, (table - first) * Bits, Bits, block.Count, block.Table(table));
            }
        }
    }
}
