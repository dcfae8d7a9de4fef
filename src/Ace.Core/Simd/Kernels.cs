using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace Ace.Simd;

/// <summary>
/// The hashing loops, compiled once for each vector width. Points lie column by column: value <c>c</c> of point
/// <c>p</c> is at <c>c * stride + p</c>, and its bucket in table <c>t</c> at <c>t * stride + p</c>. The stride is a
/// multiple of <see cref="MaxLanes"/>, so no loop needs a remainder.
/// </summary>
internal abstract class Kernels(string name)
{
    public const int MaxLanes = 16;

    /// <summary>Projections are stored in groups of this many, a dimension at a time.</summary>
    public const int ProjectionGroup = 32;

    /// <summary>This many weights are read beyond a group's last, so they must be there.</summary>
    public const int SpareWeights = 1;

    /// <summary>Multipliers for <see cref="LowerProducts"/> come in groups of this many.</summary>
    public const int ProductGroup = 4 * MaxLanes;

    /// <summary>The sites and the points in one call of <see cref="SumDifferences"/>.</summary>
    public const int SiteGroup = 32;
    public const int PointGroup = 4;

    /// <summary>Every width that this machine runs, widest first.</summary>
    public static IReadOnlyList<Kernels> Supported { get; } = FindSupported();

    public static Kernels Best { get; } = Supported[0];

    public string Name => name;

    /// <summary>The sketches in one call of <see cref="AddSideProducts"/>. It divides 32.</summary>
    public abstract int SketchesPerWalk { get; }

    public static int PadToLanes(int count) => (count + MaxLanes - 1) & -MaxLanes;

    /// <summary>Closes the projections of a group that have one sign throughout a box, and notes that sign.</summary>
    /// <param name="weights">The group's.</param>
    /// <param name="shapes">From <see cref="SignBoxes.Enclose"/>.</param>
    /// <param name="boxes">With the wanted projections open.</param>
    public abstract void BoundSigns(ReadOnlySpan<float> weights, ReadOnlySpan<float> shapes, SignBoxes boxes);

    /// <summary>
    /// Writes the signs of a group's projections, a bit each, for every point. Only the bits that were opened in the
    /// boxes mean anything.
    /// </summary>
    public abstract void ProjectSigns(
        ReadOnlySpan<float> weights,
        SignBoxes boxes,
        ReadOnlySpan<float> points,
        int stride,
        int count,
        Span<int> signs
    );

    /// <summary>
    /// Writes <paramref name="bits"/> of each point's signs, from <paramref name="firstBit"/> up. It may write in
    /// place.
    /// </summary>
    public abstract void ExtractBits(ReadOnlySpan<int> signs, int firstBit, int bits, int count, Span<int> buckets);

    /// <summary>Writes every table's bucket for every point: a hash of the point's cells.</summary>
    public abstract void HashCells(
        GridTables tables,
        int bits,
        ReadOnlySpan<float> points,
        int stride,
        int count,
        Span<int> buckets
    );

    /// <summary>Lowers each minimum to the token's hash under that lane's salt, where that is smaller.</summary>
    public abstract void LowerMinimums(uint token, ReadOnlySpan<uint> salts, Span<uint> minimums);

    /// <summary>Lowers each minimum to the least 32-bit product of its multiplier and a token.</summary>
    public abstract void LowerProducts(ReadOnlySpan<uint> tokens, ReadOnlySpan<uint> multipliers, Span<uint> minimums);

    /// <summary>Replaces each value with a hash of it and its salt.</summary>
    public abstract void Scramble(ReadOnlySpan<uint> salts, Span<uint> values);

    /// <summary>
    /// Writes, point after point, its sum of squared or absolute differences from each site. Sites lie a dimension at a
    /// time, and points end to end.
    /// </summary>
    public abstract void SumDifferences(
        ReadOnlySpan<float> sites,
        ReadOnlySpan<float> points,
        bool isAbsolute,
        Span<float> sums
    );

    /// <summary>
    /// Walks an order, and takes from each point's products the sketch of the points before it times the sketch of
    /// those after it.
    /// </summary>
    public abstract void AddSideProducts(
        ReadOnlySpan<int> order,
        ReadOnlySpan<SignedPoint> points,
        int firstSketch,
        ReadOnlySpan<float> rightTotals,
        Span<float> products
    );

    private static List<Kernels> FindSupported()
    {
        List<Kernels> supported = [];
        if (Avx512F.IsSupported)
        {
            supported.Add(new LaneKernels<Lanes512, Vector512<float>>("AVX-512"));
        }

        if (Avx2.IsSupported && Fma.IsSupported)
        {
            supported.Add(new LaneKernels<Lanes256, Vector256<float>>("AVX2"));
        }

        if (AdvSimd.IsSupported || Fma.IsSupported)
        {
            supported.Add(new LaneKernels<Lanes128, Vector128<float>>("128-bit"));
        }

        supported.Add(new LaneKernels<ScalarLane, uint>("scalar"));
        return supported;
    }
}
