using System.Runtime.CompilerServices;
using Ace.Records;
using Ace.Simd;
using Ace.Storage;

namespace Ace.Detection;

/// <summary>
/// A locality-sensitive hash: records become points, and points become one bucket per table. Immutable.
/// </summary>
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

    public PointBlock NewBlock(int capacity, int fieldCount) =>
        new(fieldCount, Width, DerivedWidth, TableCount, capacity);

    /// <summary>Appends the record's point to the block, unless it is at fault.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RecordException? Place(Schema schema, in Observation seen, PointBlock block, bool lenient = false)
    {
        RecordException? fault = schema.Encode(seen.Record, block.Row);
        if (fault is null || lenient)
        {
            Append(seen.Record, block);
        }

        return fault;
    }

    /// <summary>Appends the point of a record whose encoded fields are in the block's row.</summary>
    public abstract void Append(LogRecord record, PointBlock block);

    /// <summary>Fills the block's buckets.</summary>
    public abstract void Hash(PointBlock block, Kernels kernels);

    /// <summary>True if <see cref="KeptBuckets"/> cost less than hashing again, and those of so many points fit.</summary>
    public virtual bool AreBucketsWorthKeeping(long points, long bytes) => false;

    /// <summary>Writes whatever does not follow from the fields and the options.</summary>
    public virtual void Write(ModelWriter writer) { }

    /// <summary>Frozen: these bytes decide which detectors are twins.</summary>
    public virtual void WriteIdentity(ModelWriter writer) { }
}

/// <summary>A hash whose points are their own buckets.</summary>
internal abstract class BucketHasher(DetectorOptions options) : PointHasher(options)
{
    public sealed override int Width => TableCount;

    public sealed override void Hash(PointBlock block, Kernels kernels)
    {
        // The mask is for points that came from a file.
        int mask = (1 << Bits) - 1;
        for (int table = 0; table < TableCount; table++)
        {
            for (int point = 0; point < block.Count; point++)
            {
                block.Table(table)[point] = (int)block[table, point] & mask;
            }
        }
    }
}
