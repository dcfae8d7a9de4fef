using System.Runtime.CompilerServices;
using Ace.Records;
using Ace.Storage;

namespace Ace.Incidents;

/// <summary>Takes events in the order of their times, keeps the clock, and shows each event to every signal.</summary>
internal sealed class LogSignals
{
    private static readonly Section s_section = new("LSIG", Version: 1);

    private readonly SignalContext _context;
    private readonly MessageCatalog _messages;
    private readonly Tempo _errors;
    private readonly Tempo _warnings;
    private readonly Cadence _wholeLog;
    private readonly ClientWatch _clients;
    private readonly RecordWatch _records;
    private readonly MessageRates _rates;
    private readonly TraceLines _traces = new();

    // An event far ahead of the clock waits for the next, which shows whether its stamp is wild.
    private LogEvent? _leap;

    public LogSignals(MonitorOptions options, SignalContext context, bool isSearch)
    {
        _context = context;
        _messages = new(context);
        _errors = new(Topic.Summary("errors of several kinds", gravity: 56), context);
        _warnings = new(Topic.Summary("warnings of several kinds", gravity: 35), context);
        _wholeLog = new(Topic.Summary("log", gravity: 0), context);
        _clients = new(context);
        _records = new(context);
        _rates = new(context);
        Metrics = new(options.GroupBy, context);
        Volume = new(slides: !isSearch);
        Sessions = options.Session is null ? null : new(options.Session, context, waitsForEnd: isSearch);
        Hint = options.Session is null && isSearch ? new() : null;
    }

    public SessionWatch? Sessions { get; }

    public SessionHint? Hint { get; }

    public Volume Volume { get; }

    public MetricRows Metrics { get; }

    /// <summary>Runs after each event has been shown to the signals.</summary>
    public Action<LogEvent>? AfterEach { get; init; }

    /// <summary>The records since the baseline whose message it had too.</summary>
    public long KnownFromBaseline { get; private set; }

    /// <summary>The time of an event that is waiting for the next, or 0.</summary>
    public long WaitingTicks => _leap?.Ticks ?? 0;

    private EventClock Clock => _context.Clock;

    /// <exception cref="RecordException">The session's regular expression takes too long.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(LogEvent next)
    {
        if (_leap is { } leap)
        {
            DecideLeap(leap, next);
        }

        double step = Clock.StepTo(next);
        if (
            step > EventClock.Slack
            && step > Math.Min(_wholeLog.Limit, Math.Max(EventClock.Hour, 4 * _wholeLog.LongestGap))
        )
        {
            _leap = next;
        }
        else
        {
            Take(next, step);
        }
    }

    /// <summary>Believes the event that is waiting, if there is one.</summary>
    public void Flush()
    {
        if (_leap is { } leap)
        {
            _leap = null;
            Take(leap, Clock.StepTo(leap));
        }
    }

    /// <summary>Ends what is over, and tells what is missed.</summary>
    /// <param name="idle">The seconds for which nothing has come, past the clock's present.</param>
    public void Sweep(double idle)
    {
        double now = Clock.Now + idle;
        _context.NextDue = double.MaxValue;
        _wholeLog.Sweep(idle);
        foreach (MessageWatch message in _messages.Watches)
        {
            message.Sweep(idle);
        }

        _errors.Sweep(now);
        _warnings.Sweep(now);
        _clients.Sweep(now);
        _rates.Sweep(now);
        Metrics.Sweep(now);
        Sessions?.Sweep(now);
    }

    /// <summary>Takes the events as normal, whatever they do. Their times need not be before today's.</summary>
    public void LearnBaseline(IEnumerable<LogEvent> events)
    {
        _context.IsLearning = true;
        try
        {
            foreach (LogEvent next in events)
            {
                Add(next);
            }
        }
        finally
        {
            EndBaseline();
        }
    }

