using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Ace.Records;

namespace Ace.Logs;

/// <summary>One piece of a header: a word, or what is in a pair of brackets.</summary>
/// <param name="Start">Where its text starts.</param>
/// <param name="End">Where its text ends.</param>
/// <param name="After">Where the next piece may start.</param>
/// <param name="IsBracketed">The text was in brackets.</param>
internal readonly record struct Cell(int Start, int End, int After, bool IsBracketed)
{
    private const int MaxBracketLength = 400;

    /// <summary>The line has no further piece.</summary>
    public bool IsMissing => After == Start;

    /// <summary>The first piece at or after a place, on the same line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Cell At(ReadOnlySpan<char> text, int place)
    {
        int start = SkipMarks(text, place);
        int close = start < text.Length && text[start] is '[' or '(' or '<' or '{' ? ClosingBracket(text, start) : -1;
        if (close > 0)
        {
            return Trimmed(text, start + 1, close, close + 1) with { IsBracketed = true };
        }

        // A bracket that is never closed is a mark like any other.
        start += start < text.Length && text[start] is '[' or '(' or '<' ? 1 : 0;
        int after = EndOfWord(text, start);
        int end = after;
        while (end > start && text[end - 1] is ':' or ',' or '>')
        {
            end--;
        }

        return new(start, end, Math.Max(end, Math.Min(after, start + 1)), IsBracketed: false);
    }

    /// <summary>The text between two places, without the spaces around it.</summary>
    public static Cell Trimmed(ReadOnlySpan<char> text, int start, int end, int after)
    {
        while (start < end && text[start] == ' ')
        {
            start++;
        }

        while (end > start && text[end - 1] == ' ')
        {
            end--;
        }

        return new(start, end, after, IsBracketed: false);
    }

    /// <summary>Passes the spaces and marks between pieces.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int SkipMarks(ReadOnlySpan<char> text, int place)
    {
        while (place < text.Length && IsMark(text[place]))
        {
            place++;
        }

        return place;
    }

    public ReadOnlySpan<char> In(ReadOnlySpan<char> text) => text[Start..End];

    /// <summary>True for what is in brackets and for a bare number, such as a thread and a process id.</summary>
    public bool IsTagIn(ReadOnlySpan<char> text) =>
        IsBracketed || (End > Start && !In(text).ContainsAnyExceptInRange('0', '9'));

    /// <summary>The level that the piece is, or ends in, as <c>ssl:warn</c> and <c>level=info</c> do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Level LevelIn(ReadOnlySpan<char> text)
    {
        ReadOnlySpan<char> word = In(text);
        word = word is [>= 'A', .., >= 'A'] ? word : word.Trim("\"'*#<");
        Level level = Levels.OfWord(word);
        if (level != Level.None)
        {
            return level;
        }

        int mark = word.LastIndexOfAny(":/.=");
        if (mark <= 0)
        {
            return Level.None;
        }

        // Otherwise app.log and retry=fail would be levels.
        ReadOnlySpan<char> last = word[(mark + 1)..].Trim('"');
        bool mayBeLevel = word[mark] switch
        {
            '=' => IsNameOfLevel(word[..mark]),
            ':' => IsBracketed || IsInCapitals(last),
            _ => IsInCapitals(last) || word[..mark] is "user" or "daemon" or "kern" or "auth" or "authpriv" or "cron",
        };
        return mayBeLevel ? Levels.OfWord(last) : Level.None;
    }

    /// <summary>The level, if it is written so that it cannot be the first word of a sentence.</summary>
    public Level PlainLevelIn(ReadOnlySpan<char> text)
    {
        Level level = LevelIn(text);
        if (level == Level.None)
        {
            return level;
        }

        ReadOnlySpan<char> word = In(text);
        bool isSetApart = IsBracketed || text[End..] is [':' or '|' or '\t' or ';', ..] or [' ', '|', ..];
        return isSetApart || IsInCapitals(word) || word.ContainsAny('=', '.') ? level : Level.None;
    }

    private static bool IsNameOfLevel(ReadOnlySpan<char> key) =>
        key.EndsWith("level", StringComparison.OrdinalIgnoreCase)
        || key.Equals("lvl", StringComparison.OrdinalIgnoreCase)
        || key.Equals("severity", StringComparison.OrdinalIgnoreCase);

    private static bool IsInCapitals(ReadOnlySpan<char> word) => !word.ContainsAnyInRange('a', 'z');

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsMark(char next) =>
        !char.IsAsciiLetterOrDigit(next)
        && (
            next is ' ' or '\t' or '|' or '-' or ':' or ',' or ';' or ']' or ')' or '>' or '}' or '=' or '~' or '#'
            || next is '–' or '—' or '│' or '»'
        );

    /// <summary>The first place from the start on that has a space, a control character or one of <c>|;[]()</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int EndOfWord(ReadOnlySpan<char> text, int start)
    {
        ReadOnlySpan<ushort> codes = MemoryMarshal.Cast<char, ushort>(text);
        for (; start + Vector128<ushort>.Count <= codes.Length; start += Vector128<ushort>.Count)
        {
            var next = Vector128.Create(codes[start..]);
            Vector128<ushort> ends = Vector128.LessThanOrEqual(next, Vector128.Create((ushort)' '));
            ends |= Is(next, '|') | Is(next, ';') | Is(next, '[') | Is(next, ']') | Is(next, '(') | Is(next, ')');
            if (ends != default)
            {
                return start + BitOperations.TrailingZeroCount(ends.ExtractMostSignificantBits());
            }
        }

        while (start < text.Length && text[start] is not (<= ' ' or '|' or ';' or '[' or ']' or '(' or ')'))
        {
            start++;
        }

        return start;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<ushort> Is(Vector128<ushort> codes, char mark) =>
        Vector128.Equals(codes, Vector128.Create((ushort)mark));

    /// <summary>-1 unless a bracket opens there and is closed on the same line.</summary>
    private static int ClosingBracket(ReadOnlySpan<char> text, int start)
    {
        char open = text[start];
        char close = open switch
        {
            '[' => ']',
            '(' => ')',
            '<' => '>',
            '{' when text[(start + 1)..] is not ['"', ..] => '}',
            _ => '\0',
        };
        int limit = close == '\0' ? 0 : Math.Min(text.Length, start + MaxBracketLength);
        int depth = 0;
        for (int i = start; i < limit && text[i] != '\n'; i++)
        {
            depth += text[i] == open ? 1 : 0;
            depth -= text[i] == close ? 1 : 0;
            if (depth == 0)
            {
                return i;
            }
        }

        return -1;
    }
}
