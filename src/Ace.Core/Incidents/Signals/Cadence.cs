using System.Runtime.CompilerServices;
using Ace.Records;
using Ace.Storage;

namespace Ace.Incidents;

/// <summary>
/// Watches for the silence of a steady or periodic message, or of the whole log. A message's gaps leave out the
/// silences of the whole log, which are told once and not for each message.
/// </summary>
internal sealed class Cadence(Topic topic, SignalContext context)
{
    private const double ShortestOfPeriodic = 10;
    private const double ShortestOfSteady = 60;
    private const double DailyPeriod = 12 * EventClock.Hour;
    private const double LongestSilence = 3 * EventClock.Day;

    private static readonly Section s_section = new("CDNC", Version: 1);

    private readonly Precedents _precedents = new();
    private Gaps _gaps;
    private long _count;
    private double _firstSeen;
    private double _lastSeen;
    private LogEvent? _last;

    // During a silence: its length at which it is next told. Otherwise 0.
    private double _nextReport;

    /// <summary>The gap from which it is silent. Infinite while it is neither steady nor periodic.</summary>
    public double Limit { get; private set; } = double.PositiveInfinity;

    public double LongestGap => _gaps.Longest;

    public bool IsSilent => _nextReport > 0;

    private bool IsWholeLog => topic.IsSummary;

    private double Present => IsWholeLog ? context.Clock.Now : context.Clock.Active;

    private bool IsDaily => _gaps is { Typical: >= DailyPeriod, Cycles: >= 2.9, Irregularity: <= 0.01 };

    private bool IsPeriodic =>
        IsDaily || _gaps is { Typical: >= 0.2, Cycles: >= 7.9, Irregularity: <= 0.1 } && _count < 20 * _gaps.Cycles;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(LogEvent seen)
    {
        double gap = Present - _lastSeen;
        _count++;
        if (_last is null)
        {
            _firstSeen = Present;
        }
        else if (_nextReport > 0)
        {
            EndSilence(gap, seen.At);
        }
        else if (gap > 0)
        {
            LearnGap(gap);
        }

        _last = seen;
        _lastSeen = Present;
        context.WakeAt(context.Clock.Now + Limit);
    }

    /// <param name="idle">The seconds for which nothing at all has come, past the clock's present.</param>
    public void Sweep(double idle)
    {
        // While the whole log is silent, no one message is.
        double gap = Present - _lastSeen + (IsWholeLog ? idle : 0);
        if (_last is null)
        {
            return;
        }

        if (!IsWholeLog && gap > Math.Max(LongestSilence, 2 * Limit) && _nextReport > 0)
        {
            Retire(gap);
            return;
        }

        if (gap > Math.Max(Limit, _nextReport))
        {
            _nextReport = 2 * gap;
            Report(gap, context.Clock.Now + idle, isOpen: true);
        }

        context.WakeAt(context.Clock.Now + (IsWholeLog ? idle : 0) + Math.Max(Limit, _nextReport) - gap);
    }

    /// <summary>Brings an open silence up to date, at the end of a search.</summary>
    public void Conclude()
    {
        if (_nextReport > 0)
        {
            Report(Present - _lastSeen, context.Clock.Now, isOpen: true);
        }
    }

    /// <summary>Forgets a message that has gone for good, so that its silence does not last for ever.</summary>
    public void Retire() => Retire(Present - _lastSeen);

