using System.Management.Automation;
using Ace.Common;
using Ace.Entities;
using Ace.PowerShell.Reading;
using Ace.Records;

namespace Ace.PowerShell;

/// <summary>An <see cref="Entities.Entity"/>, with its representative as the object that was piped in.</summary>
public sealed class HeavyEntity
{
    internal HeavyEntity(Entity entity) => Entity = entity;

    public double Fraction => Entity.Fraction;

    public long Occurrences => Entity.Occurrences;

    public bool IsLowerBound => Entity.IsLowerBound;

    public double Radius => Entity.Radius;

    public EntityMetric Metric => Entity.Space.Metric;

    public string? Pattern => Entity.Pattern;

    public PSObject? Representative =>
        field ??= Entity.Point.Source as PSObject ?? RecordObjects.AsGiven(Entity.Representative);

    /// <summary>The pattern, or else the representative, on one line and safe to print.</summary>
    public string Summary =>
        Pattern is null ? RecordSummary.Of(Representative, FieldSelection.All) : Wording.Printable(Pattern, 200);

    internal Entity Entity { get; }

    public override string ToString() => Summary;
}

/// <summary>The entity that a record belongs to, if any.</summary>
public sealed class HeavyEntityMatch
{
    internal HeavyEntityMatch(HeavyEntity? entity, double? distance, long index, PSObject? input)
    {
        Entity = entity;
        Distance = distance;
        Index = index;
        InputObject = input;
    }

    public long Index { get; }

    public bool IsNoise => Entity is null;

    public HeavyEntity? Entity { get; }

    /// <summary>To the entity's representative.</summary>
    public double? Distance { get; }

    public PSObject? InputObject { get; }

    /// <summary>The record on one line, safe to print.</summary>
    public string Summary => RecordSummary.Of(InputObject, FieldSelection.All);
}

public enum EntityChange
{
    Appeared,
    Vanished,
}

/// <summary>An entity that is on one side of a comparison and hardly on the other.</summary>
public sealed class HeavyEntityChange
{
    private readonly HeavyEntity _entity;

    internal HeavyEntityChange(EntityChange change, HeavyEntity entity, double elsewhere)
    {
        Change = change;
        _entity = entity;
        bool hasAppeared = change == EntityChange.Appeared;
        Before = hasAppeared ? elsewhere : entity.Fraction;
        After = hasAppeared ? entity.Fraction : elsewhere;
    }

    public EntityChange Change { get; }

    /// <summary>Its share of the reference.</summary>
    public double Before { get; }

    public double After { get; }

    public string? Pattern => _entity.Pattern;

    public PSObject? Representative => _entity.Representative;

    /// <inheritdoc cref="HeavyEntity.Summary"/>
    public string Summary => _entity.Summary;
}
