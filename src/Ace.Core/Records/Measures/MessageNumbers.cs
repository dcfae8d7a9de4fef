using System.Globalization;
using System.Runtime.CompilerServices;
using Ace.Common;

namespace Ace.Records;

/// <summary>A number in a message that measures something.</summary>
/// <param name="Key">Tells it from the message's other measures.</param>
/// <param name="Value">In seconds or bytes, if its unit is one of time or size.</param>
/// <param name="Unit">What it measures, and what the number as written was multiplied by.</param>
/// <param name="Text">Where the number is, with its unit.</param>
/// <param name="UnitText">Where its unit is, with any space before that.</param>
internal readonly record struct Measure(ulong Key, double Value, Unit Unit, Range Text, Range UnitText);

/// <summary>
/// Walks the measures in the first line of a message: numbers with a unit after them, or with a word such as "took"
/// before them. Ids, ports and addresses have neither.
/// </summary>
internal ref struct MessageNumbers
{
    private const int MaxLength = 2048;
    private const int MaxDigits = 15;

    private readonly ReadOnlySpan<char> _text;
    private int _at;
    private int _count;

    public MessageNumbers(ReadOnlySpan<char> message)
    {
        int lineEnd = message.IndexOf('\n');
        _text = message[..Math.Min(lineEnd < 0 ? message.Length : lineEnd, MaxLength)];
    }

    public Measure Current { get; private set; }

    public readonly MessageNumbers GetEnumerator() => this;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveNext()
    {
        while (_text[_at..].IndexOfAnyInRange('0', '9') is var gap and >= 0)
        {
            int start = _at + gap;
            int end = EndOfNumber(start);
            bool isMeasure = StandsAlone(start) && end - start <= MaxDigits && TryRead(start, end);
            _at = end;
            while (_at < _text.Length && (char.IsLetterOrDigit(_text[_at]) || _text[_at] is '.' or '-' or '_'))
            {
                _at++;
            }

            if (isMeasure)
            {
                return true;
            }
        }

        return false;
    }

    private readonly bool StandsAlone(int start) =>
        _text[..start] is [] or [.., ' ' or '=' or '(' or '[' or '"' or '\'' or '\t' or '~' or '|'] or [.., > '9', ':'];

    private readonly int EndOfNumber(int start)
    {
        int end = start;
        while (
            end < _text.Length && (char.IsAsciiDigit(_text[end]) || _text[end..] is ['.' or ',', >= '0' and <= '9', ..])
        )
        {
            end++;
        }

        return end;
    }

    private bool TryRead(int start, int end)
    {
        ReadOnlySpan<char> rest = _text[end..];
        if (rest is [':' or '-' or '_' or '/', >= '0' and <= '9', ..])
        {
            return false;
        }

        int space = rest is [' ', ..] ? 1 : 0;
        ReadOnlySpan<char> after = WordAt(rest[space..]);
        ReadOnlySpan<char> before = WordBefore(_text[..start].TrimEnd(" =:([\"'~\t"));
        Unit? unit = Units.After(after, isAttached: space == 0);
        bool hasUnit = unit is not null;
        bool isInWord = space == 0 && rest is [var next, ..] && char.IsLetter(next);
        unit ??= isInWord ? null : Units.Before(before);
        if (unit is null || Units.NamesId(before) || !TryParse(_text[start..end], out double number))
        {
            return false;
        }

        int unitEnd = hasUnit ? end + space + after.Length : end;
        ulong key = TextHash.Combine(TextHash.Of(before), (ulong)((_count++ * 4) + (int)unit.Value.Dimension));
        Current = new(key, number * unit.Value.Factor, unit.Value, start..unitEnd, end..unitEnd);
        return true;
    }

    /// <summary>A comma before three digits groups thousands, and any other is a decimal mark.</summary>
    private static bool TryParse(ReadOnlySpan<char> digits, out double number)
    {
        if (!digits.Contains(','))
        {
            return NumberParser.TryParsePlain(digits, out number);
        }

        bool groups = digits.Contains('.') || digits.Length - digits.LastIndexOf(',') == 4;
        string plain = digits.ToString().Replace(",", groups ? "" : ".", StringComparison.Ordinal);
        return double.TryParse(plain, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out number);
    }

    private static ReadOnlySpan<char> WordAt(ReadOnlySpan<char> text)
    {
        int length = text is ['%', ..] ? 1 : 0;
        while (length < text.Length && char.IsLetter(text[length]))
        {
            length++;
        }

        // In "5 status=ok" the word is the next value's name, and in 5d41 it is no word.
        return text[length..] is ['=' or '_' or (>= '0' and <= '9'), ..] ? [] : text[..length];
    }

    private static ReadOnlySpan<char> WordBefore(ReadOnlySpan<char> text)
    {
        int start = text.Length;
        while (start > 0 && (char.IsLetter(text[start - 1]) || text[start - 1] == '_'))
        {
            start--;
        }

        return text[start..];
    }
}
