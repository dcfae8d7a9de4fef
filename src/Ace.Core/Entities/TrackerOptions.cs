using System.Globalization;
using Ace.Common;
using Ace.Records;
using Ace.Storage;
using static System.FormattableString;

namespace Ace.Entities;

/// <summary>How far apart two records are.</summary>
public enum EntityMetric
{
    /// <summary>Euclidean for numbers alone, Jaccard for one field of text, and otherwise Mixed.</summary>
    Auto,

    /// <summary>The straight line between the numbers, as they are given.</summary>
    Euclidean,

    /// <summary>The sum of the numbers' differences.</summary>
    Manhattan,

    /// <summary>1 minus the cosine of the angle between the numbers: 0 to 2.</summary>
    Cosine,

    /// <summary>
    /// The share of words and values that only one record has, with numbers and ids in text masked: 0 to 1.
    /// </summary>
    Jaccard,

    /// <summary>The greatest distance in any one field or array, each on a scale where 0.2 is near.</summary>
    Mixed,

    /// <summary>A function of the caller's.</summary>
    Custom,
}

/// <summary>A tracker's settings. The defaults are meant for any data.</summary>
public sealed record TrackerOptions
{
    internal const double DefaultMinFraction = 0.01;
    internal const double DefaultEpsilon = 0.5;
    internal const double DefaultDelta = 0.1;
    internal const int MaxRadii = 64;

    private const int MaxSamples = 1 << 20;

    private static readonly Section s_section = new("TOPT", Version: 2);

    /// <summary>The paper's f: every region with this share of the records is found.</summary>
    public double MinFraction { get; init; } = DefaultMinFraction;

    /// <summary>No region with under (1 - epsilon) times <see cref="MinFraction"/> is reported.</summary>
    public double Epsilon { get; init; } = DefaultEpsilon;

    /// <summary>The chance that some dense region is missed.</summary>
    public double Delta { get; init; } = DefaultDelta;

    /// <summary>How distance is measured.</summary>
    public EntityMetric Metric { get; init; }

    /// <summary>The one radius. With no radius of any kind, one is chosen from the first records.</summary>
    public double? Radius { get; init; }

    /// <summary>With <see cref="MaxRadius"/>, a ladder of radii in steps of at most the square root of 2.</summary>
    public double? MinRadius { get; init; }

    /// <summary>The top of the ladder.</summary>
    public double? MaxRadius { get; init; }

    /// <summary>Old records count for less and less.</summary>
    public HalfLife? HalfLife { get; init; }

    /// <summary>The field that tells a record's time.</summary>
    public string? TimeProperty { get; init; }

    /// <summary>Wildcard patterns for the fields to compare. With none, they are chosen.</summary>
    public IReadOnlyList<string> IncludeFields { get; init; } = [];

    /// <summary>Wildcard patterns for the fields to leave out.</summary>
    public IReadOnlyList<string> ExcludeFields { get; init; } = [];

    /// <summary>Settles numbers and dates that have two readings.</summary>
    public CultureInfo? Culture { get; init; }

    /// <summary>Decides every random choice.</summary>
    public long Seed { get; init; }

    /// <summary>
    /// The caller's distance, between the objects that records came from. It is never called on two threads at once.
    /// </summary>
    internal Func<object?, object?, double>? Distance { get; init; }

    /// <summary>The paper's m = ln(1 / (f delta)) / (f epsilon).</summary>
    internal double Samples => Math.Ceiling(-PortableMath.Log(MinFraction * Delta) / (MinFraction * Epsilon));

    internal bool IsVector => Metric is EntityMetric.Euclidean or EntityMetric.Manhattan or EntityMetric.Cosine;

    internal (string Name, string Value)[] Structure =>
        [
            (nameof(MinFraction), Wording.Number(MinFraction)),
            (nameof(Epsilon), Wording.Number(Epsilon)),
            (nameof(Delta), Wording.Number(Delta)),
            (nameof(HalfLife), HalfLife?.ToString() ?? "none"),
        ];

    /// <inheritdoc cref="Field.ReadsAsFormat1"/>
    internal bool ReadsAsFormat1 { get; init; }

