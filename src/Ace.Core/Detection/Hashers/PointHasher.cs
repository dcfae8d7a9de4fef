using Ace.Records;
using Ace.Simd;

namespace Ace.Detection.Hashers;

/// <summary>A locality-sensitive hash: records become points, and points become one bucket per table. Immutable.</summary>
internal abstract class PointHasher(DetectorOptions options)
{
    public int Bits { get; } = options.BitCount;

    public int TableCount { get; } = options.TableCount;

    /// <summary>The values in a point.</summary>
    public abstract int Width { get; }

    /// <summary>The largest share of the tables that one field can empty.</summary>
    public abstract double FieldReach { get; }

    public abstract long SizeInBytes { get; }

    protected virtual int DerivedWidth => 0;

    public PointBlock NewBlock(int capacity, int fieldCount) => new(fieldCount, Width, DerivedWidth, TableCount, capacity);

    /// <summary>Appends the point of a record whose encoded fields are in the block's row.</summary>
    public abstract void Append(LogRecord record, PointBlock block);

    /// <summary>Fills the block's buckets.</summary>
    public abstract void Hash(PointBlock block, Kernels kernels);
}
