namespace Ace.Detection;

/// <summary>What makes two records share a counter.</summary>
public enum HashFamily
{
    /// <summary>
    /// They lie in one cell of a random grid over a few fields. For logs: it sees size, categories and gaps.
    /// </summary>
    Grid,

    /// <summary>
    /// They point the same way (signed random projections, as published). For embeddings: it is blind to size.
    /// </summary>
    Srp,

    /// <summary>They have words in common. For free text and token sets.</summary>
    MinHash,
}
