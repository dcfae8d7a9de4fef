using System.Globalization;

namespace Ace.Logs;

/// <summary>Works out from a file's stamps which number of 03/02/26 is the month.</summary>
internal static class DateOrders
{
    // A gap between records that is shorter than this, over a change of date, shows which number counts days.
    private const long ShortGap = 20 * TimeSpan.TicksPerHour;
    private const int DaysBeforeLastWrite = 2;

    public static string Describe(PartOrder order) =>
        order switch
        {
            PartOrder.MonthDayYear => "month first",
            PartOrder.DayMonthYear => "day first",
            _ => "year first",
        };

    /// <param name="stamps">The file's stamps whose order is open. They are read only until it is settled.</param>
    /// <param name="written">When the file was last written.</param>
    /// <param name="culture">The user's, if given.</param>
    /// <returns>The order, and the warning to give if it is a guess.</returns>
    public static (PartOrder Order, string? Doubt) Find(
        IEnumerable<Stamp> stamps,
        DateTimeOffset written,
        CultureInfo? culture
    )
    {
        List<PartOrder> orders = [.. Enum.GetValues<PartOrder>()];
        Stamp? last = null;
        Stamp? example = null;
        foreach (Stamp stamp in stamps)
        {
            if (stamp.Date != last?.Date)
            {
                Narrow(orders, order => stamp.DateIn(order) is not null);
                NarrowBySpelling(orders, stamp, culture);
                if (last is { } before)
                {
                    Narrow(orders, order => TicksOf(stamp, order) - TicksOf(before, order) is > 0 and < ShortGap);
                }

                example ??= orders.DistinctBy(stamp.DateIn).Count() > 1 ? stamp : null;
            }

            last = stamp;
            if (orders.Count == 1)
            {
                break;
            }
        }

        if (last is not { } newest || example is not { } twoWay)
        {
            return (orders[0], null);
        }

        if (newest.HasYear)
        {
            Narrow(orders, order => DaysBeforeWrite(order) >= -1);
        }

        Narrow(orders, order => Math.Abs(DaysBeforeWrite(order)) <= DaysBeforeLastWrite);
        PartOrder guess = Likeliest(orders, twoWay);
        return (guess, orders.Count > 1 ? Warning(twoWay, guess) : null);

        long? DaysAgo(PartOrder order) =>
            (written.UtcTicks - TicksOf(newest, order, written.Year)) / TimeSpan.TicksPerDay;

        long DaysBeforeWrite(PartOrder order) => DaysAgo(order) ?? int.MinValue;
    }

    /// <summary>The order that puts a stamp nearest to a time, and whether it is near enough to be proof.</summary>
    public static (PartOrder Order, bool IsSure) Nearest(Stamp stamp, DateTimeOffset time)
    {
        PartOrder nearest = Enum.GetValues<PartOrder>().MinBy(GapIn);
        return (nearest, GapIn(nearest) < ShortGap);

        long GapIn(PartOrder order) =>
            TicksOf(stamp, order, time.Year) is { } ticks ? Math.Abs(ticks - time.Ticks) : long.MaxValue;
    }

    public static bool HasSeveralReadings(Stamp stamp) =>
        Enum.GetValues<PartOrder>().Select(stamp.DateIn).Distinct().Count(date => date is not null) > 1;

    /// <summary>The warning for dates that were read in an order for which there is no proof.</summary>
    public static string Warning(string dates, PartOrder guess) =>
        $"{dates} can be read in more than one way, and were read as {Describe(guess)}. "
        + "Say which with -Culture: en-US for month first, en-GB for day first, ja-JP for year first.";

    /// <summary>The order that a culture writes.</summary>
    public static PartOrder Of(CultureInfo culture)
    {
        string pattern = culture.DateTimeFormat.ShortDatePattern;
        if (pattern.StartsWith('y'))
        {
            return PartOrder.YearMonthDay;
        }

        return pattern.IndexOf('d') < pattern.IndexOf('M') ? PartOrder.DayMonthYear : PartOrder.MonthDayYear;
    }

    private static void NarrowBySpelling(List<PartOrder> orders, Stamp stamp, CultureInfo? culture)
    {
        if (culture is not null)
        {
            PartOrder given = Of(culture);
            Narrow(orders, order => order == given);
            Narrow(orders, order => order == PartOrder.MonthDayYear == (given != PartOrder.DayMonthYear));
        }

        // No country writes the month first between points.
        if (stamp.DateMark == '.' && stamp.HasYear)
        {
            Narrow(orders, order => order != PartOrder.MonthDayYear);
        }
    }

    /// <summary>Keeps the orders that pass, unless none does.</summary>
    private static void Narrow(List<PartOrder> orders, Predicate<PartOrder> passes)
    {
        if (orders.Exists(passes))
        {
            orders.RemoveAll(order => !passes(order));
        }
    }

    private static long? TicksOf(Stamp stamp, PartOrder order, int missingYear = 2000)
    {
        if (stamp.DateIn(order) is not (var year, var month, var day))
        {
            return null;
        }

        DateTime firstOfMonth = new(year == Stamp.NoYear ? missingYear : year, month, 1);
        return firstOfMonth.AddDays(day - 1).Ticks + stamp.Ticks;
    }

    /// <summary>The most recent year, and then the order that most often goes with the mark.</summary>
    private static PartOrder Likeliest(List<PartOrder> orders, Stamp stamp)
    {
        bool suggestsMonthFirst = stamp.DateMark == '/' || (stamp.DateMark == '-' && !stamp.HasYear);
        PartOrder usual = suggestsMonthFirst ? PartOrder.MonthDayYear : PartOrder.DayMonthYear;
        return orders.MaxBy(order => (stamp.DateIn(order)?.Year, order == usual));
    }

    private static string Warning(Stamp stamp, PartOrder guess)
    {
        (int first, int second, int third) = stamp.Date;
        string year = stamp.HasYear ? $"{stamp.DateMark}{third:00}" : "";
        return Warning($"Dates such as {first:00}{stamp.DateMark}{second:00}{year}", guess);
    }
}
