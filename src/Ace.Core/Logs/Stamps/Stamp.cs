namespace Ace.Logs;

/// <summary>How much a stamp says.</summary>
internal enum StampKind
{
    /// <summary>A date, with or without its year, and a time of day.</summary>
    Calendar,

    /// <summary>A count of seconds, or of parts of them, since 1970.</summary>
    Epoch,
    TimeOfDay,
}

/// <summary>The order of the numbers in a date such as 03/02/26.</summary>
internal enum PartOrder
{
    MonthDayYear,
    DayMonthYear,
    YearMonthDay,
}

/// <summary>A time stamp as it is written. <see cref="StampClock"/> supplies what it leaves out.</summary>
internal struct Stamp
{
    public const int NoYear = -1;

    public StampKind Kind { get; set; }

    /// <summary>The characters that it takes up.</summary>
    public int Length { get; set; }

    /// <summary>The date's numbers: year, month and day, unless <see cref="IsOrderOpen"/>.</summary>
    public (int First, int Second, int Third) Date { get; set; }

    /// <summary>The date's numbers are as written, and their spelling does not tell which is the month.</summary>
    public bool IsOrderOpen { get; set; }

    /// <summary>What stands between the date's numbers.</summary>
    public char DateMark { get; set; }

    /// <summary>Since midnight, or for an epoch since the year 1.</summary>
    public long Ticks { get; set; }

    public int? OffsetMinutes { get; set; }

    /// <summary>A zone that is named, but gives no offset by itself: Europe/Berlin, or the ambiguous CST.</summary>
    public string? ZoneName { get; set; }

    public readonly bool HasYear => (IsOrderOpen ? Date.Third : Date.First) != NoYear;

    /// <summary>The date in that order, or null if there is no such day. A missing year stays missing.</summary>
    public readonly (int Year, int Month, int Day)? DateIn(PartOrder order)
    {
        (int first, int second, int third) = Date;
        (int year, int month, int day) = (IsOrderOpen ? order : PartOrder.YearMonthDay) switch
        {
            PartOrder.MonthDayYear => (third, first, second),
            PartOrder.DayMonthYear => (third, second, first),
            _ => Date,
        };
        if (year is >= 0 and < 100)
        {
            year += year < 70 ? 2000 : 1900;
        }

        const int LeapYear = 2000;
        bool exists =
            year is NoYear or (>= 1600 and < 3000)
            && month is >= 1 and <= 12
            && day >= 1
            && (day <= 28 || day <= DateTime.DaysInMonth(year == NoYear ? LeapYear : year, month));
        return exists ? (year, month, day) : null;
    }
}
