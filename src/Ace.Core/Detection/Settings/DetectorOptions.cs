using System.Globalization;
using Ace.Common;
using Ace.Records;
using Ace.Storage;

namespace Ace.Detection;

/// <summary>A detector's settings. The defaults are meant for any data.</summary>
public sealed record DetectorOptions
{
    internal const double DefaultFalseAlarmRate = 0.001;
    internal const int DefaultMaxGroups = 1024;

    /// <summary>The groups in their first records that are kept for each one that is judged.</summary>
    internal const int NewcomersPerGroup = 8;

    private const int MaxWindow = 1_000_000;
    private const int MaxShingle = 64;
    private const int MaxBits = 24;
    private const int MaxTables = 2048;
    private const long MaxCounterBytes = 1L << 30;
    private const long MaxGroupBytes = 8 * MaxCounterBytes;

    private static readonly Section s_section = new("DOPT", Version: 3);

    /// <summary>What makes two records alike.</summary>
    public HashFamily HashFamily { get; init; }

    /// <summary>The paper's K: each table has 2^K counters. Null takes the family's default.</summary>
    public int? Bits { get; init; }

    /// <summary>The paper's L: the number of count arrays. Null takes the family's default.</summary>
    public int? Tables { get; init; }

    /// <summary>The share of normal records that may be called anomalies.</summary>
    public double FalseAlarmRate { get; init; } = DefaultFalseAlarmRate;

    /// <summary>Decides every random choice.</summary>
    public long Seed { get; init; }

    /// <summary>Kinds that override the inferred ones, by field name.</summary>
    public IReadOnlyDictionary<string, FieldKind> FieldKinds { get; init; } = new Dictionary<string, FieldKind>();

    /// <summary>Wildcard patterns for the fields to consider. With none, all are.</summary>
    public IReadOnlyList<string> IncludeFields { get; init; } = [];

    /// <summary>Wildcard patterns for the fields to leave out.</summary>
    public IReadOnlyList<string> ExcludeFields { get; init; } = [];

    /// <summary>Settles numbers and dates that have two readings. The machine's culture is never used.</summary>
    public CultureInfo? Culture { get; init; }

    /// <summary>Old records count for less and less. With groups, each has its own clock.</summary>
    public HalfLife? HalfLife { get; init; }

    /// <summary>
    /// Only this many of the latest records count, in each group. They are kept, at four bytes a field.
    /// </summary>
    public int? Window { get; init; }

    /// <summary>The field that tells a record's time.</summary>
    public string? TimeProperty { get; init; }

    /// <summary>
    /// Judge a record only against those with the same values in these fields. <c>Hour</c> and <c>Weekday</c> may come
    /// from <see cref="TimeProperty"/>.
    /// </summary>
    public IReadOnlyList<string> GroupBy { get; init; } = [];

    /// <summary>The most groups that are judged. Past that, the one unseen for longest is forgotten.</summary>
    public int MaxGroups { get; init; } = DefaultMaxGroups;

    /// <summary>Judge this many records in a row as one.</summary>
    public int Shingle { get; init; } = 1;

    /// <summary>
    /// The detector comes from a format 1 file, whose groups were made from keys as they were spelled, and from the UTC
    /// hours of a log file's times. It goes on so, or its records would be judged in the wrong groups.
    /// </summary>
    internal bool ReadsAsFormat1 { get; init; }

    /// <summary>
    /// The detector was saved before there were fast hashes or a bound on a wide detector's size. It goes on without
    /// them, even if it is still warming up, or it would not match its twins.
    /// </summary>
    internal bool KeepsFirstMethods { get; init; }

    /// <summary>It may give up counters and samples to stay within 4 MiB. Any other size is taken as meant.</summary>
    internal bool ShrinksWhenWide =>
        HashFamily == HashFamily.Grid && !IsGrouped && !KeepsFirstMethods && (BitCount, TableCount) == DefaultSize;

    internal int BitCount => Bits ?? DefaultSize.Bits;

    internal int TableCount => Tables ?? DefaultSize.Tables;

    internal bool IsGrouped => GroupBy.Count > 0;

    internal bool Forgets => HalfLife is not null || Window is not null;

