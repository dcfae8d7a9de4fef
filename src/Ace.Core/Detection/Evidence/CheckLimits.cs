namespace Ace.Detection;

/// <summary>The most pairs that are watched, and the most values that one check of a category lists.</summary>
internal readonly record struct CheckLimits(int Pairs, int Values)
{
    public static CheckLimits None { get; } = new(int.MaxValue, int.MaxValue);
}
