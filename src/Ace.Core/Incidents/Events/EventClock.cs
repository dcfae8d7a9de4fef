using Ace.Storage;

namespace Ace.Incidents;

/// <summary>
/// The present, in seconds since the first record. It never steps back. Where records have no times, each takes a
/// second.
/// </summary>
internal sealed class EventClock
{
    /// <summary>Writers that share a log are this far out of step without anything being wrong.</summary>
    public const double Slack = 60;

    public const double Hour = 3600;
    public const double Day = 24 * Hour;

    private const int LateRecordsToGoBack = 10;
    private const int RecordsToTrustStart = 3;

    private static readonly Section s_section = new("ECLK", Version: 1);

    private long _latestTicks;
    private long _lateInRow;
    private long _timedRecords;
    private long _untimedInRow;

    public double Now { get; private set; }

    /// <summary>The same without the silences of the whole log, which say nothing about how often a message comes.</summary>
    public double Active { get; private set; }

    public long Records { get; private set; }

    /// <summary>The present in UTC, or 0 before any record with a time.</summary>
    public long Ticks { get; private set; }

    public long OffsetMinutes { get; private set; }

    /// <summary>The records that came over <see cref="Slack"/> after their time.</summary>
    public long LateRecords { get; private set; }

    public bool HasTime => Ticks != 0;

    /// <summary>Seconds since midnight on the log's own clock.</summary>
    public double TimeOfDay => Seconds((Ticks + (OffsetMinutes * TimeSpan.TicksPerMinute)) % TimeSpan.TicksPerDay);

    public static double Seconds(long ticks) => (double)ticks / TimeSpan.TicksPerSecond;

    /// <summary>The seconds that would pass with this event.</summary>
    public double StepTo(LogEvent next)
    {
        if (!next.HasTime || !HasTime)
        {
            // Where nearly all records have no time, the few that have one must not stop the clock.
            return !next.HasTime && (!HasTime || _untimedInRow > 10 * _timedRecords) ? 1 : 0;
        }

        double step = Seconds(next.Ticks - Ticks);
        if (step <= Slack)
        {
            return Math.Max(step, 0);
        }

        if (_timedRecords < RecordsToTrustStart && step > 365 * Day)
        {
            return 0;
        }

        // After the clock was set back, a return to where it was is no gap.
        step = Math.Min(step, Math.Max(Seconds(next.Ticks - _latestTicks), Slack));
        return step >= Hour && SpringsForward(next, step) ? step - Hour : step;
    }

    /// <param name="next">The event.</param>
    /// <param name="step">What <see cref="StepTo"/> gave.</param>
    /// <param name="activeStep">The part of it that counts for rates.</param>
    public void Advance(LogEvent next, double step, double activeStep)
    {
        Now += step;
        Active += activeStep;
        Records++;
        next.At = Now;
        _untimedInRow = next.HasTime ? 0 : _untimedInRow + 1;
        if (!next.HasTime)
        {
            return;
        }

        bool isLate = Seconds(Ticks - next.Ticks) > Slack;
        _timedRecords++;
        _lateInRow = isLate ? _lateInRow + 1 : 0;
        LateRecords += isLate ? 1 : 0;
        if (next.Ticks > Ticks || _lateInRow >= LateRecordsToGoBack)
        {
            Ticks = next.Ticks;
            OffsetMinutes = next.OffsetMinutes;
            _latestTicks = Seconds(_latestTicks - Ticks) > Day ? Ticks : Math.Max(_latestTicks, Ticks);
            _lateInRow = 0;
        }
    }

    /// <summary>What comes next follows on at once, whatever its time: today's log after a baseline.</summary>
    public void Splice()
    {
        Ticks = 0;
        _latestTicks = 0;
        _timedRecords = 0;
        LateRecords = 0;
    }

    public void Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        Now = reader.Real(0);
        Active = reader.Real(0);
        Records = reader.Count();
        Ticks = reader.Ticks();
        OffsetMinutes = reader.Int(-14 * 60, 14 * 60);
        LateRecords = reader.Count();
        _latestTicks = reader.Ticks();
        _lateInRow = reader.Count();
        _timedRecords = reader.Count();
        _untimedInRow = reader.Count();
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        writer.Real(Now);
        writer.Real(Active);
        writer.Integers([
            Records,
            Ticks,
            OffsetMinutes,
            LateRecords,
            _latestTicks,
            _lateInRow,
            _timedRecords,
            _untimedInRow,
        ]);
    }

    /// <summary>Stamps with no zone skip an hour when daylight saving begins.</summary>
    private bool SpringsForward(LogEvent next, double step)
    {
        const int MinutesEitherSide = 15;
        DateTime before = new(Ticks);
        DateTime after = new(next.Ticks);
        bool skipsWholeHour =
            step < 2 * Hour
            && after.Hour == before.Hour + 2
            && before.Minute >= 60 - MinutesEitherSide
            && after.Minute < MinutesEitherSide;
        return skipsWholeHour && next.OffsetMinutes == 0 && OffsetMinutes == 0 && IsFirstHourOfSummer(after);
    }

    /// <summary>In North America, Europe's three zones, New Zealand and Australia.</summary>
    private static bool IsFirstHourOfSummer(DateTime time) =>
        time.DayOfWeek == DayOfWeek.Sunday
        && time
            is { Month: 3, Day: >= 8 and <= 14, Hour: 3 }
                or { Month: 3, Day: >= 25, Hour: >= 2 and <= 4 }
                or { Month: 9, Day: >= 24, Hour: 3 }
                or { Month: 10, Day: <= 7, Hour: 3 };
}
