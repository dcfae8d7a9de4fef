using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Ace.Records;

/// <summary>
/// Finds the end of an ordinary ASCII word, sixteen characters at a time. It is the quick form of <see
/// cref="TextTokens.EndOfAnyWord"/>, which decides wherever this cannot.
/// </summary>
internal static class WordWindow
{
    private const int Width = 16;

    /// <summary>False for short text, and where the word may go on with an @, a colon or a letter outside ASCII.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryFindEnd(ReadOnlySpan<char> text, int start, out int end, out bool hasDigit)
    {
        end = start;
        hasDigit = false;
        if (!Vector128.IsHardwareAccelerated || text.Length < Width)
        {
            return false;
        }

        int place = start;
        int length;
        bool mayBeHex = true;
        do
        {
            // The last window ends with the text, and what it has before the place is shifted out.
            int first = Math.Min(place, text.Length - Width);
            int shift = place - first;
            Vector128<byte> window = Load(text.Slice(first, Width));
            Vector128<byte> lowerCase = window | Vector128.Create((byte)0x20);
            uint digits = InRange(window, '0', '9') >> shift;
            uint parts = digits | (InRange(lowerCase, 'a', 'z') >> shift);
            uint hex = digits | (InRange(lowerCase, 'a', 'f') >> shift);
            length = BitOperations.TrailingZeroCount(~(parts | (Joiners(window) >> shift)));
            uint inWord = (1u << length) - 1;
            hasDigit |= (digits & inWord) != 0;
            mayBeHex &= (hex & inWord) == inWord;
            end = (parts & inWord) == 0 ? end : place + BitOperations.Log2(parts & inWord) + 1;
            place += length;
        } while (length == Width);

        char next = place < text.Length ? text[place] : ' ';
        return char.IsAscii(next) && next != '@' && !(next == ':' && mayBeHex);
    }

    /// <summary>A byte for each character, and 255 for all from there on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> Load(ReadOnlySpan<char> window)
    {
        ReadOnlySpan<ushort> codes = MemoryMarshal.Cast<char, ushort>(window);
        var most = Vector128.Create((ushort)byte.MaxValue);
        return Vector128.Narrow(
            Vector128.Min(Vector128.Create(codes), most),
            Vector128.Min(Vector128.Create(codes[(Width / 2)..]), most)
        );
    }

    /// <summary>A bit for each character.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint InRange(Vector128<byte> window, char low, char high) =>
        Vector128
            .LessThanOrEqual(window - Vector128.Create((byte)low), Vector128.Create((byte)(high - low)))
            .ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Joiners(Vector128<byte> window) =>
        InRange(window, '-', '.') | InRange(window, '_', '_') | InRange(window, '+', '+');
}
