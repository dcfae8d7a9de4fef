using System.Runtime.CompilerServices;
using Ace.Common;

namespace Ace.Records;

/// <summary>
/// Walks the words of a message. Whatever changes from one copy of a message to the next comes out as a single
/// mask: anything with a digit in it (numbers, ids, addresses), e-mail addresses, hex strings, and month and day names.
/// </summary>
internal ref struct TextTokens(ReadOnlySpan<char> text, bool masks = true)
{
    public const ulong Mask = 1;
    public const int LongestAddress = 64;

    private const string CalendarWords =
        "jan feb mar apr may jun jul aug sep oct nov dec mon tue wed thu fri sat sun am pm "
        + "january february march april june july august september october november december "
        + "monday tuesday wednesday thursday friday saturday sunday";

    private static readonly HashSet<ulong> s_calendarWords =
    [
        .. CalendarWords.Split(' ').Select(word => TextHash.Of(word)),
    ];

    private readonly ReadOnlySpan<char> _text = text;
    private int _end;

    /// <summary>The word's hash, or <see cref="Mask"/>.</summary>
    public ulong Hash { get; private set; }

    /// <summary>Where the word is in the text.</summary>
    public Range Range { get; private set; }

    /// <summary>
    /// Moves to the next word. A run of masks is one mask, so that an IPv6 address equals an IPv4 one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveNext()
    {
        while (NextWord(out bool hasDigitOrAt) is { IsEmpty: false } word)
        {
            ulong masked = masks && !hasDigitOrAt ? HashOrMask(word) : Mask;
            ulong hash = masks ? masked : TextHash.Of(word);

            if (hash != Mask || Hash != Mask)
            {
                Hash = hash;
                Range = (_end - word.Length).._end;
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<char> NextWord(out bool hasDigitOrAt)
    {
        ReadOnlySpan<char> text = _text;
        int start = _end;
        while (start < text.Length && !char.IsLetterOrDigit(text[start]))
        {
            start += text[start] == '\e' ? LengthOfColourCode(text[start..]) : 1;
        }

        _end = EndOfWord(text, start, out hasDigitOrAt);
        return text[start.._end];
    }

    /// <summary>Where the word that starts at a place ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int EndOfWord(ReadOnlySpan<char> text, int start, out bool hasDigitOrAt) =>
        WordWindow.TryFindEnd(text, start, out int end, out hasDigitOrAt)
            ? end
            : EndOfAnyWord(text, start, out hasDigitOrAt);

    /// <summary>The same, a character at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int EndOfAnyWord(ReadOnlySpan<char> text, int start, out bool hasDigitOrAt)
    {
        int end = start;
        hasDigitOrAt = false;
        for (int i = start; i < text.Length; i++)
        {
            if (char.IsLetterOrDigit(text[i]))
            {
                hasDigitOrAt |= char.IsAsciiDigit(text[i]) || (i > start && text[i - 1] == '@');
                end = i + 1;
                continue;
            }

            bool joinsParts =
                text[i] is '.' or '-' or '_' or '@' or '+'
                || (text[i] == ':' && i - start < LongestAddress && IsHex(text[start..i]));
            if (!joinsParts)
            {
                break;
            }
        }

        return end;
    }

    /// <summary>For a word with no digit in it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong HashOrMask(ReadOnlySpan<char> word)
    {
        ulong hash = word.Length >= 6 && IsHex(word) ? Mask : TextHash.Of(word);
        return word.Length <= 9 && s_calendarWords.Contains(hash) ? Mask : hash;
    }

    // The digits of a terminal's colour code would mask the word after it, which is often the one that matters.
    public static int LengthOfColourCode(ReadOnlySpan<char> text)
    {
        if (text is not [_, '[', .. var rest])
        {
            return 1;
        }

        int end = rest.IndexOfAnyExceptInRange('0', ';');
        return end >= 0 && rest[end] == 'm' ? end + 3 : 1;
    }

    public static string WithoutColours(string text)
    {
        string[] parts = text.Split('\e');
        return parts[0] + string.Concat(parts.Skip(1).Select(part => $"\e{part}").Select(Uncoloured));

        static string Uncoloured(string part) => LengthOfColourCode(part) is var length and > 1 ? part[length..] : part;
    }

    private static bool IsHex(ReadOnlySpan<char> word)
    {
        foreach (char character in word)
        {
            if (!char.IsAsciiHexDigit(character) && character != ':')
            {
                return false;
            }
        }

        return true;
    }
}
