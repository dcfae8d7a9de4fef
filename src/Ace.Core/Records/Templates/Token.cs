namespace Ace.Records;

internal enum TokenKind : byte
{
    Word,

    /// <summary>A word with dots in it, such as the name of a host or a class.</summary>
    Dotted,

    /// <summary>A whole path or URL.</summary>
    Path,

    /// <summary>All that is between two quotes, if that is one word.</summary>
    Quoted,

    /// <summary>The same, if it is several.</summary>
    Phrase,
}

/// <summary>One part of a message.</summary>
/// <param name="Hash">Of its text without what varies, or <see cref="TextTokens.Mask"/> if all of it does.</param>
/// <param name="Start">Where it starts.</param>
/// <param name="End">Where it ends.</param>
/// <param name="Kind">What it is.</param>
internal record struct Token(ulong Hash, short Start, short End, TokenKind Kind)
{
    /// <summary>Stands for the token before the first, and for the one after the last.</summary>
    public const ulong Edge = 0;

    public readonly bool IsMask => Hash == TextTokens.Mask;

    public readonly bool HasParts => Kind >= TokenKind.Path;

    public readonly ReadOnlySpan<char> In(ReadOnlySpan<char> message) => message[Start..End];

    /// <summary>False for a mask and for an edge.</summary>
    public static bool IsWord(ulong hash) => hash > TextTokens.Mask;

    public static ulong HashAt(ReadOnlySpan<Token> tokens, int place) =>
        (uint)place < (uint)tokens.Length ? tokens[place].Hash : Edge;

    /// <summary>Makes each run of masks one token, and gives the tokens that are left.</summary>
    public static Span<Token> JoinMasks(Span<Token> tokens)
    {
        int count = 0;
        foreach (Token token in tokens)
        {
            if (token.IsMask && count > 0 && tokens[count - 1].IsMask)
            {
                tokens[count - 1].End = token.End;
            }
            else
            {
                tokens[count++] = token;
            }
        }

        return tokens[..count];
    }
}
