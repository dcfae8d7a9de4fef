using System.Runtime.CompilerServices;

namespace Ace.Logs;

// The time of day of a stamp, and its zone.
internal ref partial struct StampScanner
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TakeTime(bool mayBeCompact, bool needsSeconds = false)
    {
        bool commasPartCells = Peek(-1) == ',';
        int? earlyHalf = TakeEasternHalfOfDay();
        int hour;
        int minute;
        int second = 0;
        long fraction = 0;
        if (mayBeCompact && CountDigits() is 6 or 9)
        {
            hour = TakeNumber(2);
            minute = TakeNumber(2);
            second = TakeNumber(2);
            fraction = TakeFraction();
        }
        else
        {
            bool hasHour = TakeSmall(out hour);
            char mark = Next;
            if (!hasHour || mark is not (':' or '.' or '-') || !Take(mark) || !TakeSmall(out minute))
            {
                return false;
            }

            bool hasSeconds = Next == mark && CountDigits(1) is 1 or 2 && Take(mark) && TakeSmall(out second);
            if (!hasSeconds && (needsSeconds || mark != ':'))
            {
                return false;
            }
        }

        fraction += TakeMarkedFraction(commasPartCells);
        hour = earlyHalf is { } added && hour <= 12 ? (hour % 12) + added : TakeHalfOfDay(hour);
        _stamp.Ticks = ((((hour * 60L) + minute) * 60) + second) * TimeSpan.TicksPerSecond;
        _stamp.Ticks += fraction;

        // Further numbers after a colon make it an address.
        return hour < 24 && minute < 60 && second <= 60 && !(needsSeconds && Next == ':' && CountDigits(1) > 0);
    }

    private long TakeMarkedFraction(bool commasPartCells)
    {
        char mark = Next;
        if (mark is not ('.' or ',' or ':') || CountDigits(1) is not (var digits and > 0))
        {
            return 0;
        }

        if (mark == ',' && (commasPartCells || Peek(1 + digits) is '.' or ':' && CountDigits(2 + digits) > 0))
        {
            return 0;
        }

        _at++;

        // After a colon comes a count of milliseconds, which some loggers do not pad.
        return mark == ':' && digits <= 3 ? TakeNumber(digits) * TimeSpan.TicksPerMillisecond : TakeFraction();
    }

    /// <summary>Windows writes such a word before the time, and Java after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int? TakeEasternHalfOfDay()
    {
        if (EasternHalfOfDayAt(0) is not { } added)
        {
            return null;
        }

        _at += 2;
        Take(' ');
        return added;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int? EasternHalfOfDayAt(int ahead) =>
        char.IsAscii(Peek(ahead)) ? null : CalendarNames.HalfOfDayIn(_text[(_at + ahead)..]);

    /// <summary>Takes any AM or PM, and gives the hour on a clock of 24.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int TakeHalfOfDay(int hour)
    {
        int space = Next is ' ' or '\u202F' or '\u00A0' ? 1 : 0;
        if (hour <= 12 && EasternHalfOfDayAt(space) is { } added && !char.IsLetter(Peek(space + 2)))
        {
            _at += space + 2;
            return (hour % 12) + added;
        }

        int half = Peek(space) | 0x20;
        if (half is not ('a' or 'p') || hour > 12)
        {
            return hour;
        }

        bool hasPoints = Peek(space + 1) == '.' && Peek(space + 3) == '.';
        int length = space + (hasPoints ? 4 : 2);
        if (Peek(space + (hasPoints ? 2 : 1)) is not ('m' or 'M') || char.IsLetterOrDigit(Peek(length)))
        {
            return hour;
        }

        _at += length;
        return (hour % 12) + (half == 'p' ? 12 : 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeZone()
    {
        if (Next == 'Z' && !char.IsLetter(Peek(1)))
        {
            _at++;
            _stamp.OffsetMinutes = 0;
            return;
        }

        // Most stamps are followed by a space and then a word in small letters, a number or a bracket.
        char first = Next == ' ' ? Peek(1) : Next;
        if (first is not ('+' or '-' or (>= 'A' and <= 'Z')))
        {
            return;
        }

        // Go writes an offset and then a name, and JavaScript a name and then an offset.
        bool hasOffset = TakeOffset(afterName: false) || TakeOffsetInMinutes();
        if (TakeZoneName(out int? named) && !hasOffset && !(named == 0 && TakeOffset(afterName: true)))
        {
            _stamp.OffsetMinutes = named;
        }
    }

    /// <summary>WMI and Db2 follow six decimals of a second with three digits of minutes.</summary>
    private bool TakeOffsetInMinutes()
    {
        if (Next is not ('+' or '-') || Peek(-7) != '.' || CountDigits(1) != 3)
        {
            return false;
        }

        StampScanner withOffset = this;
        withOffset._at++;
        int minutes = withOffset.TakeNumber(3);
        if (minutes % 15 != 0 || minutes > 14 * 60)
        {
            return false;
        }

        withOffset._stamp.OffsetMinutes = Next == '-' ? -minutes : minutes;
        this = withOffset;
        return true;
    }

    private bool TakeOffset(bool afterName)
    {
        int start = _at;
        Take(' ');
        int sign = Next == '-' ? -1 : 1;
        int digits = Take('+') || Take('-') ? CountDigits() : 0;
        if (digits is 2 or 4 || (digits == 1 && (afterName || Peek(1) == ':')))
        {
            int hours = TakeNumber(Math.Min(digits, 2));
            bool hasMinutes = digits == 4 || (CountDigits(1) == 2 && Take(':'));
            int minutes = hasMinutes ? TakeNumber(2) : 0;
            if (minutes is 0 or 30 or 45 && (hours * 60) + minutes <= 14 * 60 && !char.IsLetter(Next) && Next != '.')
            {
                _stamp.OffsetMinutes = sign * ((hours * 60) + minutes);
                return true;
            }
        }

        _at = start;
        return false;
    }

    private bool TakeZoneName(out int? offsetMinutes)
    {
        offsetMinutes = null;
        int space = Next == ' ' ? 1 : 0;
        if (!char.IsAsciiLetterUpper(Peek(space)))
        {
            return false;
        }

        int length = ZoneNames.Match(_text[(_at + space)..], out offsetMinutes, out string? name);
        _stamp.ZoneName = name;
        _at += length > 0 ? space + length : 0;
        return length > 0;
    }
}
