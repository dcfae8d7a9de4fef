using System.Runtime.CompilerServices;

namespace Ace.Common;

/// <summary>A hash of text that ignores letter case, copies nothing, and is the same in every process.</summary>
internal static class TextHash
{
    private const ulong FnvOffset = 0xCBF29CE484222325;
    private const ulong FnvPrime = 0x100000001B3;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ulong Of(ReadOnlySpan<char> text)
    {
        // FNV-1a, then a mix, because FNV leaves its low bits weak.
        ulong hash = FnvOffset;
        foreach (char letter in text)
        {
            uint caseBit = char.IsAsciiLetterUpper(letter) ? 0x20u : 0;
            uint folded = char.IsAscii(letter) ? letter | caseBit : char.ToLowerInvariant(letter);
            hash = (hash ^ folded) * FnvPrime;
        }

        return SeededRandom.Mix(hash);
    }

    /// <summary>The same, but letter case counts.</summary>
    public static ulong OfExact(ReadOnlySpan<char> text)
    {
        ulong hash = FnvOffset;
        foreach (char letter in text)
        {
            hash = (hash ^ letter) * FnvPrime;
        }

        return SeededRandom.Mix(hash);
    }

    /// <summary>The hash of a sequence; order matters.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Combine(ulong first, ulong second) => SeededRandom.Mix((first * FnvPrime) + second);
}
