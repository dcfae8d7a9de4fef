namespace Ace.Incidents;

/// <summary>Which incidents one run wants. None of this changes what is learned.</summary>
internal sealed record IncidentQuery
{
    public IgnoreList Ignored { get; init; } = new([]);

    /// <summary>What ended before this time, in UTC, is not given.</summary>
    public long SinceTicks { get; init; }

    /// <summary>In a search, the most to give.</summary>
    public int Top { get; init; } = int.MaxValue;
}
