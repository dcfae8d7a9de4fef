using Ace.Records;
using Ace.Simd;

namespace Ace.Detection;

/// <summary>Hashes a record at once and keeps only its buckets, which is all that a signature has.</summary>
internal sealed class PrehashedHasher(PointHasher inner, DetectorOptions options) : BucketHasher(options)
{
    public override double FieldReach => inner.FieldReach;

    public override long SizeInBytes => 0;

    public override void Append(LogRecord record, PointBlock block)
    {
        block.Companion ??= inner.NewBlock(1, block.Row.Length);
        PointBlock plain = block.Companion;
        plain.Count = 0;
        block.Row.CopyTo(plain.Row, 0);
        inner.Append(record, plain);
        inner.Hash(plain, Kernels.Best);
        AppendBuckets(plain, block);
    }

    public void AppendBuckets(PointBlock hashed, PointBlock target)
    {
        for (int point = 0; point < hashed.Count; point++)
        {
            for (int table = 0; table < TableCount; table++)
            {
                target[table, target.Count] = hashed.Table(table)[point];
            }

            target.Count++;
        }
    }
}
