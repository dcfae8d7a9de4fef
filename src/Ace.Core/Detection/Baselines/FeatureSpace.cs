using Ace.Common;
using Ace.Records;
using Ace.Simd;
using Ace.Storage;

namespace Ace.Detection;

/// <summary>
/// What warm-up settles, and what twins and groups share: fields, scales, hashes and the choice of checks. Immutable.
/// </summary>
internal sealed class FeatureSpace
{
    private const int ReferenceSize = 1024;
    private const int GroupSampleSize = 512;

    private static readonly Section s_section = new("FRAM", Version: 2);
    private readonly FieldEvidence? _evidence;
    private ulong? _id;

    private FeatureSpace(
        DetectorOptions options,
        Schema schema,
        PointHasher hasher,
        FieldEvidence? evidence,
        Vocabulary vocabulary,
        PointSample? reference,
        int? sampleSize
    )
    {
        Options = options;
        Schema = schema;
        Hasher = hasher;
        _evidence = evidence;
        Vocabulary = vocabulary;
        Reference = reference;
        SampleSize = sampleSize;
        Prehashed = new(hasher, options with { Bits = hasher.Bits });
    }

    public DetectorOptions Options { get; }

    public Schema Schema { get; }

    public PointHasher Hasher { get; }

    /// <summary>The same hashes, for a baseline that keeps no values.</summary>
    public PrehashedHasher Prehashed { get; }

    public Vocabulary Vocabulary { get; }

    /// <summary>
    /// In a twin, the buckets of some of its original's records; null in a detector whose space came from its own
    /// records. A private copy takes its thresholds from these.
    /// </summary>
    public PointSample? Reference { get; }

    /// <summary>Null unless the samples were cut down to fit a <see cref="Footprint"/>.</summary>
    public int? SampleSize { get; }

    /// <summary>Equal for spaces whose counts can be added.</summary>
    public ulong Id => _id ??= Identify();

    public long SizeInBytes =>
        Hasher.SizeInBytes
        + Vocabulary.SizeInBytes
        + (_evidence?.SizeInBytes ?? 0)
        + (Reference?.SizeInBytes ?? 0)
        + (200L * Schema.Fields.Count);

    /// <summary>Counters in the sample must have been replaced by their increases.</summary>
    public static FeatureSpace Fit(
        DetectorOptions options,
        Schema schema,
        Observation[] sample,
        Footprint? footprint = null
    )
    {
        LogRecord[] records = Array.ConvertAll(sample, seen => seen.Record);
        double[][] rows = Array.ConvertAll(records, schema.EncodeLeniently);
        DetectorOptions sized = options with { Bits = footprint?.Bits ?? options.Bits };
        PointHasher hasher = options.HashFamily switch
        {
            HashFamily.Srp => new SrpHasher(schema.Columns.Length, options),
            HashFamily.MinHash => MinHasher.Fit(schema, options, records, rows),
            _ => new GridHasher(schema, rows, sized, options.IsGrouped ? ByGroup(sample, rows) : []),
        };
        FieldEvidence? evidence = hasher is GridHasher grid
            ? FieldEvidence.Choose(grid, rows, options.IsGrouped, footprint?.Checks ?? CheckLimits.None)
            : null;
        var vocabulary = Vocabulary.Of(schema, hasher, records, rows);
        return new(options, schema, hasher, evidence, vocabulary, reference: null, footprint?.SampleSize);
    }