    /// <summary>A record's counters depend on that record alone, and stay.</summary>
    internal bool IsPlain => !IsGrouped && !Forgets && Shingle == 1;

    /// <summary>A record has a group, a time or a shingle to be found.</summary>
    internal bool HasContext => !IsPlain || TimeProperty is not null;

    /// <summary>The fields that must be read even if they are not judged.</summary>
    internal string[] ContextFields => TimeProperty is null ? [.. GroupBy] : [.. GroupBy, TimeProperty];

    /// <summary>The settings that detectors must share to be merged, under their parameters' names.</summary>
    internal (string Name, string Value)[] Structure =>
        [
            (nameof(HashFamily), $"{HashFamily}"),
            (nameof(Bits), $"{BitCount}"),
            (nameof(Tables), $"{TableCount}"),
            (nameof(Seed), Wording.Count(Seed)),
            (nameof(HalfLife), HalfLife?.ToString() ?? "none"),
            (nameof(Window), Window is { } size ? Wording.Count(size) : "none"),
            (nameof(TimeProperty), Show(TimeProperty is null ? [] : [TimeProperty])),
            (nameof(GroupBy), Show(GroupBy)),
            (nameof(Shingle), $"{Shingle}"),
            (nameof(MaxGroups), $"{MaxGroups}"),
        ];

    /// <summary>Every setting, under its parameter's name.</summary>
    internal (string Name, string Value)[] Settings =>
        [
            .. Structure,
            (nameof(FalseAlarmRate), FalseAlarmRate.ToString(CultureInfo.InvariantCulture)),
            (nameof(Culture), Show(Culture is null ? [] : [Culture.Name])),
            (
                "FieldKind",
                Show(FieldKinds.Select(kind => $"{kind.Key}={kind.Value}").Order(StringComparer.OrdinalIgnoreCase))
            ),
            ("Property", Show(IncludeFields.Order(StringComparer.OrdinalIgnoreCase))),
            ("ExcludeProperty", Show(ExcludeFields.Order(StringComparer.OrdinalIgnoreCase))),
        ];

    private (int Bits, int Tables) DefaultSize =>
        HashFamily switch
        {
            _ when IsGrouped => (10, 32),
            HashFamily.Srp => (15, 50),
            _ => (14, 64),
        };

