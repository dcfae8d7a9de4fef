using Ace.Storage;

namespace Ace.Detection;

/// <summary>
/// Watches one field, or one field given its partner. Different checks may be updated from different threads.
/// </summary>
internal abstract class FieldCheck(int column, int? partner)
{
    /// <summary>What this share of the records has in common is never evidence against one of them.</summary>
    public const int CommonOneIn = 64;

    public int Column => column;

    public int? Partner => partner;

    public abstract long SizeInBytes { get; }

    /// <summary>Its counts may differ if the same points come in another order.</summary>
    public virtual bool DependsOnOrder => false;

    /// <summary>Adds <paramref name="change"/>, 1 or -1, for each of the block's points.</summary>
    public abstract void Update(PointBlock block, int change);

    /// <summary>The same check, with nothing counted.</summary>
    public abstract FieldCheck Blank();

    public abstract void Fade(in Fading fading);

    /// <summary>Adds the counts of the same check in a twin.</summary>
    public abstract void Absorb(FieldCheck other);

    /// <summary>Writes what is watched, and not the counts.</summary>
    public abstract void WriteChoice(ModelWriter writer);

    public abstract void WriteCounts(ModelWriter writer);

    public abstract void ReadCounts(ModelReader reader);

    /// <summary>
    /// The records whose category (or gap) is about as rare as this point's or rarer, the point itself included if it
    /// was learned. Null where the point has nothing to count.
    /// </summary>
    public abstract long? RareRecords(PointBlock block, int point, int ownCount);

    /// <summary>The most records that this check could call rare without passing <paramref name="limit"/>.</summary>
    public abstract long RareRecordsWithin(long limit);
}