    public static FeatureSpace Read(ModelReader reader, DetectorOptions options)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        var schema = Schema.Read(reader, options.ToRules());
        ModelReader.Require(schema.Columns.Length > 0);
        bool hasChoices = section.Version >= 2;
        int bits = hasChoices ? reader.Int(1, options.BitCount) : options.BitCount;
        int sampleSize = hasChoices ? reader.Int(0, PointSample.CapacityFor(schema.Columns.Length)) : 0;
        bool isDensified = hasChoices && reader.Flag();
        PointHasher hasher = options.HashFamily switch
        {
            HashFamily.Srp => new SrpHasher(schema.Columns.Length, options),
            HashFamily.MinHash => new MinHasher(schema, options, isDensified),
            _ => new GridHasher(schema, reader, options with { Bits = bits }),
        };
        FieldEvidence? evidence = hasher is GridHasher grid ? FieldEvidence.ReadChoice(reader, grid) : null;
        var vocabulary = Vocabulary.Read(reader, schema);
        PointSample? reference = reader.Optional(() =>
            new PointSample(hasher.TableCount, ReferenceSize, options.Seed).Read(reader)
        );
        return new(options, schema, hasher, evidence, vocabulary, reference, sampleSize > 0 ? sampleSize : null);
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        Schema.Write(writer);
        writer.Integers([Hasher.Bits, SampleSize ?? 0]);
        writer.Flag(Hasher is MinHasher { IsDensified: true });
        Hasher.Write(writer);
        _evidence?.WriteChoice(writer);
        Vocabulary.Write(writer);
        writer.Optional(Reference, reference => reference.Write(writer));
    }

    /// <summary>Null where no field is a counter.</summary>
    public Increases? NewIncreases()
    {
        if (!Schema.HasRunningTotals || Hasher is not GridHasher grid)
        {
            return null;
        }

        IEnumerable<NumberScale?> scales = grid.Scales.Where((_, column) => Schema.Columns[column].IsRunningTotal);
        return new(Schema, Options.MaxGroups)
        {
            Usual = [.. scales.Select(scale => scale?.Median ?? 0)],
            LooksBackOneRecord = Reference is not null,
        };
    }

    public FieldEvidence? NewEvidence() => _evidence?.Blank();

    public PointSample NewSample(PointHasher hasher)
    {
        int fullSize = Options.IsGrouped ? GroupSampleSize : PointSample.CapacityFor(hasher.Width);
        int size = hasher == Hasher ? SampleSize ?? fullSize : fullSize;
        return new(hasher.Width, size, Options.Seed);
    }

    /// <summary>
    /// The space for a twin of this baseline. A twin's twin keeps the first reference, or it would carry records that
    /// may be private.
    /// </summary>
    public FeatureSpace ForTwin(GroupBaseline? original)
    {
        if (Reference is not null)
        {
            return this;
        }

        PointSample reference = new(Hasher.TableCount, ReferenceSize, Options.Seed);
        if (original is not null)
        {
            ToBuckets(original.LearnedCounts.Sample, original.Hasher, reference);
        }

        return WithReference(reference);
    }

    public FeatureSpace WithReference(PointSample? reference) =>
        new(Options, Schema, Hasher, _evidence, Vocabulary, reference, SampleSize);

    /// <summary>
    /// Without all that the records gave it but the fields' names and kinds. Only for <see cref="HashFamily.Srp"/>,
    /// whose hashes come from the seed alone.
    /// </summary>
    public FeatureSpace Bare() => new(Options, Schema.Bare(), Hasher, null, Vocabulary, null, SampleSize);

    /// <summary>Offers the buckets of the points to <paramref name="target"/>, and gives that.</summary>
    public PointSample ToBuckets(PointSample points, PointHasher hasher, PointSample target)
    {
        PointBlock block = hasher.NewBlock(PointBlock.FullSize, Schema.Columns.Length);
        PointBlock buckets = Prehashed.NewBlock(PointBlock.FullSize, 0);
        for (int first = 0; first < points.Count; first += block.Stride)
        {
            points.CopyTo(block, first);
            hasher.Hash(block, Kernels.Best);
            buckets.Count = 0;
            Prehashed.AppendBuckets(block, buckets);
            target.Offer(buckets, first, first);
        }

        return target;
    }

    /// <summary>What keeps the counts of two spaces with equal settings from being added, or null.</summary>
    public string? Differences(FeatureSpace other)
    {
        if (Id == other.Id)
        {
            return null;
        }

        string[] mine = ColumnNames();
        string[] theirs = other.ColumnNames();
        string[] onlyMine = [.. mine.Except(theirs, StringComparer.OrdinalIgnoreCase)];
        string[] onlyTheirs = [.. theirs.Except(mine, StringComparer.OrdinalIgnoreCase)];
        if (onlyMine.Length + onlyTheirs.Length == 0)
        {
            return Options.HashFamily == HashFamily.Srp
                ? "one was made by an earlier release, which hashed long vectors differently"
                : "each took its scales and hashes from its own records";
        }

        return $"their fields differ (only in the first: {Wording.Names(onlyMine)}; "
            + $"only in the second: {Wording.Names(onlyTheirs)})";
    }

    private static double[][][] ByGroup(Observation[] sample, double[][] rows) =>
        [.. sample.Zip(rows).GroupBy(pair => pair.First.Group, pair => pair.Second).Select(group => group.ToArray())];

    private string[] ColumnNames() =>
        [.. Schema.Columns.Select(field => $"{field.Name} as {(field.IsRunningTotal ? "Counter" : field.Kind)}")];

    private ulong Identify()
    {
        ModelWriter writer = new();
        writer.Integers([(int)Options.HashFamily, Hasher.Bits, Hasher.TableCount, Options.Seed]);
        writer.List(ColumnNames(), name => writer.Hash(TextHash.Of(name)));
        Hasher.WriteIdentity(writer);
        if (_evidence is not null)
        {
            _evidence.WriteIdentity(writer);
            foreach (Field field in Schema.Columns)
            {
                field.Templates?.WriteIdentity(writer);
                field.Measures?.WriteIdentity(writer);
            }
        }

        return writer.Written.ToArray().Aggregate(0UL, (hash, next) => TextHash.Combine(hash, next));
    }
}