    internal static TrackerOptions Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        return new()
        {
            MinFraction = reader.Real(),
            Epsilon = reader.Real(),
            Delta = reader.Real(),
            Radius = reader.OptionalReal(),
            MinRadius = reader.OptionalReal(),
            MaxRadius = reader.OptionalReal(),
            Metric = reader.Choice<EntityMetric>(),
            Seed = reader.Integer(),
            IncludeFields = reader.List(reader.Text, Schema.MaxFields),
            ExcludeFields = reader.List(reader.Text, Schema.MaxFields),
            TimeProperty = reader.Optional(reader.Text),
            Culture = reader.OptionalCulture(),
            HalfLife = reader.Optional(() => HalfLife.Read(reader)),
            ReadsAsFormat1 = section.Version < 2 || reader.Flag(),
        };
    }

    internal void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        writer.Real(MinFraction);
        writer.Real(Epsilon);
        writer.Real(Delta);
        writer.OptionalReal(Radius);
        writer.OptionalReal(MinRadius);
        writer.OptionalReal(MaxRadius);
        writer.Integer((int)Metric);
        writer.Integer(Seed);
        writer.List(IncludeFields, writer.Text);
        writer.List(ExcludeFields, writer.Text);
        writer.Optional(TimeProperty, writer.Text);
        writer.Optional(Culture?.Name, writer.Text);
        writer.Optional(HalfLife, halfLife => halfLife.Write(writer));
        writer.Flag(ReadsAsFormat1);
    }

    internal FieldRules ToRules() =>
        FieldRules.Inferring(new(IncludeFields, ExcludeFields), Culture, numbersOnly: IsVector) with
        {
            TimeProperty = TimeProperty,
            ReadsAsFormat1 = ReadsAsFormat1,
            TemplateUse = ReadsAsFormat1 ? null : TemplateUse.Grouping,
        };

    /// <summary>Null where the data must choose.</summary>
    internal double[]? Radii()
    {
        if (MinRadius is not { } least || MaxRadius is not { } greatest)
        {
            return Radius is { } radius ? [radius] : null;
        }

        double octaves = (PortableMath.Log(greatest) - PortableMath.Log(least)) / PortableMath.Log(2);
        int steps = (int)Math.Ceiling((2 * octaves) - 1e-9);
        return
        [
            .. Enumerable.Range(0, steps).Select(step => least * PortableMath.Exp2(octaves * step / steps)),
            greatest,
        ];
    }

    internal TrackerOptions Validated()
    {
        HalfLife?.CheckAgainst(TimeProperty);
        string? fault = FindSamplingFault() ?? FindDistanceFault();
        return fault is null ? this : throw new ArgumentException(fault);
    }

    private string? FindSamplingFault()
    {
        if (MinFraction is not (> 0 and <= 1))
        {
            return Invariant($"MinFraction must be above 0 and at most 1, not {MinFraction}. 0.01 is 1%.");
        }

        if (Epsilon is not (> 0 and < 1) || Delta is not (> 0 and < 1))
        {
            return "Epsilon and Delta must be above 0 and below 1.";
        }

        if (Samples is not <= MaxSamples)
        {
            return Invariant($"MinFraction {MinFraction} needs {Samples:N0} samples, ")
                + Invariant($"about {Samples / (1 << 20):N1} GiB at 1 KiB each, and the limit is {MaxSamples:N0}. ")
                + "Raise MinFraction or Epsilon.";
        }

        return null;
    }

    private string? FindDistanceFault()
    {
        if (!Enum.IsDefined(Metric) || (Metric == EntityMetric.Custom) != (Distance is not null))
        {
            return "Give either a Metric or a Distance of your own.";
        }

        if ((MinRadius is null) != (MaxRadius is null) || (Radius is not null && MinRadius is not null))
        {
            return "Give either Radius, or both MinRadius and MaxRadius.";
        }

        if (Radius is < 0 or > 1e18 or double.NaN)
        {
            return Invariant($"Radius must be from 0 to 1e18, not {Radius}.");
        }

        bool isLadder = MinRadius > 0 && MaxRadius >= MinRadius && MaxRadius <= 1e9 * MinRadius && MaxRadius <= 1e18;
        if (MinRadius is not null && !isLadder)
        {
            return "MinRadius must be above 0, and MaxRadius from 1 to a billion times as large.";
        }

        return null;
    }
}
