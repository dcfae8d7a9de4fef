using System.Management.Automation;
using Ace.Common;
using Ace.Entities;
using Ace.Records;
using Ace.Storage;

namespace Ace.PowerShell.Commands;

/// <summary>Says what appeared and vanished between two trackers, or two results of Find-HeavyEntity.</summary>
[Cmdlet(VerbsData.Compare, "HeavyEntity")]
[OutputType(typeof(HeavyEntityChange))]
public sealed class CompareHeavyEntityCommand : PSCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    [AllowNull]
    [AllowEmptyCollection]
    public PSObject[]? Reference { get; set; }

    [Parameter(Mandatory = true, Position = 1)]
    [AllowNull]
    [AllowEmptyCollection]
    public PSObject[]? Difference { get; set; }

    /// <summary>An entity counts as absent from a side where its share is this many times smaller.</summary>
    [Parameter]
    [ValidateRange(1.0, 1e9)]
    public double Ratio { get; set; } = 4;

    protected override void EndProcessing() => WriteObject(this.CheckSettings(Compare), enumerateCollection: true);

    private static Side ToSide(PSObject[]? given)
    {
        if (given is [var only] && LanguagePrimitives.TryConvertTo(only, out EntityTracker tracker))
        {
            return new(tracker.Find(), tracker.ShareNear);
        }

        Entity[] entities = [.. (given ?? []).Select(ToEntity)];
        return new(entities, entity =>
            Entity.Nearest(entities, entity.Representative, entity.Point.Source).Entity?.Fraction ?? 0
        );
    }

    private static Entity ToEntity(PSObject? given)
    {
        if (given?.BaseObject is not HeavyEntity result)
        {
            throw new ArgumentException(
                "Each side must be a tracker, or results of Find-HeavyEntity from this session. "
                    + "To keep a snapshot, save its tracker with Export-AceModel."
            );
        }

        return result.Entity;
    }

    private HeavyEntityChange[] Compare()
    {
        Side before = ToSide(Reference);
        Side after = ToSide(Difference);
        try
        {
            return [.. OnlyIn(after, before, EntityChange.Appeared), .. OnlyIn(before, after, EntityChange.Vanished)];
        }
        catch (RecordException)
        {
            throw new ModelException(
                ModelFault.ModelMismatch,
                $"The two sides hold different kinds of record: {Describe(before)}, and {Describe(after)}. "
                    + "Fill both in the same way."
            );
        }

        static string Describe(Side side) =>
            side.Entities is [var first, ..]
                ? $"{first.Space.Metric} on {Wording.Names(first.Space.FieldNames)}"
                : "one with no entities";
    }

    private IEnumerable<HeavyEntityChange> OnlyIn(Side side, Side other, EntityChange change) =>
        from entity in side.Entities
        let elsewhere = other.ShareNear(entity)
        where elsewhere * Ratio < entity.Fraction
        select new HeavyEntityChange(change, new(entity), elsewhere);

    private sealed record Side(IReadOnlyList<Entity> Entities, Func<Entity, double> ShareNear);
}
