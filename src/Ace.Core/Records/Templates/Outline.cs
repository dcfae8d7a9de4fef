using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Ace.Common;

namespace Ace.Records;

/// <summary>
/// A message with each run of digits cut to one 0. Messages with one outline have the same tokens, and an outline is
/// hashed eight characters at a time, several times as fast as tokens are found.
/// </summary>
internal static class Outline
{
    /// <summary>In longer text, the length of a number could decide whether a quote is closed soon enough.</summary>
    public const int MaxLength = Tokenizer.LongestQuote;

    private const int Width = 8;

    // So many hex digits and colons may be too long for an address, which the length of a number could decide.
    private const int WindowsOfLongAddress = (TextTokens.LongestAddress / Width) - 1;

    // For each set of a window's characters, the shuffle that moves them to its start.
    private static readonly Vector128<byte>[] s_packings = [.. Enumerable.Range(0, 1 << Width).Select(PackingOf)];

    /// <summary>False for a message whose tokens may not follow from its outline.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryHash(ReadOnlySpan<char> message, out ulong hash)
    {
        hash = 0;
        if (!Vector128.IsHardwareAccelerated || message.Length is < Width or > MaxLength)
        {
            return false;
        }

        ReadOnlySpan<ushort> codes = MemoryMarshal.Cast<char, ushort>(message);
        Span<ushort> outline = stackalloc ushort[MaxLength + (2 * Width)];
        int length = 0;
        int hexWindows = 0;
        uint endedInDigit = 0;
        for (int place = 0; place < codes.Length; place += Width)
        {
            // The last window ends with the text, and what it has before the place is not kept again.
            int first = Math.Min(place, codes.Length - Width);
            var window = Vector128.Create(codes[first..]);
            Vector128<ushort> isDigit = InRange(window, '0', '9');
            Vector128<ushort> isHex =
                InRange(window, '0', ':') | InRange(window | Vector128.Create((ushort)0x20), 'a', 'f');
            hexWindows = isHex == Vector128<ushort>.AllBitsSet ? hexWindows + 1 : 0;
            if (hexWindows == WindowsOfLongAddress)
            {
                return false;
            }

            uint digits = isDigit.ExtractMostSignificantBits();
            uint repeats = digits & ((digits << 1) | endedInDigit);
            uint kept = ~repeats & (0xFFu << (place - first)) & 0xFF;
            Vector128<ushort> masked = Vector128.ConditionalSelect(isDigit, Vector128.Create((ushort)'0'), window);
            Vector128.Shuffle(masked.AsByte(), s_packings[kept]).AsUInt16().CopyTo(outline[length..]);
            length += BitOperations.PopCount(kept);
            endedInDigit = digits >> (Width - 1);
        }

        Vector128<ushort>.Zero.CopyTo(outline[length..]);
        hash = HashOf(MemoryMarshal.Cast<ushort, ulong>(outline[..(length + Width - 1)]), length);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<ushort> InRange(Vector128<ushort> window, char low, char high) =>
        Vector128.LessThanOrEqual(window - Vector128.Create((ushort)low), Vector128.Create((ushort)(high - low)));

    /// <summary>Two parts go into each multiplication, and both halves of the product are kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong HashOf(ReadOnlySpan<ulong> parts, int length)
    {
        ulong hash = SeededRandom.Mix((ulong)length);
        for (int part = 0; part + 1 < parts.Length; part += 2)
        {
            ulong high = Math.BigMul(parts[part] ^ hash, parts[part + 1] ^ 0x9E3779B97F4A7C15, out ulong low);
            hash = high ^ low;
        }

        return hash;
    }

    private static Vector128<byte> PackingOf(int kept)
    {
        Span<byte> sources = stackalloc byte[2 * Width];
        int count = 0;
        for (int source = 0; source < sources.Length; source++)
        {
            if (((kept >> (source / 2)) & 1) == 1)
            {
                sources[count++] = (byte)source;
            }
        }

        return Vector128.Create<byte>(sources);
    }
}
