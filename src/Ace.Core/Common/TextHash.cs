using System.Runtime.CompilerServices;

namespace Ace.Common;

/// <summary>A hash of text that ignores letter case, copies nothing, and is the same in every process.</summary>
internal static class TextHash
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ulong Of(ReadOnlySpan<char> text)
    {
        // FNV-1a, then a mix, because FNV leaves its low bits weak.
        ulong hash = 0xCBF29CE484222325;
        foreach (char letter in text)
        {
            uint folded = char.IsAscii(letter)
                ? letter | (char.IsAsciiLetterUpper(letter) ? 0x20u : 0)
                : char.ToLowerInvariant(letter);
            hash = (hash ^ folded) * 0x100000001B3;
        }

        return SeededRandom.Mix(hash);
    }

    /// <summary>The same, but letter case counts.</summary>
    public static ulong OfExact(ReadOnlySpan<char> text)
    {
        ulong hash = 0xCBF29CE484222325;
        foreach (char letter in text)
        {
            hash = (hash ^ letter) * 0x100000001B3;
        }

        return SeededRandom.Mix(hash);
    }

    /// <summary>The hash of a sequence; order matters.</summary>
    public static ulong Combine(ulong first, ulong second) => SeededRandom.Mix((first * 0x100000001B3) + second);
}
