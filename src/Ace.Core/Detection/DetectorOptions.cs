using System.Globalization;
using Ace.Records;

namespace Ace.Detection;

/// <summary>A detector's settings. The defaults are meant for any data.</summary>
public sealed record DetectorOptions
{
    internal const double DefaultFalseAlarmRate = 0.001;

    private const int MaxBits = 24;
    private const int MaxTables = 2048;
    private const long MaxCounterBytes = 1L << 30;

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

    internal int BitCount => Bits ?? (HashFamily == HashFamily.Srp ? 15 : 14);

    internal int TableCount => Tables ?? (HashFamily == HashFamily.Srp ? 50 : 64);

    internal FieldRules ToRules() => new(
        new FieldSelection(IncludeFields, ExcludeFields),
        new Dictionary<string, FieldKind>(FieldKinds, StringComparer.OrdinalIgnoreCase),
        Culture is null ? null : Notation.Of(Culture),
        NumbersOnly: HashFamily == HashFamily.Srp);

    internal void Validate()
    {
        Require(Enum.IsDefined(HashFamily), $"HashFamily must be Grid, Srp or MinHash.");
        Require(BitCount is >= 1 and <= MaxBits, $"Bits must be 1 to {MaxBits}, not {BitCount}: each table has 2^Bits counters.");
        Require(TableCount is >= 1 and <= MaxTables, $"Tables must be 1 to {MaxTables}, not {TableCount}.");
        long bytes = (long)TableCount * sizeof(ushort) << BitCount;
        Require(bytes <= MaxCounterBytes, $"{TableCount} tables of {BitCount} bits need {bytes >> 20} MiB, and the limit is {MaxCounterBytes >> 20}. Lower Bits or Tables.");
        Require(FalseAlarmRate is > 0 and < 1, $"FalseAlarmRate must be above 0 and below 1, not {FalseAlarmRate}.");
        foreach ((string name, FieldKind kind) in FieldKinds)
        {
            Require(Enum.IsDefined(kind), $"The kind of '{name}' must be one of {string.Join(", ", Enum.GetNames<FieldKind>())}.");
            Require(
                HashFamily != HashFamily.Srp || kind is FieldKind.Number or FieldKind.Duration or FieldKind.Ignore,
                $"Srp takes only numbers, so '{name}' cannot be {kind}. Use the Grid family.");
        }
    }

    private static void Require(bool condition, FormattableString message)
    {
        if (!condition)
        {
            throw new ArgumentException(FormattableString.Invariant(message));
        }
    }
}
