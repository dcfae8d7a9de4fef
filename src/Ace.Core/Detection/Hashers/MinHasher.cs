using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ace.Common;
using Ace.Records;
using Ace.Storage;

namespace Ace.Detection;

/// <summary>
/// A record is the set of its words and other values. A table joins one, two or three minimum hashes of the set, so two
/// records share its bucket with chance J, J^2 or J^3 for Jaccard similarity J.
/// </summary>
internal sealed class MinHasher : BucketHasher
{
    private const int MaxMinimums = 3;

    private readonly Schema _schema;
    private readonly IMinimums _minimums;

    public MinHasher(Schema schema, DetectorOptions options, bool isDensified)
        : base(options)
    {
        _schema = schema;
        int count = MaxMinimums * TableCount;
        _minimums = isDensified ? new DensifiedMinimums(count, options.Seed) : new SaltedMinimums(count, options.Seed);
    }

    public bool IsDensified => _minimums is DensifiedMinimums;

    public override double FieldReach => 1;

    public override long SizeInBytes => _minimums.SizeInBytes;

    /// <summary>Takes whichever kind of minimums is faster for sets like these.</summary>
    public static MinHasher Fit(Schema schema, DetectorOptions options, LogRecord[] sample, double[][] rows)
    {
        MinHasher salted = new(schema, options, isDensified: false);
        if (options.KeepsFirstMethods || sample.Length == 0)
        {
            return salted;
        }

        List<uint> tokens = [];
        double tokensPerSet = sample.Select((record, i) => salted.TokensOf(record, rows[i], tokens).Length).Average();
        bool isLarge = DensifiedMinimums.AreFaster(tokensPerSet, MaxMinimums * options.TableCount);
        return isLarge ? new(schema, options, isDensified: true) : salted;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Append(LogRecord record, PointBlock block)
    {
        Span<uint> minimums = stackalloc uint[_minimums.Count];
        _minimums.Fill(TokensOf(record, block.Row, block.Tokens), minimums);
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
        uint[] minimums = new uint[_minimums.Count];
        _minimums.Fill([token], minimums);
        return Enumerable
            .Range(0, TableCount)
            .Where(table => table % MaxMinimums == 0)
            .OrderBy(table => minimums[table * MaxMinimums])
            .Take(2)
            .Max(table => counts[table, Bucket(minimums.AsSpan(table * MaxMinimums, 1))]);
    }

    public override void WriteIdentity(ModelWriter writer)
    {
        if (IsDensified)
        {
            writer.Flag(true);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<uint> TokensOf(LogRecord record, double[] row, List<uint> room)
    {
        room.Clear();
        for (int column = 0; column < row.Length; column++)
        {
            FieldWords words = WordsOf(record, column, row[column]);
            while (words.MoveNext())
            {
                room.Add(words.Token);
            }
        }

        return CollectionsMarshal.AsSpan(room);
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
