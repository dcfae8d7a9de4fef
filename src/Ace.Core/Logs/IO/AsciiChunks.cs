using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Ace.Logs;

/// <summary>
/// The short way from bytes to text, for the many logs that are all ASCII. .NET's decoder is as fast only once it has been
/// recompiled, which a first call does not last long enough for.
/// </summary>
internal static class AsciiChunks
{
    /// <summary>False if some byte is not ASCII. Then the text is of no use.</summary>
    /// <param name="bytes">A chunk of a file.</param>
    /// <param name="text">At least as long.</param>
    /// <param name="hasReturns">Some byte is a carriage return.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryWiden(ReadOnlySpan<byte> bytes, Span<char> text, out bool hasReturns)
    {
        ReadOnlySpan<Vector128<byte>> sources = MemoryMarshal.Cast<byte, Vector128<byte>>(bytes);
        Span<Vector128<ushort>> targets = MemoryMarshal.Cast<char, Vector128<ushort>>(text);
        Vector128<byte> allBits = default;
        Vector128<byte> returns = default;
        for (int i = 0; i < sources.Length; i++)
        {
            Vector128<byte> next = sources[i];
            allBits |= next;
            returns |= Vector128.Equals(next, Vector128.Create((byte)'\r'));
            targets[2 * i] = Vector128.WidenLower(next);
            targets[(2 * i) + 1] = Vector128.WidenUpper(next);
        }

        bool isAscii = allBits.ExtractMostSignificantBits() == 0;
        hasReturns = returns != default;
        for (int i = sources.Length * Vector128<byte>.Count; i < bytes.Length; i++)
        {
            isAscii &= bytes[i] < 0x80;
            hasReturns |= bytes[i] == '\r';
            text[i] = (char)bytes[i];
        }

        return isAscii;
    }
}