    /// <summary>Tells all that is still open, at the end of a search.</summary>
    public void Conclude()
    {
        // Nothing follows to bear out the last stamp. It makes no silence if it is very far ahead, or was sorted there.
        bool wasSortedLast = _leap?.Record.Index < Clock.Records - _context.BaselineRecords;
        if (_leap is { } leap && (wasSortedLast || Clock.StepTo(leap) > Math.Max(EventClock.Day, Clock.Now)))
        {
            _leap = null;
            Take(leap, step: 0);
        }

        Flush();
        foreach (MessageWatch message in _messages.Watches)
        {
            message.Conclude();
        }

        _errors.Conclude();
        _warnings.Conclude();
        _clients.Conclude();
        _rates.Conclude();
        Metrics.Conclude();
        Sessions?.Conclude();
    }

    public void Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        _context.Read(reader);
        _messages.Read(reader);
        _errors.Read(reader);
        _warnings.Read(reader);
        _wholeLog.Read(reader);
        _clients.Read(reader);
        _records.Read(reader);
        _rates.Read(reader);
        Metrics.Read(reader);
        _traces.Read(reader);
        Volume.Read(reader);
        Sessions?.Read(reader);
        _leap = reader.Optional(() => LogEvent.Read(reader));
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        _context.Write(writer);
        _messages.Write(writer);
        _errors.Write(writer);
        _warnings.Write(writer);
        _wholeLog.Write(writer);
        _clients.Write(writer);
        _records.Write(writer);
        _rates.Write(writer);
        Metrics.Write(writer);
        _traces.Write(writer);
        Volume.Write(writer);
        Sessions?.Write(writer);
        writer.Optional(_leap, leap => leap.Write(writer));
    }

    private void EndBaseline()
    {
        Flush();
        foreach (MessageWatch message in _messages.Watches)
        {
            message.Settle();
        }

        _errors.Settle();
        _warnings.Settle();
        _rates.Settle();
        Metrics.Settle();
        Sessions?.Settle();
        _context.BaselineRecords = Clock.Records;
        _context.IsLearning = false;
        Clock.Splice();
    }

    private void DecideLeap(LogEvent leap, LogEvent next)
    {
        if (next.HasTime && next.Ticks - Clock.Ticks < (leap.Ticks - Clock.Ticks) / 2)
        {
            _context.Warn(
                "A time stamp far ahead of those around it was not believed. Its record counts as one of them."
            );
            leap.Ticks = Clock.Ticks;
        }

        Flush();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Take(LogEvent seen, double step)
    {
        Clock.Advance(seen, step, activeStep: step > _wholeLog.Limit ? _wholeLog.LongestGap : step);
        if (Clock.Now >= _context.NextDue)
        {
            Sweep(idle: 0);
        }

        if (seen.HasTime)
        {
            _wholeLog.Add(seen);
        }

        bool isSeries =
            seen is { IsTextMadeUp: true, Status: 0 } && !seen.Roles.DescribeEvent(seen) && Metrics.Add(seen);
        bool hasMessage = seen.Text.Form != ValueForm.Missing && !_traces.Continue(seen);
        int gravity = hasMessage ? TakeMessage(seen) : 0;
        if (seen.HasTime && !_context.IsLearning)
        {
            Volume.Add(Clock.Ticks, gravity);
        }

        // The detector takes records to be independent, and the rows of a series are not.
        if (seen is { IsTextMadeUp: true, Status: 0 } && !isSeries && !(seen.IsReading && seen.HasTime))
        {
            _records.Add(seen);
        }

        AfterEach?.Invoke(seen);
    }

    /// <summary>Gives the message's gravity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int TakeMessage(LogEvent seen)
    {
        MessageWatch message = _messages.WatchFor(seen);
        int gravity = message.Topic.Gravity;
        seen.MessageKey = message.Key;
        _context.Count(gravity);
        message.Add(seen);
        KnownFromBaseline += message.IsKnown && !_context.IsLearning ? 1 : 0;
        if (gravity >= Gravity.Troubling)
        {
            (gravity >= Severity.Usual ? _errors : _warnings).Add(seen);
        }

        if (!seen.IsReading)
        {
            _rates.Add(seen, message);
        }

        _clients.Add(seen);
        Sessions?.Add(seen, message);
        Hint?.Add(seen, message);
        return gravity;
    }
}
