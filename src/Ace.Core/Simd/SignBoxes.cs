using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Ace.Simd;

/// <summary>
/// The box around each run of sixteen points, and the signs that a group's projections have throughout it. Raw records
/// often point much the same way, so most projections have one sign in all of a box and need no sum for each point.
/// </summary>
internal readonly ref struct SignBoxes
{
    /// <summary>The points in a box.</summary>
    public const int Points = Kernels.MaxLanes;

    /// <summary>The most boxes. They lie across the lanes.</summary>
    public const int Capacity = Kernels.MaxLanes;

    /// <param name="room">For twice <see cref="Capacity"/>.</param>
    public SignBoxes(Span<int> room)
    {
        Negative = room[..Capacity];
        Open = room.Slice(Capacity, Capacity);
    }

    /// <summary>For each box, a bit for each projection that is negative throughout, wanted or not.</summary>
    public Span<int> Negative { get; }

    /// <summary>For each box, a bit for each projection whose sign must be found point by point.</summary>
    public Span<int> Open { get; }

    /// <summary>The floats that <see cref="Enclose"/> writes.</summary>
    public static int ShapesLength(int dimensions) => 2 * Capacity * dimensions;

    /// <summary>
    /// Writes, a dimension at a time, each box's centre and then how far each box reaches from it. The values must be
    /// finite, and so far from the largest float that no sum overflows.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Enclose(ReadOnlySpan<float> points, int stride, Span<float> shapes)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(stride, Capacity * Points);

        // A sum over d dimensions is off by at most d / 2^24 of the sizes of its terms. A box is made wide enough for
        // that in a point's sum and in its own two, for the rounding here, and for terms too small for a float.
        const float LeastReach = 1e-30f;
        int dimensions = shapes.Length / ShapesLength(1);
        float slack = 4f * (dimensions + 2) / (1 << 24);
        shapes.Clear();
        for (; !shapes.IsEmpty; shapes = shapes[ShapesLength(1)..], points = points[stride..])
        {
            for (int box = 0; box < stride / Points; box++)
            {
                (float lowest, float highest) = RangeOf(points.Slice(box * Points, Points));
                float centre = 0.5f * (lowest + highest);
                float reach = 0.5f * (highest - lowest);
                shapes[box] = centre;
                shapes[Capacity + box] = reach + (slack * (Math.Abs(centre) + reach)) + LeastReach;
            }
        }
    }

    /// <summary>Forgets what is known, so that each of so many projections is summed for every point.</summary>
    public void OpenAll(int projections)
    {
        Negative.Clear();
        Open.Fill((int)(uint.MaxValue >> (Kernels.ProjectionGroup - projections)));
    }

    /// <summary>The mean number of open projections in the boxes of so many points.</summary>
    public int MeanOpen(int points)
    {
        ReadOnlySpan<int> used = Open[..(Kernels.PadToLanes(points) / Points)];
        int sum = 0;
        foreach (int open in used)
        {
            sum += BitOperations.PopCount((uint)open);
        }

        return sum / used.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (float Lowest, float Highest) RangeOf(ReadOnlySpan<float> values)
    {
        var lowest = Vector128.Create(values);
        Vector128<float> highest = lowest;
        for (int next = Vector128<float>.Count; next < Points; next += Vector128<float>.Count)
        {
            var four = Vector128.Create(values[next..]);
            lowest = Min(lowest, four);
            highest = Max(highest, four);
        }

        lowest = Min(lowest, SwapHalves(lowest));
        highest = Max(highest, SwapHalves(highest));
        lowest = Min(lowest, SwapNeighbours(lowest));
        highest = Max(highest, SwapNeighbours(highest));
        return (lowest.ToScalar(), highest.ToScalar());
    }

    // On x86 the portable forms take several steps, for the sake of NaN, which no point holds.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Min(Vector128<float> left, Vector128<float> right) =>
        Sse.IsSupported ? Sse.Min(left, right) : Vector128.Min(left, right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Max(Vector128<float> left, Vector128<float> right) =>
        Sse.IsSupported ? Sse.Max(left, right) : Vector128.Max(left, right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> SwapHalves(Vector128<float> four) =>
        Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> SwapNeighbours(Vector128<float> four) =>
        Vector128.Shuffle(four, Vector128.Create(1, 0, 3, 2));
}
