namespace Ace.Series;

/// <summary>The ways in which a value can be out of bounds.</summary>
internal enum Sign
{
    None,

    /// <summary>It, or the last few together, are far from the forecast.</summary>
    Sudden,

    /// <summary>The values have been to one side for some time.</summary>
    Lasting,

    /// <summary>They vary much more than they did, or much less.</summary>
    Variability,

    /// <summary>They have stopped varying.</summary>
    Flat,

    /// <summary>A peak that comes every day did not.</summary>
    MissedPeak,
}

/// <summary>What a detector makes of one value.</summary>
/// <param name="Value">The value.</param>
/// <param name="Expected">Its forecast.</param>
/// <param name="Spread">Most values are within this of their forecast.</param>
/// <param name="Score">A multiple of the bound, or 0 within it. It is negative for too low, or too steady.</param>
/// <param name="Sign">The view that gave the score, if that is news.</param>
internal readonly record struct Reading(double Value, double Expected, double Spread, double Score, Sign Sign)
{
    /// <summary>How much the last few values vary, as a multiple of what is usual.</summary>
    public double Roughness { get; init; }
}
