using Ace.Storage;

namespace Ace.Incidents;

/// <summary>
/// Watches a stream of records and tells its incidents as they happen. It never looks ahead, and its memory is bounded.
/// A saved and loaded monitor goes on as the original would. Thread-safe.
/// </summary>
public sealed class IncidentMonitor : AceModel
{
    private static readonly Section s_section = new("MNTR", Version: 1);

    private readonly LiveIncidents _live = new();
    private readonly SignalContext _context;
    private readonly LogSignals _signals;
    private long _records;

    // The call that holds the lock.
    private MonitorRun _run = new(new(), _ => { });

    // When a record last came, by this machine's clock, if the log was live then. Otherwise 0.
    private long _lastArrival;

    /// <exception cref="ArgumentException">A setting is impossible.</exception>
    internal IncidentMonitor(MonitorOptions options)
    {
        Options = options;
        _context = new(_live.Put, warning => _run.Warn(warning))
        {
            WantsTrifles = options.MinSeverity < Gravity.Troubling,
        };
        _signals = new(options, _context, isSearch: false)
        {
            AfterEach = seen => Review(_context.Clock.Now, seen.Record.Index),
        };
    }

    /// <summary>The records that it has taken, without those of a baseline.</summary>
    public long RecordCount => Locked(() => _records);

    /// <summary>The incidents that it has told and that have not ended.</summary>
    public int OpenIncidents => Locked(() => _live.ToldCount);

    /// <summary>The time of the latest record in UTC, or null if none had one.</summary>
    public DateTime? LatestTime =>
        Locked(() =>
            _context.Clock.HasTime ? new DateTime(_context.Clock.Ticks, DateTimeKind.Utc) : default(DateTime?)
        );

    internal MonitorOptions Options { get; set; }

    /// <summary>The rules that are saved with it. A run may bring more.</summary>
    internal IReadOnlyList<IgnoreRule> IgnoreRules { get; init; } = [];

    internal override ModelKind Kind => ModelKind.Monitor;

    internal static IncidentMonitor Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        IncidentMonitor monitor = new(MonitorOptions.Read(reader))
        {
            IgnoreRules = reader.List(() => IgnoreRule.Read(reader)),
            _records = reader.Count(),
            _lastArrival = reader.Ticks(),
        };
        monitor._signals.Read(reader);
        monitor._live.Read(reader);
        return monitor;
    }

    internal override void Write(ModelWriter writer)
    {
        lock (Gate)
        {
            using ModelWriter.SectionScope section = writer.Begin(s_section);
            Options.Write(writer);
            writer.List(IgnoreRules, rule => rule.Write(writer));
            writer.Integers([_records, _lastArrival]);
            _signals.Write(writer);
            _live.Write(writer);
        }
    }

    internal override void Absorb(AceModel other) =>
        throw ModelException.Unsupported(
            "Monitors cannot be merged: each has followed its own log through time. Merge-AceIncident folds what they tell."
        );

    /// <inheritdoc cref="LogSignals.LearnBaseline"/>
    internal void LearnBaseline(IEnumerable<LogEvent> events, MonitorRun run)
    {
        lock (Gate)
        {
            _run = run;
            _signals.LearnBaseline(events);
        }
    }

    /// <summary>Takes the next event. What there is to tell is added to the run.</summary>
    /// <inheritdoc cref="LogSignals.Add"/>
    internal void Add(LogEvent next, MonitorRun run)
    {
        lock (Gate)
        {
            _run = run;
            next.Record.Index = _records++;
            _signals.Add(next);
        }
    }

    /// <summary>For when there are no more records for now. Time that passes with none can make a silence, or end an incident.</summary>
    /// <param name="run">Is told what there is to tell.</param>
    /// <param name="now">By this machine's clock, in UTC.</param>
    /// <param name="hasRead">Records have come since the last call.</param>
    /// <param name="isWatching">The log is being followed. Otherwise it counts as live only if its times are the present's.</param>
    internal void Pause(MonitorRun run, DateTime now, bool hasRead, bool isWatching = false)
    {
        lock (Gate)
        {
            _run = run;
            if (IsPlausible(_signals.WaitingTicks, now))
            {
                _signals.Flush();
            }

            if (hasRead)
            {
                _lastArrival = isWatching || IsOfThePresent(now) ? now.Ticks : 0;
            }
            else if (_lastArrival != 0 && _context.Clock.HasTime)
            {
                double idle = Math.Max(0, EventClock.Seconds(now.Ticks - _lastArrival));
                _signals.Sweep(idle);
                _context.NextDue = 0;
                Review(_context.Clock.Now + idle, _records - 1);
            }
        }
    }

    /// <summary>A stamp that leaps ahead waits for the next record, unless this machine's clock bears it out.</summary>
    private bool IsPlausible(long ticks, DateTime now)
    {
        bool outrunsClock =
            _lastArrival != 0 && ticks - _context.Clock.Ticks > now.Ticks - _lastArrival + (2 * TimeSpan.TicksPerHour);
        return ticks <= now.AddDays(1).Ticks && !(outrunsClock && ticks > now.AddHours(1).Ticks);
    }

    /// <summary>Stamps with no zone may be some hours from UTC, and a check may run only once a day.</summary>
    private bool IsOfThePresent(DateTime now) =>
        Math.Abs(EventClock.Seconds(now.Ticks - _context.Clock.Ticks)) <= 1.5 * EventClock.Day;

    private void Review(double now, long index)
    {
        if (!_live.HasWork(now))
        {
            return;
        }

        foreach (
            (Incident incident, IncidentState state, ulong trouble) in _live.Review(
                now,
                Options.MinSeverity,
                _run.Query
            )
        )
        {
            _run.Told.Add(
                new(incident, state)
                {
                    Trouble = trouble,
                    RaisedIndex = index,
                    Volume = _signals.Volume.ToText(),
                }
            );
        }
    }
}

/// <summary>One caller's use of a monitor.</summary>
/// <param name="Query">Which incidents it wants.</param>
/// <param name="Warn">Hears of doubts about the input, as often as they come, while the monitor is locked.</param>
internal sealed record MonitorRun(IncidentQuery Query, Action<string> Warn)
{
    /// <summary>What there is to tell, in order. The caller empties it.</summary>
    public List<IncidentSummary> Told { get; } = [];
}
