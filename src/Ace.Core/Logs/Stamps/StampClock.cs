using System.Globalization;
using System.Runtime.CompilerServices;
using Ace.Common;

namespace Ace.Logs;

/// <summary>Turns one file's stamps into times. What a stamp leaves out comes from the one before.</summary>
/// <param name="guide">What the file as a whole says.</param>
/// <param name="zone">The zone of stamps that name none.</param>
/// <param name="warn">Hears of guesses.</param>
internal sealed class StampClock(DateGuide guide, TimeZoneInfo? zone, Action<string> warn)
{
    private readonly WallClock? _givenZone = zone is null ? null : new(zone);
    private (string? Name, WallClock? Clock) _namedZone;
    private (int, int, int, bool) _lastDate;
    private long _lastMidnight;
    private PartOrder _order = guide.Order;
    private string? _doubt = guide.Doubt;

    public DateTimeOffset? Previous { get; private set; }

    /// <summary>The last stamp needed nothing from the one before: it had its year, and only one reading.</summary>
    public bool StandsAlone { get; private set; }

    /// <summary>What a new clock must be given to go on from here.</summary>
    public string Memory
    {
        get => _order == guide.Order ? $"{Previous:O}" : $"{Previous:O} {_order}";
        set
        {
            string[] parts = value.Split(' ');
            bool hasTime = DateTimeOffset.TryParse(parts[0], CultureInfo.InvariantCulture, out DateTimeOffset time);
            Previous = hasTime ? time : null;
            _order = parts is [_, var name] && Enum.TryParse(name, out PartOrder order) ? order : guide.Order;
            _lastDate = default;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DateTimeOffset Read(in Stamp stamp)
    {
        if (_doubt is not null)
        {
            warn(_doubt);
            _doubt = null;
        }

        long ticks =
            stamp.Ticks
            + stamp.Kind switch
            {
                StampKind.Calendar => MidnightOf(stamp),
                StampKind.TimeOfDay => MidnightBefore(stamp.Ticks),
                _ => 0,
            };
        DateTimeOffset time = stamp.OffsetMinutes is { } minutes
            ? new(ticks, new TimeSpan(minutes * TimeSpan.TicksPerMinute))
            : ZoneOf(stamp)?.At(ticks, Previous) ?? new(ticks, TimeSpan.Zero);
        Previous = time;
        bool hasWholeDate =
            stamp is { Kind: StampKind.Epoch } or { Kind: StampKind.Calendar, IsOrderOpen: false, HasYear: true };
        bool mayRepeatAnHour = stamp.OffsetMinutes is null && (_givenZone is not null || stamp.ZoneName is not null);
        StandsAlone = hasWholeDate && !mayRepeatAnHour;

        // A reader that starts here has not seen the dates before, so nothing of them may last.
        if (hasWholeDate)
        {
            _order = guide.Order;
            _lastDate = stamp.Kind == StampKind.Epoch ? default : _lastDate;
        }

        return time;
    }

    private long MidnightBefore(long timeOfDay)
    {
        if (Previous is not { } previous)
        {
            return guide.FirstDay.Ticks;
        }

        // A long step back means that midnight has passed. A straggler from before it belongs to the day before.
        long last = previous.TimeOfDay.Ticks;
        int days = last - timeOfDay > 6 * TimeSpan.TicksPerHour ? 1 : 0;
        days -= timeOfDay - last > 23 * TimeSpan.TicksPerHour ? 1 : 0;
        return previous.Date.Ticks + (days * TimeSpan.TicksPerDay);
    }

    private long MidnightOf(in Stamp stamp)
    {
        (int, int, int, bool) date = (stamp.Date.First, stamp.Date.Second, stamp.Date.Third, stamp.IsOrderOpen);
        if (date != _lastDate)
        {
            (int year, int month, int day) = stamp.DateIn(OrderOf(stamp)) ?? InAnotherOrder(stamp);
            _lastDate = date;
            _lastMidnight = (year == Stamp.NoYear ? WithYear(month, day) : new DateTime(year, month, day)).Ticks;
        }

        return _lastMidnight;
    }

    private PartOrder OrderOf(in Stamp stamp)
    {
        if (!stamp.IsOrderOpen || guide.Basis == OrderBasis.Guide)
        {
            return _order;
        }

        (PartOrder order, bool isSure) =
            guide.Basis == OrderBasis.StampBefore && Previous is { } previous
                ? DateOrders.Nearest(stamp, previous)
                : (_order, false);
        if (!isSure && stamp.DateIn(order) is not null && DateOrders.HasSeveralReadings(stamp))
        {
            warn(DateOrders.Warning("Some of its dates", order));
        }

        return order;
    }

    private (int, int, int) InAnotherOrder(Stamp stamp)
    {
        PartOrder order = Enum.GetValues<PartOrder>().First(other => stamp.DateIn(other) is not null);
        warn(
            $"Some of its dates cannot be {DateOrders.Describe(_order)}, and were read as "
                + $"{DateOrders.Describe(order)}. Others may be wrong: give -Culture, such as en-US or en-GB."
        );
        _order = guide.IsFixed ? _order : order;
        return stamp.DateIn(order)!.Value;
    }

    /// <summary>
    /// The first line is from the last year that does not put it after the file. Each later one follows the line
    /// before, give or take a month.
    /// </summary>
    private DateTime WithYear(int month, int day)
    {
        DateTime anchor = (Previous ?? guide.Written).Date;
        int step = Previous is null ? -1 : 1;
        for (int year = anchor.Year - step; year is > 1 and < 9999; year += step)
        {
            if (day > DateTime.DaysInMonth(year, month))
            {
                continue;
            }

            DateTime candidate = new(year, month, day);
            int daysAhead = (candidate - anchor).Days;
            if (step < 0 ? daysAhead <= 1 : daysAhead >= -31)
            {
                return candidate;
            }
        }

        return anchor;
    }

    private WallClock? ZoneOf(in Stamp stamp)
    {
        if (stamp.ZoneName is not { } name)
        {
            return _givenZone;
        }

        if (name != _namedZone.Name)
        {
            TimeZoneInfo? named = null;
            bool isKnown = name.Contains('/') && TimeZoneInfo.TryFindSystemTimeZoneById(name, out named);
            _namedZone = (name, isKnown ? new(named!) : _givenZone);
            if (_namedZone.Clock is null)
            {
                warn(
                    $"'{Wording.Printable(name)}' does not tell which zone its times are in, so they are taken as "
                        + "written. Give -TimeZone, such as America/Chicago or Asia/Shanghai."
                );
            }
        }

        return _namedZone.Clock;
    }
}
