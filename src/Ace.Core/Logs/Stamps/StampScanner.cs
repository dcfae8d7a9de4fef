using System.Globalization;
using System.Runtime.CompilerServices;

namespace Ace.Logs;

/// <summary>
/// Reads a time stamp in any usual spelling from the start of some text. It runs on every line of a log, where a
/// regular expression took several times as long as all the rest of the reading.
/// </summary>
internal ref partial struct StampScanner
{
    private const int MaxMarksBeforeTime = 4;
    private const long From2001 = 1_000_000_000;
    private const long Until2039 = 2_200_000_000;

    private readonly ReadOnlySpan<char> _text;
    private int _at;
    private Stamp _stamp;

    private StampScanner(ReadOnlySpan<char> text) => _text = text;

    private readonly char Next => Peek(0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryScan(ReadOnlySpan<char> text, out Stamp stamp)
    {
        StampScanner scanner = new(text);
        bool isStamp = scanner.TakeStamp();
        stamp = scanner._stamp;
        stamp.Length = scanner._at;
        return isStamp;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TakeStamp()
    {
        int digits = CountDigits();
        if (digits >= 8 && _text is ['4', '0', '0', '0', '0', '0', '0', '0', ..])
        {
            return TakeTai64();
        }

        if (digits is 10 or 13 or 16 or 19)
        {
            return TakeEpoch(digits);
        }

        if (digits is 1 or 2 && Peek(digits) == ':')
        {
            return TakeTimeAndAnyDate();
        }

        if (!TakeDate(digits))
        {
            return false;
        }

        bool isCompact = digits is 6 or 8 or 14 or 17;
        bool isJoined = digits is 14 or 17;
        if (!(isJoined || TakeMarksBeforeTime()) || !TakeTime(mayBeCompact: isCompact || Peek(-1) is 'T' or '_'))
        {
            return false;
        }

        TakeZone();
        TakeLateYear();
        return IsRealDay();
    }

    private bool TakeTimeAndAnyDate()
    {
        if (!TakeTime(mayBeCompact: false, needsSeconds: true))
        {
            return false;
        }

        TakeZone();
        StampScanner withDate = this;
        bool hasDate =
            withDate.TakeMarksBeforeTime()
            && withDate.CountDigits() is var digits and <= 4
            && withDate.TakeDate(digits)
            && withDate._stamp.HasYear
            && withDate.IsRealDay();
        if (hasDate)
        {
            this = withDate;
        }
        else
        {
            _stamp.Kind = StampKind.TimeOfDay;
        }

        return true;
    }

    private bool TakeEpoch(int digits)
    {
        long seconds = TakeNumber(5) * 100_000L;
        seconds += TakeNumber(5);
        if (digits == 10 && Next == '.' && char.IsAsciiDigit(Peek(1)))
        {
            _at++;
        }

        _stamp.Kind = StampKind.Epoch;
        _stamp.OffsetMinutes = 0;
        _stamp.Ticks = DateTime.UnixEpoch.Ticks + (seconds * TimeSpan.TicksPerSecond) + TakeFraction();
        return seconds is >= From2001 and < Until2039 && !char.IsAsciiLetter(Next);
    }

    /// <summary>The label that daemontools and runit write: 16 hex digits of seconds, and 8 of nanoseconds.</summary>
    private bool TakeTai64()
    {
        const int Length = 24;
        const int SecondsAheadOfUnix = 10;
        if (
            _text.Length < Length
            || !uint.TryParse(_text[8..16], NumberStyles.AllowHexSpecifier, null, out uint seconds)
            || !uint.TryParse(_text[16..Length], NumberStyles.AllowHexSpecifier, null, out uint nanoseconds)
        )
        {
            return false;
        }

        _at = Length;
        _stamp.Kind = StampKind.Epoch;
        _stamp.OffsetMinutes = 0;
        _stamp.Ticks = DateTime.UnixEpoch.AddSeconds(seconds - SecondsAheadOfUnix).Ticks;
        _stamp.Ticks += nanoseconds / TimeSpan.NanosecondsPerTick;
        return (long)seconds is >= From2001 and < Until2039 && !char.IsLetterOrDigit(Next);
    }

    private readonly bool IsRealDay() =>
        _stamp.DateIn(PartOrder.YearMonthDay) is not null
        || _stamp.DateIn(PartOrder.MonthDayYear) is not null
        || _stamp.DateIn(PartOrder.DayMonthYear) is not null;

    private bool TakeMarksBeforeTime()
    {
        int start = _at;
        if (_text[_at..] is [' ', 'a', 't', ' ', ..])
        {
            _at += 3;
        }

        while (
            _at - start < MaxMarksBeforeTime
            && Next is ' ' or 'T' or '_' or '-' or ':' or ',' or ';' or '|' or '\t' or '@' or '/' or '.' or ']' or '['
        )
        {
            _at++;
        }

        return _at > start;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly char Peek(int ahead) => (uint)(_at + ahead) < (uint)_text.Length ? _text[_at + ahead] : '\0';

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int CountDigits(int ahead = 0)
    {
        int count = 0;
        while (char.IsAsciiDigit(Peek(ahead + count)))
        {
            count++;
        }

        return count;
    }

    private readonly ReadOnlySpan<char> Letters()
    {
        int count = 0;
        while (char.IsLetter(Peek(count)))
        {
            count++;
        }

        return _text.Slice(_at, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Take(char mark)
    {
        bool isNext = Next == mark;
        _at += isNext ? 1 : 0;
        return isNext;
    }

    /// <summary>That many digits must come next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int TakeNumber(int digits)
    {
        int number = 0;
        foreach (char digit in _text.Slice(_at, digits))
        {
            number = (number * 10) + (digit - '0');
        }

        _at += digits;
        return number;
    }

    /// <summary>Takes a number of one or two digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TakeSmall(out int number)
    {
        int digits = CountDigits();
        bool isSmall = digits is 1 or 2;
        number = isSmall ? TakeNumber(digits) : 0;
        return isSmall;
    }

    /// <summary>Takes any digits as the decimals of a second, and gives their ticks.</summary>
    private long TakeFraction()
    {
        long ticks = 0;
        for (int weight = (int)TimeSpan.TicksPerSecond / 10; char.IsAsciiDigit(Next); weight /= 10)
        {
            ticks += weight * TakeNumber(1);
        }

        return ticks;
    }
}
