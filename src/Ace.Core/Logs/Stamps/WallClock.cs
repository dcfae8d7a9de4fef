namespace Ace.Logs;

/// <summary>Turns the times on one zone's clocks into instants, in the order in which a log gives them.</summary>
internal sealed class WallClock(TimeZoneInfo zone)
{
    private const long QuarterHour = 15 * TimeSpan.TicksPerMinute;

    private long _quarter = -1;
    private TimeSpan _earlier;
    private TimeSpan _later;

    /// <summary>
    /// When clocks go back, an hour comes twice. A time in it is of the first turn, unless that would put it well
    /// before the previous one.
    /// </summary>
    public DateTimeOffset At(long ticks, DateTimeOffset? previous)
    {
        if (ticks / QuarterHour != _quarter)
        {
            _quarter = ticks / QuarterHour;
            FindOffsets(new(ticks));
        }

        DateTimeOffset first = new(ticks, _earlier);
        bool isSecondTurn = _earlier != _later && (previous - first)?.Ticks is > QuarterHour and < 8 * QuarterHour;
        return isSecondTurn ? new(ticks, _later) : first;
    }

    private void FindOffsets(DateTime time)
    {
        TimeSpan[] offsets = zone.IsAmbiguousTime(time)
            ? zone.GetAmbiguousTimeOffsets(time)
            : [zone.GetUtcOffset(time)];
        _earlier = offsets.Max();
        _later = offsets.Min();
    }
}
