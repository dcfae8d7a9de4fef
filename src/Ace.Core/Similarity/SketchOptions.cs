using Ace.Common;
using static System.FormattableString;

namespace Ace.Similarity;

/// <summary>What an <see cref="OddSketch"/> is a sketch of.</summary>
public enum SketchMode
{
    /// <summary>The set's minimum hashes. It measures similarity, for sets of any size.</summary>
    MinHash,

    /// <summary>The set itself. It counts the items that differ, up to about as many as it has bits.</summary>
    Direct,
}

/// <summary>What text is cut into.</summary>
public enum ShingleUnit
{
    /// <summary>Runs of letters and digits, with the marks that join them, as in an address.</summary>
    Word,

    /// <summary>Characters, with each run of white space as one space.</summary>
    Character,

    /// <summary>Lines that are not blank.</summary>
    Line,
}

/// <summary>How sets are made and sketched. Only sketches with the same options can be compared.</summary>
public sealed record SketchOptions
{
    internal const int DefaultBits = 512;
    internal const int MaxBits = 1 << 20;
    internal const int MaxSlots = 1 << 20;
    internal const int MaxShingle = 64;
    internal const double DefaultThreshold = 0.8;

    /// <summary>What is sketched.</summary>
    public SketchMode Mode { get; init; }

    /// <summary>The thesis's n: the size of the sketch.</summary>
    public int Bits { get; init; } = DefaultBits;

    /// <summary>
    /// The similarity that <see cref="SketchMode.MinHash"/> measures best. Sets that differ almost twice as much are
    /// too different to measure.
    /// </summary>
    public double Threshold { get; init; } = DefaultThreshold;

    /// <summary>Letter case tells items apart.</summary>
    public bool CaseSensitive { get; init; }

    /// <summary>What text is cut into.</summary>
    public ShingleUnit ShingleUnit { get; init; }

    /// <summary>How many units in a row make an item of text. Null is 5 for characters, and otherwise 1.</summary>
    public int? ShingleSize { get; init; }

    /// <summary>Decides the hashes.</summary>
    public long Seed { get; init; }

    internal int UnitsPerShingle => ShingleSize ?? (ShingleUnit == ShingleUnit.Character ? 5 : 1);

    /// <summary>
    /// The thesis's k = n / (4 (1 - J)), which fills a third of the bits at the threshold; 0 for
    /// <see cref="SketchMode.Direct"/>.
    /// </summary>
    internal int Slots =>
        Mode == SketchMode.Direct ? 0 : (int)Math.Min(int.MaxValue, Math.Round(Bits / (4 * (1 - Threshold))));

    internal SketchOptions Validated() => FindFault() is { } fault ? throw new ArgumentException(fault) : this;

    private string? FindFault()
    {
        if (!Enum.IsDefined(Mode) || !Enum.IsDefined(ShingleUnit))
        {
            return "Mode must be MinHash or Direct, and ShingleUnit Word, Character or Line.";
        }

        if (Bits is < 64 or > MaxBits)
        {
            return Invariant($"Bits must be 64 to {MaxBits}, not {Bits}.");
        }

        if (Threshold is not (> 0 and < 1))
        {
            return Invariant($"Threshold must be above 0 and below 1, not {Threshold}.");
        }

        if (Slots > MaxSlots)
        {
            return Invariant($"{Bits} bits at a threshold of {Threshold} need {Wording.Count(Slots)} hashes ")
                + $"of each item, and the limit is {Wording.Count(MaxSlots)}. Lower either, or use Direct mode.";
        }

        if (UnitsPerShingle is < 1 or > MaxShingle)
        {
            return Invariant($"ShingleSize must be 1 to {MaxShingle}, not {ShingleSize}.");
        }

        return null;
    }
}
