using System.Runtime.CompilerServices;
using Ace.Common;

namespace Ace.Records;

/// <summary>The places in messages that hold a value, each known by the tokens around it.</summary>
internal sealed class Slots
{
    /// <summary>The most tokens in one value.</summary>
    public const int LongestValue = 8;

    /// <summary>The name of a host is a value wherever it stands, as an address is.</summary>
    public bool MasksHosts { get; init; }

    /// <summary>Places that hold one token: see <see cref="KeyOfSingle"/>.</summary>
    public HashSet<ulong> Singles { get; } = [];

    /// <summary>Places that hold one of a few names. A word there that says what happened stays.</summary>
    public HashSet<ulong> Names { get; } = [];

    /// <summary>What comes before a value of varying length: see <see cref="KeyBefore"/>.</summary>
    public HashSet<ulong> Openers { get; } = [];

    /// <summary>An opener with what comes after its value: see <see cref="KeyOfSpan"/>.</summary>
    public HashSet<ulong> Spans { get; } = [];

    /// <summary>Null where masks and edges alone say too little about a place to tell it from others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong? KeyOfSingle(ulong twoBefore, ulong before, ulong after)
    {
        if (Token.IsWord(before) || (before == Token.Edge && Token.IsWord(after)))
        {
            return TextHash.Combine(before, after);
        }

        return Token.IsWord(twoBefore) && Token.IsWord(after) ? TextHash.Combine(~twoBefore, after) : null;
    }

    public static ulong KeyBefore(ReadOnlySpan<Token> tokens, int start) =>
        TextHash.Combine(Token.HashAt(tokens, start - 2), Token.HashAt(tokens, start - 1));

    public static ulong KeyOfSpan(ulong opener, ReadOnlySpan<Token> tokens, int end) =>
        TextHash.Combine(TextHash.Combine(opener, Token.HashAt(tokens, end)), Token.HashAt(tokens, end + 1));

    /// <summary>Masks the values, and gives the tokens that are left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<Token> Mask(ReadOnlySpan<char> message, Span<Token> tokens)
    {
        tokens = Spans.Count > 0 ? MaskSpans(tokens) : tokens;
        return MasksHosts || Singles.Count > 0 ? MaskSingles(message, tokens) : tokens;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<Token> MaskSingles(ReadOnlySpan<char> message, Span<Token> tokens)
    {
        ulong twoBefore = Token.Edge;
        ulong before = Token.Edge;
        int lastMasked = int.MinValue;
        for (int i = 0; i < tokens.Length; i++)
        {
            Token token = tokens[i];
            ulong? key = token.IsMask ? null : KeyOfSingle(twoBefore, before, Token.HashAt(tokens, i + 1));
            bool isValue =
                (key is { } single && Singles.Contains(single))
                || (
                    key is { } name
                    && lastMasked != i - 1
                    && Names.Contains(name)
                    && !TellingWords.SaysWhatHappened(message, token)
                )
                || (MasksHosts && token.Kind == TokenKind.Dotted && TellingWords.IsHostName(token.In(message)));
            if (isValue)
            {
                tokens[i].Hash = TextTokens.Mask;
                lastMasked = i;
            }

            twoBefore = before;
            before = token.Hash;
        }

        return lastMasked >= 0 ? Token.JoinMasks(tokens) : tokens;
    }

    public Span<Token> MaskSpans(Span<Token> tokens)
    {
        for (int start = 0; start < tokens.Length; start++)
        {
            int end = EndOfValue(tokens, start);
            foreach (ref Token token in tokens[start..end])
            {
                token.Hash = TextTokens.Mask;
            }

            start = Math.Max(start, end - 1);
        }

        return Token.JoinMasks(tokens);
    }

    /// <summary>The start itself, if no value starts there.</summary>
    private int EndOfValue(ReadOnlySpan<Token> tokens, int start)
    {
        ulong opener = KeyBefore(tokens, start);
        int last = Openers.Contains(opener) ? Math.Min(tokens.Length, start + LongestValue) : start;
        for (int end = start + 1; end <= last; end++)
        {
            if (Spans.Contains(KeyOfSpan(opener, tokens, end)))
            {
                return end;
            }
        }

        return start;
    }
}
