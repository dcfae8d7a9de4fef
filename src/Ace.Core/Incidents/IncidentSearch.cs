using Ace.Common;
using Ace.Series;

namespace Ace.Incidents;

/// <summary>Finds the incidents of a whole input. It runs the signals of a stream, and weighs their findings in hindsight.</summary>
internal sealed class IncidentSearch
{
    private readonly FindingPool _pool = new();
    private readonly SortingWindow? _window;
    private readonly SignalContext _context;
    private readonly LogSignals _signals;
    private readonly MonitorOptions _options;

    /// <param name="options">The settings.</param>
    /// <param name="warn">Hears of doubts about the input, as often as they come.</param>
    /// <param name="sorts">The events may be out of order, so some are held back to be sorted.</param>
    /// <exception cref="ArgumentException">A setting is impossible.</exception>
    public IncidentSearch(MonitorOptions options, Action<string> warn, bool sorts)
    {
        _options = options;
        _window = sorts ? new() : null;
        _context = new(_pool.Put, warn) { WantsTrifles = options.MinSeverity < Gravity.Troubling };
        _signals = new(options, _context, isSearch: true);
    }

    public long Records { get; private set; }

    /// <summary>The records that spoke of a failure, whether or not they were unusual.</summary>
    public long Failures => _context.Failures - BaselineFailures;

    public long LatestTicks => _context.Clock.Ticks;

    public bool HasTimes => _context.Clock.HasTime;

    /// <summary>A value for <see cref="MonitorOptions.Session"/>, if the log plainly has sessions.</summary>
    public string? SuggestedSession => _signals.Hint?.Suggestion;

    /// <summary>Enough records have come late that a search which sorts would do better.</summary>
    public bool IsOutOfOrder => _context.Clock.LateRecords > 2 + (Records / 1000);

    private long BaselineFailures { get; set; }

    /// <inheritdoc cref="LogSignals.LearnBaseline"/>
    public void LearnBaseline(IEnumerable<LogEvent> events)
    {
        _signals.LearnBaseline(events);
        BaselineFailures = _context.Failures;
    }

    /// <inheritdoc cref="LogSignals.Add"/>
    public void Add(LogEvent next)
    {
        next.Record.Index = Records++;
        if ((_window is null ? next : _window.Add(next)) is { } earliest)
        {
            _signals.Add(earliest);
        }
    }

    /// <summary>The incidents, worst first.</summary>
    public List<IncidentSummary> Finish(IncidentQuery query, CancellationToken cancellation = default)
    {
        while (_window?.Take() is { } earliest)
        {
            cancellation.ThrowIfCancellationRequested();
            _signals.Add(earliest);
        }

        _signals.Conclude();
        WarnOfInput();
        string? volume = _signals.Volume.ToText();
        List<IncidentSummary> found = [];
        foreach (Incident incident in _pool.Fold(query.Ignored, query.SinceTicks))
        {
            if (found.Count == query.Top || Math.Round(incident.Severity) < _options.MinSeverity)
            {
                break;
            }

            if (query.Ignored.RuleFor(incident) is { } rule)
            {
                query.Ignored.Count(rule);
            }
            else
            {
                found.Add(
                    new(incident, incident.IsOpen ? IncidentState.Ongoing : IncidentState.Ended) { Volume = volume }
                );
            }
        }

        return found;
    }

    private void WarnOfInput()
    {
        if (IsOutOfOrder)
        {
            _context.Warn(
                $"The records are out of order, and too many to sort: {Wording.Count(_context.Clock.LateRecords)} came late, so times, "
                    + "bursts and silences may be wrong. Give them oldest first, as Get-WinEvent does with -Oldest, or give fewer."
            );
        }

        if (_context.HasBaseline && Records > 0 && 10 * _signals.KnownFromBaseline < _context.Messages)
        {
            _context.Warn(
                "The baseline has hardly any of this log's messages, so nearly all count as new. "
                    + "Is it from the same program, and in the same format?"
            );
        }

        if (_signals.Metrics.AreTooShort && HasTimes)
        {
            _context.Warn($"No series has over {SeriesDetector.WarmUp} values, so none could be judged.");
        }

        if (_signals.Sessions is { HasFoundAny: false } && Records > 0)
        {
            _context.Warn(
                $"No record has a session: '{Wording.Printable(_options.Session)}' is none of their fields, and matches none of their text."
            );
        }
    }
}
