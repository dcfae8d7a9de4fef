using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using Ace.Common;

namespace Ace.Records;

/// <summary>
/// Reads numbers as people write them: either decimal mark, grouped thousands, a percent or currency sign, a size unit.
/// Groups must be three digits long, which is what keeps <c>1,5</c> from becoming 15.
/// </summary>
internal static class NumberParser
{
    private const int MaxLength = 64;

    private static readonly SearchValues<char> s_numberCharacters = SearchValues.Create(
        "0123456789.,+-−eE '’\u00A0\u202F"
    );

    private static readonly (string Suffix, double Factor)[] s_units =
    [
        ("%", 1),
        ("KiB", 1L << 10),
        ("MiB", 1L << 20),
        ("GiB", 1L << 30),
        ("TiB", 1L << 40),
        ("KB", 1L << 10),
        ("MB", 1L << 20),
        ("GB", 1L << 30),
        ("TB", 1L << 40),
        (" B", 1),
        ("bytes", 1),
        ("€", 1),
        ("$", 1),
        ("£", 1),
    ];

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    public static ParseOutcome Parse(ReadOnlySpan<char> text, DecimalMark mark, out double value)
    {
        if (mark != DecimalMark.Comma && TryParsePlain(text, out value))
        {
            return ParseOutcome.Valid;
        }

        text = CanonicalText.Narrowed(text);
        if (mark != DecimalMark.Comma && IsShapedLikeAddress(text.Trim()))
        {
            value = 0;
            return ParseOutcome.Invalid;
        }

        (double? withPoint, double? withComma) = ParseBothWays(text);
        value = (mark == DecimalMark.Comma ? withComma ?? withPoint : withPoint ?? withComma) ?? 0;
        if (withPoint is null || withComma is null)
        {
            return withPoint == withComma ? ParseOutcome.Invalid : ParseOutcome.Valid;
        }

        // With nothing else to go on, 1.500 is what programs write for one and a half; 1,500 could be either.
        return mark == DecimalMark.Unknown && text.Contains(',') ? ParseOutcome.Ambiguous : ParseOutcome.Valid;
    }

    /// <summary>Reads a number that loses nothing by it: one with a unit, and a code, are refused.</summary>
    public static ParseOutcome ParseBare(ReadOnlySpan<char> text, DecimalMark mark, out double number)
    {
        number = 0;
        text = CanonicalText.Narrowed(text);
        if (text is not [not ('$' or '€' or '£' or '¥'), ..] || !char.IsAsciiDigit(text[^1]) || IsCode(text))
        {
            return ParseOutcome.Invalid;
        }

        ParseOutcome outcome = Parse(text, mark, out number);
        return double.IsFinite(number) ? outcome : ParseOutcome.Invalid;
    }

    /// <summary>Digits that a number would not keep: a leading zero, or more than a double holds.</summary>
    public static bool IsCode(ReadOnlySpan<char> text) =>
        (text is ['0', >= '0' and <= '9', ..] || text.Length > 15)
        && !text.TrimStart('-').ContainsAnyExceptInRange('0', '9');

    /// <summary>The only decimal mark under which the text is a number, if there is just one.</summary>
    public static DecimalMark MarkProvedBy(ReadOnlySpan<char> text)
    {
        text = CanonicalText.Narrowed(text);
        if (!text.ContainsAny('.', ',') || IsShapedLikeAddress(text.Trim()))
        {
            return DecimalMark.Unknown;
        }

        return ParseBothWays(text) switch
        {
            (not null, null) => DecimalMark.Point,
            (null, not null) => DecimalMark.Comma,
            _ => DecimalMark.Unknown,
        };
    }

    /// <summary>
    /// True for four parts up to 255 between points, with or without a port as a fifth. Only where a decimal comma is
    /// known may 192.168.100.200 be a number with grouped thousands.
    /// </summary>
    public static bool IsShapedLikeAddress(ReadOnlySpan<char> text)
    {
        Span<Range> parts = stackalloc Range[6];
        if (text.Length is < 7 or > 21 || text.Split(parts, '.') is not (4 or 5))
        {
            return false;
        }

        foreach (Range part in parts[..4])
        {
            if (!byte.TryParse(text[part], NumberStyles.None, CultureInfo.InvariantCulture, out _))
            {
                return false;
            }
        }

        return !text[parts[4]].ContainsAnyExceptInRange('0', '9');
    }

