namespace Ace.Detection;

/// <summary>The numbers of learned records at which a detector moves on.</summary>
internal static class Milestones
{
    /// <summary>The records needed for a verdict.</summary>
    public const int ReadyAt = 20;

    /// <summary>The records that settle fields, scales and hashes.</summary>
    public const int SettledAt = 2048;
}
