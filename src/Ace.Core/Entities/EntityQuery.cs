using Ace.Common;

namespace Ace.Entities;

/// <summary>What to ask of a tracker. The default gives every entity with the tracker's own least fraction.</summary>
public readonly record struct EntityQuery
{
    /// <summary>The least share. Below the tracker's own, entities may be missed.</summary>
    public double? MinFraction { get; init; }

    /// <summary>
    /// On a ladder: use the greatest radius up to this for every entity, in place of each one's least.
    /// </summary>
    public double? Radius { get; init; }

    /// <summary>Entities this near a denser one are duplicates of it.</summary>
    public double? Separation { get; init; }

    /// <summary>
    /// Give this many of the densest. With one radius and no <see cref="MinFraction"/>, they may be of any share.
    /// </summary>
    public int? Top { get; init; }

    internal EntityQuery Validated()
    {
        if (MinFraction is not (null or (> 0 and <= 1)) || Separation is < 0 or double.NaN || Top < 1)
        {
            throw new ArgumentException(
                "MinFraction must be above 0 and at most 1, Separation 0 or more, and Top 1 or more."
            );
        }

        return this;
    }

    /// <summary>Null where each entity takes its own.</summary>
    internal int? RungIn(MetricSpace space)
    {
        if (Radius is not { } radius)
        {
            return space.Radii.Length == 1 ? 0 : null;
        }

        double least = space.Radii[0];
        double greatest = space.Radii[^1];
        if (radius * MetricSpace.Tolerance >= least && radius <= greatest * MetricSpace.Tolerance)
        {
            return Array.FindLastIndex(space.Radii, rung => rung <= radius * MetricSpace.Tolerance);
        }

        string counted =
            least == greatest ? Wording.Number(least) : $"{Wording.Number(least)} to {Wording.Number(greatest)}";
        throw new ArgumentException(
            $"The tracker has counted within {counted} only. For other radii, make it with -MinRadius and -MaxRadius."
        );
    }
}