    // Up to 15 digits and their power of ten are both exact in a double, so one division rounds correctly.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryParsePlain(ReadOnlySpan<char> text, out double value)
    {
        if (text is [>= '0' and <= '9'])
        {
            value = text[0] - '0';
            return true;
        }

        bool isNegative = text is ['-', ..];
        bool isNumber = TryParseUnsigned(isNegative ? text[1..] : text, out value);
        value = isNegative && isNumber ? -value : value;
        return isNumber;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryParseUnsigned(ReadOnlySpan<char> text, out double value)
    {
        value = 0;
        if (text.Length is 0 or > 15)
        {
            return false;
        }

        long digits = 0;
        int point = AddDigits(text, 0, ref digits);
        if (point == text.Length)
        {
            value = digits;
            return true;
        }

        if (text[point] != '.' || text.Length == 1 || AddDigits(text, point + 1, ref digits) < text.Length)
        {
            return false;
        }

        value = digits / PowersOfTen[text.Length - point - 1];
        return true;
    }

    /// <summary>Appends the digits from a place on to a number, and gives the place after them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int AddDigits(ReadOnlySpan<char> text, int place, ref long number)
    {
        while ((uint)place < (uint)text.Length && char.IsAsciiDigit(text[place]))
        {
            number = (number * 10) + (text[place] - '0');
            place++;
        }

        return place;
    }

    private static (double? WithPoint, double? WithComma) ParseBothWays(ReadOnlySpan<char> text)
    {
        text = text.Trim() is ['$' or '€' or '£' or '¥', .. var amount] ? amount.TrimStart() : text.Trim();
        if (text.Length is 0 or > MaxLength || char.IsLetter(text[0]))
        {
            return default;
        }

        double factor = char.IsAsciiDigit(text[^1]) ? 1 : TakeUnit(ref text);
        return text.ContainsAnyExcept(s_numberCharacters)
            ? default
            : (ParseWith('.', text) * factor, ParseWith(',', text) * factor);
    }

    private static double TakeUnit(ref ReadOnlySpan<char> text)
    {
        // As df and ls write sizes. Capitals only: 5m is five minutes.
        int power = text is [.., >= '0' and <= '9', var letter] ? "KMGT".IndexOf(letter) : -1;
        if (power >= 0)
        {
            text = text[..^1];
            return 1L << (10 * (power + 1));
        }

        foreach ((string suffix, double factor) in s_units)
        {
            if (text.EndsWith(suffix, StringComparison.OrdinalIgnoreCase))
            {
                text = text[..^suffix.Length].TrimEnd();
                return factor;
            }
        }

        return 1;
    }

    private static double? ParseWith(char mark, ReadOnlySpan<char> text)
    {
        Span<char> plain = stackalloc char[MaxLength];
        int length = 0;
        int run = 0;
        char separator = default;
        bool inWholePart = true;
        foreach (char character in text)
        {
            if (char.IsAsciiDigit(character))
            {
                run++;
                plain[length++] = character;
            }
            else if (character == mark || character is 'e' or 'E' or '+' or '-' or '−')
            {
                if (inWholePart && separator != default && run != 3)
                {
                    return null;
                }

                inWholePart &= length == 0 && character != mark;
                char sameInAscii = character == '−' ? '-' : character;
                plain[length++] = character == mark ? '.' : sameInAscii;
            }
            else
            {
                // Anything else must separate thousands: after one to three digits at first, and then after every
                // three.
                bool endsGroup =
                    separator == default
                        ? run is >= 1 and <= 3 && plain[length - run] != '0'
                        : run == 3 && character == separator;
                if (!inWholePart || !endsGroup)
                {
                    return null;
                }

                separator = character;
                run = 0;
            }
        }

        bool endsInBadGroup = inWholePart && separator != default && run != 3;
        if (endsInBadGroup)
        {
            return null;
        }

        bool isNumber = double.TryParse(
            plain[..length],
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out double value
        );
        return isNumber ? value : null;
    }
}
