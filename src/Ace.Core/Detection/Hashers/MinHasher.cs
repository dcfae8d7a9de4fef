using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Records;
using Ace.Simd;

namespace Ace.Detection;

/// <summary>
/// A record is the set of its words and other values. A table joins one, two or three minimum hashes of the set, so two
/// records share its bucket with chance J, J^2 or J^3 for Jaccard similarity J.
/// </summary>
internal sealed class MinHasher : BucketHasher
{
    private const int MaxMinimums = 3;

    private readonly Schema _schema;
    private readonly uint[] _salts;

    public MinHasher(Schema schema, DetectorOptions options)
        : base(options)
    {
        _schema = schema;
        SeededRandom random = new(options.Seed);
        _salts =
        [
            .. Enumerable.Range(0, Kernels.PadToLanes(MaxMinimums * TableCount)).Select(_ => (uint)random.NextBits()),
        ];
    }

    public override double FieldReach => 1;

    public override long SizeInBytes => 4L * _salts.Length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Append(LogRecord record, PointBlock block)
    {
        Span<uint> minimums = stackalloc uint[_salts.Length];
        minimums.Fill(uint.MaxValue);
        for (int column = 0; column < block.Row.Length; column++)
        {
            FieldWords words = WordsOf(record, column, block.Row[column]);
            while (words.MoveNext())
            {
                Kernels.Best.LowerMinimums(words.Token, _salts, minimums);
            }
        }

        for (int table = 0; table < TableCount; table++)
        {
            block[table, block.Count] = Bucket(minimums.Slice(table * MaxMinimums, 1 + (table % MaxMinimums)));
        }

        block.Count++;
    }

    public FieldWords WordsOf(LogRecord record, int column, double encoded) =>
        new(_schema.Columns[column], column, _schema.ValueOf(record, column), encoded);

    /// <summary>
    /// About how many learned records hold this token. The tables with one minimum count the records in which the token
    /// was the least, and in its best table that is nearly all that hold it.
    /// </summary>
    public long CountOf(uint token, CountArrays counts)
    {
        uint[] minimums = new uint[_salts.Length];
        Array.Fill(minimums, uint.MaxValue);
        Kernels.Best.LowerMinimums(token, _salts, minimums);
        return Enumerable
            .Range(0, TableCount)
            .Where(table => table % MaxMinimums == 0)
            .OrderBy(table => minimums[table * MaxMinimums])
            .Take(2)
            .Max(table => counts[table, Bucket(minimums.AsSpan(table * MaxMinimums, 1))]);
    }

    private int Bucket(ReadOnlySpan<uint> minimums)
    {
        ulong hash = 0;
        foreach (uint minimum in minimums)
        {
            hash = TextHash.Combine(hash, minimum);
        }

        return (int)(hash >> (64 - Bits));
    }
}
