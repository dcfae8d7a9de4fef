using System.Runtime.CompilerServices;

namespace Ace.Logs;

// The date of a stamp.
internal ref partial struct StampScanner
{
    /// <param name="digits">The digits that come next.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TakeDate(int digits) =>
        digits switch
        {
            0 => TakeDateFromName(),
            1 or 2 => TakeDateFromSmallNumber(),
            4 => TakeDateFromYear(),
            6 => TakeCompactDate(yearDigits: 2),
            8 or 14 or 17 => TakeCompactDate(yearDigits: 4),
            _ => false,
        };

    /// <summary>2026-03-02, 2026/Mar/2, 2026 Mar 2, or with the Chinese marks for year, month and day.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TakeDateFromYear()
    {
        int year = TakeNumber(4);
        char mark = Next;
        if (mark is not ('-' or '/' or '.' or '_' or ' ' or '年'))
        {
            return false;
        }

        _at++;
        bool hasMonth = (mark != ' ' && TakeSmall(out int month)) || TakeMonthName(out month);
        if (!hasMonth || !Take(mark == '年' ? '月' : mark))
        {
            return false;
        }

        if (mark == ' ')
        {
            Take(' ');
        }

        bool hasDay = TakeSmall(out int day);
        Take('日');
        _stamp.Date = (year, month, day);
        return hasDay && year >= 100;
    }

    private bool TakeCompactDate(int yearDigits)
    {
        int year = TakeNumber(yearDigits);
        int month = TakeNumber(2);
        _stamp.Date = (year, month, TakeNumber(2));
        return yearDigits == 2 ? Next == ' ' : year is >= 1970 and < 2100;
    }

    /// <summary>03/02/2026, 26-03-02, 03-02, 2 March 2026, 02/Mar/26, or Java's 3月 2, 2026.</summary>
    private bool TakeDateFromSmallNumber()
    {
        TakeSmall(out int first);
        char mark = Next;
        if (mark is '月' or '월')
        {
            _at++;
            return TakeDayAndYear(month: first);
        }

        if (mark is not ('-' or '/' or '.' or ' '))
        {
            // SAS and some mainframes write 02MAR2026.
            return TakeMonthAndYear(day: first);
        }

        _at++;
        if (!char.IsAsciiDigit(Next))
        {
            Take(' ');
            return TakeMonthAndYear(day: first);
        }

        if (mark == ' ' || !TakeSmall(out int second))
        {
            return false;
        }

        int third = Stamp.NoYear;
        if (Take(mark) && CountDigits() is var digits and (2 or 4))
        {
            third = TakeNumber(digits);
        }

        _stamp.Date = (first, second, third);
        _stamp.IsOrderOpen = true;
        _stamp.DateMark = mark;
        return !char.IsAsciiDigit(Next);
    }

    private bool TakeMonthAndYear(int day)
    {
        if (!TakeMonthName(out int month))
        {
            return false;
        }

        _stamp.Date = (TakeYearAfterName(), month, day);
        return true;
    }

    /// <summary>Mar 2, March 2nd, 2026, or any date after the name of its weekday.</summary>
    private bool TakeDateFromName()
    {
        ReadOnlySpan<char> name = Letters();
        if (CalendarNames.IsWeekday(name))
        {
            _at += name.Length;
            Take(',');
            if (!Take(' '))
            {
                return false;
            }

            Take(' ');
            if (CountDigits() is var digits and > 0)
            {
                return TakeDate(digits);
            }
        }

        return TakeMonthName(out int month) && TakeDayAndYear(month);
    }

    private bool TakeDayAndYear(int month)
    {
        if (Next is not (' ' or '-' or '/'))
        {
            return false;
        }

        _at++;
        Take(' ');
        if (!TakeSmall(out int day))
        {
            return false;
        }

        _at += Letters() is "st" or "nd" or "rd" or "th" ? 2 : 0;
        _stamp.Date = (TakeYearAfterName(), month, day);
        return true;
    }

    private bool TakeMonthName(out int month)
    {
        ReadOnlySpan<char> name = Letters();
        month = CalendarNames.MonthOf(name);
        if (month == 0)
        {
            return false;
        }

        _at += name.Length;
        Take('.');
        return true;
    }

    private int TakeYearAfterName()
    {
        int start = _at;
        Take(',');
        bool isAttached = !Take(' ');
        _at += isAttached && Next is '-' or '/' ? 1 : 0;

        // After a space, two digits before a colon or a point are the hour.
        int digits = CountDigits();
        if (digits == 4 || (digits == 2 && (isAttached || Peek(2) is ' ' or ',')))
        {
            return TakeNumber(digits);
        }

        _at = start;
        return Stamp.NoYear;
    }

    /// <summary>As in Mon Mar 2 10:00:00 2026.</summary>
    private void TakeLateYear()
    {
        if (_stamp.HasYear || _stamp.IsOrderOpen || Next != ' ' || CountDigits(1) != 4)
        {
            return;
        }

        StampScanner withYear = this;
        withYear._at++;
        int year = withYear.TakeNumber(4);
        if (year is >= 1990 and < 2040)
        {
            this = withYear;
            _stamp.Date = _stamp.Date with { First = year };
        }
    }
}
