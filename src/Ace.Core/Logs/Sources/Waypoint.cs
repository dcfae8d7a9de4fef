namespace Ace.Logs;

/// <summary>A place between two records, from which a later pass can go on without reading what comes before.</summary>
/// <param name="Index">Of the next record, in the whole input.</param>
/// <param name="Place">Where the text stood.</param>
/// <param name="Memory">What the parser knew there.</param>
internal sealed record Waypoint(long Index, TextPlace Place, IReadOnlyList<string> Memory);