    internal static DetectorOptions Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        return new()
        {
            HashFamily = reader.Choice<HashFamily>(),
            Bits = reader.Int(),
            Tables = reader.Int(),
            Seed = reader.Integer(),
            MaxGroups = reader.Int(),
            Shingle = reader.Int(),
            Window = ReadWindow(reader),
            FalseAlarmRate = reader.Real(),
            FieldKinds = reader
                .List(() => (reader.Text(), reader.Choice<FieldKind>()))
                .ToDictionary(StringComparer.OrdinalIgnoreCase),
            IncludeFields = reader.List(reader.Text, Schema.MaxFields),
            ExcludeFields = reader.List(reader.Text, Schema.MaxFields),
            GroupBy = reader.List(reader.Text),
            TimeProperty = reader.Optional(reader.Text),
            Culture = reader.OptionalCulture(),
            HalfLife = reader.Optional(() => HalfLife.Read(reader)),
            ReadsAsFormat1 = section.Version < 2 || reader.Flag(),
            KeepsFirstMethods = section.Version < 3 || reader.Flag(),
        };
    }

    // Sizes are written as they were resolved, so that a later release may have other defaults.
    internal void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        writer.Integers([(int)HashFamily, BitCount, TableCount, Seed, MaxGroups, Shingle, Window ?? 0]);
        writer.Real(FalseAlarmRate);
        writer.List(FieldKinds.OrderBy(field => field.Key, StringComparer.Ordinal), field =>
        {
            writer.Text(field.Key);
            writer.Integer((int)field.Value);
        });
        writer.List(IncludeFields, writer.Text);
        writer.List(ExcludeFields, writer.Text);
        writer.List(GroupBy, writer.Text);
        writer.Optional(TimeProperty, writer.Text);
        writer.Optional(Culture?.Name, writer.Text);
        writer.Optional(HalfLife, halfLife => halfLife.Write(writer));
        writer.Flag(ReadsAsFormat1);
        writer.Flag(KeepsFirstMethods);
    }

    internal FieldRules ToRules() =>
        new(
            new FieldSelection(IncludeFields, ExcludeFields),
            new Dictionary<string, FieldKind>(FieldKinds, StringComparer.OrdinalIgnoreCase),
            Notation.Of(Culture),
            NumbersOnly: HashFamily == HashFamily.Srp
        )
        {
            GroupBy = GroupBy,
            TimeProperty = TimeProperty,
            Shingle = Shingle,
            JudgesIncreases = HashFamily == HashFamily.Grid,
            JudgesMeasures = HashFamily == HashFamily.Grid && !ReadsAsFormat1,
            TemplateUse = ReadsAsFormat1 ? null : TemplateUse.Judging,
            ReadsAsFormat1 = ReadsAsFormat1,
            TakesSparseVectors = HashFamily != HashFamily.Grid,
        };

    internal void Validate()
    {
        Require(Enum.IsDefined(HashFamily), $"HashFamily must be Grid, Srp or MinHash.");
        Require(
            BitCount is >= 1 and <= MaxBits,
            $"Bits must be 1 to {MaxBits}, not {BitCount}: each table has 2^Bits counters."
        );
        Require(TableCount is >= 1 and <= MaxTables, $"Tables must be 1 to {MaxTables}, not {TableCount}.");
        long bytes = (long)TableCount * sizeof(ushort) << BitCount;
        Require(
            bytes <= MaxCounterBytes,
            $"{TableCount} tables of {BitCount} bits need {bytes >> 20} MiB, and the limit is {MaxCounterBytes >> 20}.",
            "Lower Bits or Tables."
        );
        Require(FalseAlarmRate is > 0 and < 1, $"FalseAlarmRate must be above 0 and below 1, not {FalseAlarmRate}.");
        Require(
            Math.Max(IncludeFields.Count, ExcludeFields.Count) <= Schema.MaxFields,
            $"At most {Schema.MaxFields} fields can be named. Use wildcards."
        );
        Require(HalfLife is null || Window is null, $"HalfLife and Window are two ways to forget. Give one of them.");
        Require(
            Window is null or (>= Milestones.ReadyAt and <= MaxWindow),
            $"Window must be {Milestones.ReadyAt} to {MaxWindow} records, not {Window}.",
            "HalfLife can be longer, and keeps no records."
        );
        Require(Shingle is >= 1 and <= MaxShingle, $"Shingle must be 1 to {MaxShingle} records, not {Shingle}.");
        Require(MaxGroups is >= 1 and <= 1_000_000, $"MaxGroups must be 1 to 1000000, not {MaxGroups}.");
        long groupBytes = bytes * MaxGroups;
        const long MaxMiB = MaxGroupBytes >> 20;
        Require(
            !IsGrouped || groupBytes <= MaxGroupBytes,
            $"{MaxGroups} groups with counters of this size need {groupBytes >> 20} MiB, and the limit is {MaxMiB}.",
            "Lower MaxGroups, Bits or Tables."
        );
        HalfLife?.CheckAgainst(TimeProperty);
        foreach ((string name, FieldKind kind) in FieldKinds)
        {
            Require(
                Enum.IsDefined(kind),
                $"The kind of '{name}' must be one of {string.Join(", ", Enum.GetNames<FieldKind>())}."
            );
            Require(
                HashFamily != HashFamily.Srp
                    || kind is FieldKind.Number or FieldKind.Duration or FieldKind.Ignore
                    || GroupBy.Contains(name, StringComparer.OrdinalIgnoreCase),
                $"Srp takes only numbers, so '{name}' cannot be {kind}. Use the Grid family."
            );
        }
    }

    private static int? ReadWindow(ModelReader reader)
    {
        int size = reader.Int();
        return size > 0 ? size : null;
    }

    private static string Show(IEnumerable<string> names) =>
        names.Any() ? Wording.Printable(string.Join(", ", names), int.MaxValue) : "none";

    private static void Require(bool condition, FormattableString problem, string? advice = null)
    {
        if (!condition)
        {
            string message = FormattableString.Invariant(problem);
            throw new ArgumentException(advice is null ? message : $"{message} {advice}");
        }
    }
}
