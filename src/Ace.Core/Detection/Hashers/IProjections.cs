using Ace.Simd;

namespace Ace.Detection;

/// <summary>The K * L random directions of <see cref="SrpHasher"/>.</summary>
internal interface IProjections
{
    long SizeInBytes { get; }

    /// <summary>Fills the block's buckets: a bit for each direction, set where the point's projection is negative.</summary>
    void Hash(PointBlock block, Kernels kernels);
}