    public void Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        _precedents.Read(reader);
        _gaps = Gaps.Read(reader);
        _count = reader.Count();
        _firstSeen = reader.Real(0);
        _lastSeen = reader.Real(0);
        _nextReport = reader.Real(0);
        Limit = reader.Real(0, double.PositiveInfinity);
        _last = reader.Optional(() => LogEvent.Read(reader));
        ModelReader.Require(_last is not null || _nextReport == 0);
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        _precedents.Write(writer);
        _gaps.Write(writer);
        writer.Integer(_count);
        writer.Real(_firstSeen);
        writer.Real(_lastSeen);
        writer.Real(_nextReport);
        writer.Real(Limit);
        writer.Optional(_last, last => last.Write(writer));
    }

    private void Retire(double gap)
    {
        if (_nextReport > 0)
        {
            Report(gap, context.Clock.Now, isOpen: false);
        }

        _gaps = default;
        _count = 0;
        _last = null;
        _nextReport = 0;
        Limit = double.PositiveInfinity;
    }

    private void LearnGap(double gap)
    {
        _gaps.Add(gap, context.Clock.Now);
        if (IsDaily)
        {
            Limit = _gaps.Longest + (1.5 * EventClock.Hour);
        }
        else if (IsPeriodic && !(IsWholeLog && _gaps.Typical < 2 && _count > 2 * _gaps.Cycles))
        {
            Limit = Math.Max(ShortestOfPeriodic, Math.Max(3.5 * _gaps.Typical, 2.5 * _gaps.Longest));
        }
        else if (_gaps is { Cycles: >= 30, Sum: >= 2 * ShortestOfSteady })
        {
            Limit = Math.Max(ShortestOfSteady, Math.Max(12 * _gaps.Typical, 4 * _gaps.Longest));
        }
        else
        {
            Limit = double.PositiveInfinity;
        }
    }

    private void EndSilence(double gap, double end)
    {
        Occasion silence = Occasion.From(_last!, gap);
        Report(gap, end, isOpen: false);
        _nextReport = 0;
        _precedents.Add(silence);
        if (
            context.IsLearning
            || _precedents.WeightAgainst(silence with { TimeOfDay = double.NaN }) >= Precedents.Routine
        )
        {
            LearnGap(gap);
        }
    }

    private void Report(double gap, double end, bool isOpen)
    {
        LogEvent last = _last!;
        if (last.IsReading)
        {
            // Collectors of metrics pause all the time.
            return;
        }

        double excess = gap / Limit;
        double start = SeverityAtStart();
        string pattern = topic.Pattern;
        string usually = IsPeriodic
            ? $"every {Phrases.Duration(_gaps.Typical)}"
            : Phrases.Pace(_count / Math.Max(_lastSeen - _firstSeen, 1));
        string what = IsWholeLog ? "no records at all" : $"'{pattern}'";
        Finding finding = new()
        {
            Kind = IsDaily && !IsWholeLog ? FindingKind.MissedCycle : FindingKind.Silence,
            Trouble = Finding.TroubleOf("silence", topic.Trouble),
            Subject = topic.Key,
            Lead = last,
            When = IsDaily ? Stretch.Of(last).Later(_gaps.Typical).Until(end) : Stretch.Of(last).Until(end),
            Severity = Weigh(),
            Title = Phrases.InGroup($"Silence: {what}, usually {usually}", topic.Group),
            Reason =
                $"None for {Phrases.Duration(end - last.At)}; the longest gap before was {Phrases.Duration(_gaps.Longest)}",
            Pattern = IsWholeLog ? null : pattern,
            Keys = topic.Group.Length > 0 ? [topic.Group] : [],
            IsOpen = isOpen,
            Slack = IsDaily ? EventClock.Hour : _gaps.Longest,
        };

        // Writers stop one after another as a log ends. A gap far longer than all before it is between two different logs.
        bool isEnding = (isOpen && gap < ShortestOfSteady) || gap > 3 * (_lastSeen - _firstSeen);
        context.Tell(
            finding with
            {
                InHindsight = () => finding with { Severity = Weigh() - (isEnding ? Severity.OffEnding : 0) },
            }
        );

        double Weigh() =>
            Severity.OfSilence(start, excess)
            - (Severity.PerPrecedent * _precedents.WeightAgainst(Occasion.From(last, gap)));
    }

    /// <summary>A message that filled only a part of the log belonged to a job, and jobs end.</summary>
    private double SeverityAtStart()
    {
        double presence = (_lastSeen - _firstSeen) / Math.Max(_lastSeen, 1);
        bool isFixture = presence >= 0.7 || _lastSeen - _firstSeen > EventClock.Day;
        return (IsWholeLog, isFixture, IsPeriodic) switch
        {
            (true, _, _) => 56,
            (_, true, true) when topic.Level is Level.Debug or Level.Trace && context.HasBaseline => 44,
            (_, true, true) => 55,
            (_, true, false) => 44,
            _ => 30,
        };
    }
}
