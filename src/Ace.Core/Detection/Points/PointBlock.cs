using Ace.Simd;

namespace Ace.Detection;

/// <summary>A few encoded points, column by column, with room for their buckets and figures.</summary>
internal sealed class PointBlock
{
    /// <summary>Stands for a missing value. It is finite so that it falls in the same cell on every CPU.</summary>
    public const float Missing = 1e30f;

    /// <summary>A block of this size stays in the cache, and its columns do not start on the same cache sets.</summary>
    public const int FullSize = 240;

    public PointBlock(int fieldCount, int width, int derivedWidth, int tableCount, int capacity)
    {
        Width = width;
        Stride = Kernels.PadToLanes(capacity);
        Values = new float[(width + derivedWidth) * Stride];
        Buckets = new int[tableCount * Stride];
        Rarities = new double[Stride];
        Estimates = new double[Stride];
        Evidence = new double[Stride];
        LookAlikes = new double[Stride];
        JointShares = new double[Stride];
        Remoteness = new float[Stride];
        Origins = new int[Stride];
        Row = new double[fieldCount];
    }

    /// <summary>The columns that make a point. Any further ones are derived from these when hashing.</summary>
    public int Width { get; }

    public int Stride { get; }

    public int Count { get; set; }

    public float[] Values { get; }

    public int[] Buckets { get; }

    /// <summary>For each point, the mean over tables of -log2 of its counter's share of the records.</summary>
    public double[] Rarities { get; }

    public double[] Estimates { get; }

    /// <summary>For each point, -log2 of the chance of its strangest field or pair of fields.</summary>
    public double[] Evidence { get; }

    /// <summary>
    /// For each point, the most learned records other than itself that can be just like it: its least counter.
    /// </summary>
    public double[] LookAlikes { get; }

    /// <summary>For each point, the product over its categories of the share of records that have its value.</summary>
    public double[] JointShares { get; }

    /// <summary>For each point, its distance from ordinary ones. Only a search measures it.</summary>
    public float[] Remoteness { get; }

    /// <summary>Each point's place in the batch that it came from, which skips unusable records.</summary>
    public int[] Origins { get; }

    /// <summary>Room for one record's encoded fields.</summary>
    public double[] Row { get; }

    /// <summary>Room for one record's set of tokens.</summary>
    public List<uint> Tokens => field ??= [];

    /// <summary>Room for a hasher that works through another.</summary>
    public PointBlock? Companion { get; set; }

    public long SizeInBytes => (4L * (Values.Length + Buckets.Length)) + (48L * Stride) + (8L * Row.Length);

    public ref float this[int column, int point] => ref Values[(column * Stride) + point];

    /// <summary>The full blocks that hold this many points.</summary>
    public static int NeededFor(int count) => (count + FullSize - 1) / FullSize;

    /// <summary>How many of some sorted values come before the first that is <see cref="Missing"/>.</summary>
    public static int CountBeforeGaps(ReadOnlySpan<float> sorted)
    {
        int count = 0;
        while (count < sorted.Length && sorted[count] != Missing)
        {
            count++;
        }

        return count;
    }

    public Span<float> Column(int column) => Values.AsSpan(column * Stride, Count);

    /// <summary>The column and as much of what lies beyond its last point as makes whole vectors.</summary>
    public Span<float> PaddedColumn(int column) => Values.AsSpan(column * Stride, Kernels.PadToLanes(Count));

    public Span<int> Table(int table) => Buckets.AsSpan(table * Stride, Stride);

    public float[] CopyPoint(int point)
    {
        float[] values = new float[Width];
        for (int column = 0; column < Width; column++)
        {
            values[column] = this[column, point];
        }

        return values;
    }

    public void Append(ReadOnlySpan<float> values)
    {
        for (int column = 0; column < Width; column++)
        {
            this[column, Count] = values[column];
        }

        Count++;
    }
}
