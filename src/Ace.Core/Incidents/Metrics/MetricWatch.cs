using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Records;
using Ace.Series;
using Ace.Storage;

namespace Ace.Incidents;

/// <summary>Watches one series, and tells each of its excursions as a finding.</summary>
internal sealed class MetricWatch(MetricName name, SignalContext context)
{
    private static readonly Section s_section = new("METR", Version: 2);

    private readonly Increases _increases = new(
        !name.IsRate && FieldClues.IsNamedLikeRunningTotal(name.Metric),
        mayBeGauge: FieldClues.IsNamedLikeMeasurement(name.Metric)
    );

    // A log's rates keep one week, so that its state stops growing then.
    private SeriesDetector _series = new(weeks: name.IsRate ? 1 : Calendar.Weeks);
    private MetricChart _chart = new();
    private Excursion? _excursion;
    private LogEvent? _first;
    private LogEvent? _worst;
    private double _lastOut;

    public MetricName Name => name;

    public double LastAt { get; private set; }

    public bool IsJudged => _series.Count > SeriesDetector.WarmUp;

    /// <inheritdoc cref="SeriesDetector.IsSmooth"/>
    public bool IsSmooth => _series.IsSmooth;

    private double Pace => _series.Step > 0 ? _series.Step : 1;

    /// <summary>The values within bounds after which an excursion is over.</summary>
    private double QuietToEnd => _series.Step > 0 ? Math.Clamp(1.2 * EventClock.Hour / _series.Step, 8, 30) : 20;

    /// <summary>When an excursion ends if no more values come.</summary>
    private double End => LastAt + Math.Max(100 * Pace, EventClock.Hour);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(LogEvent seen, double value)
    {
        bool wasTotal = _increases.IsTotal;
        LastAt = seen.At;
        value = name.IsRate ? value : _increases.Add(seen.HasTime ? EventClock.Seconds(seen.Ticks) : double.NaN, value);
        if (wasTotal != _increases.IsTotal)
        {
            ChangeMeaning(wasTotal);
        }

        if (!double.IsFinite(value))
        {
            return;
        }

        Rhythm rhythm = _excursion?.Rhythm ?? _series.Rhythm;
        double drift = _series.DriftOf(rhythm);
        Reading reading = _series.Add(seen.HasTime ? EventClock.Seconds(seen.LocalTicks) : double.NaN, value);
        _chart.Add(seen.HasTime ? EventClock.Seconds(seen.Ticks) : seen.Record.Index, reading);
        if (_excursion is not null)
        {
            Continue(_excursion, seen, reading, drift);
        }
        else if (reading.Sign != Sign.None && (!name.IsRate || IsLargeFall(reading)))
        {
            _excursion = Excursion.Begin(reading, rhythm, drift, _series.Centre);
            _first = seen;
            _worst = seen;
            _lastOut = seen.At;
            Tell(_excursion, isOpen: true);
            context.WakeAt(End);
        }
    }

    public void Sweep(double now)
    {
        if (_excursion is not null && now >= End)
        {
            Drop();
        }
        else if (_excursion is not null)
        {
            context.WakeAt(End);
        }
    }

    public void Conclude()
    {
        if (_excursion is not null)
        {
            Tell(_excursion, isOpen: _excursion.Quiet == 0);
        }
    }

    /// <summary>Ends a baseline.</summary>
    public void Settle()
    {
        Drop();
        _series.Splice();
    }

    /// <summary>Ends its excursion now.</summary>
    public void Drop()
    {
        if (_excursion is not null)
        {
            Tell(_excursion, isOpen: false);
            _series.ForgetEvent();
            _excursion = null;
        }
    }

    public void Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        _increases.Read(reader, section.Version);
        _series.Read(reader);
        _chart.Read(reader);
        LastAt = reader.Real();
        _excursion = reader.Optional(() => Excursion.Read(reader));
        if (_excursion is not null)
        {
            _first = LogEvent.Read(reader);
            _worst = LogEvent.Read(reader);
            _lastOut = reader.Real();
        }
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        _increases.Write(writer);
        _series.Write(writer);
        _chart.Write(writer);
        writer.Real(LastAt);
        writer.Optional(_excursion, excursion =>
        {
            excursion.Write(writer);
            _first!.Write(writer);
            _worst!.Write(writer);
            writer.Real(_lastOut);
        });
    }

    /// <summary>A log's rate is never quite steady, and its bursts have a signal of their own.</summary>
    private static bool IsLargeFall(Reading reading) =>
        reading.Sign is not (Sign.Variability or Sign.Flat)
        && reading is { Score: < 0, Expected: >= 20 }
        && 2 * reading.Value < reading.Expected;

    /// <summary>The series has turned out to be a running total, or not to be one.</summary>
    private void ChangeMeaning(bool wasTotal)
    {
        // Increases that were all about zero are the history of a value that stood still.
        bool stoodStill = wasTotal && IsJudged && Math.Abs(_series.Centre) < 0.5 && !_series.HasFractions;
        if (stoodStill && _increases.LastSteady == 0)
        {
            return;
        }

        Drop();
        _chart = new();
        if (stoodStill)
        {
            _series.Raise(_increases.LastSteady);
        }
        else
        {
            _series = new();
        }
    }

    private void Continue(Excursion excursion, LogEvent seen, Reading reading, double drift)
    {
        Reading worstBefore = excursion.Worst;
        bool hasNews = excursion.Add(reading, drift);
        if (excursion.HasJustReturned)
        {
            _series.Rewind(excursion.Rhythm, excursion.DriftBefore);
            _series.ForgetEvent();
        }

        _worst = excursion.Worst == worstBefore ? _worst : seen;
        _lastOut = excursion.Quiet == 0 ? seen.At : _lastOut;
        if (excursion.IsSettled)
        {
            _series.AcceptLevel(excursion.IsRough ? 0 : excursion.Displacement);
            _series.AcceptVariability();
        }

        if (excursion.IsSettled || excursion.Quiet > QuietToEnd)
        {
            Drop();
        }
        else if (hasNews)
        {
            Tell(excursion, isOpen: true);
        }
    }

    private void Tell(Excursion excursion, bool isOpen)
    {
        MetricWording wording = new(name, excursion, _series, _increases.IsTotal, _worst!);
        double severity = Severity.OfMetric(excursion.Score, name.IsRate ? 1 : context.SeriesCount);
        Finding finding = new()
        {
            Kind = wording.Kind,
            Trouble = name.Trouble,
            Subject = TextHash.Of(name.Host),
            Lead = _first!,
            When = Stretch.Of(_first!).Until(_lastOut),
            Severity = name.IsRate ? Math.Min(severity, Severity.MostOfSummary) : severity,
            Title = wording.Title,
            Reason = wording.Reason,
            Pattern = name.IsRate ? name.Metric : null,
            Field = name.IsRate ? null : name.Metric,
            Occurrences = name.IsRate ? 0 : excursion.Length,
            Keys = name.Host.Length > 0 ? [name.Host] : [],
            IsOpen = isOpen,
            IsSummary = name.IsRate,
            Pace = Pace,
            Escalations = excursion.Escalations,
            Chart = _chart.ToText(_series.HasNegatives),
        };
        SeriesDetector series = _series;
        Reading worst = excursion.Worst;
        double time = EventClock.Seconds(_worst!.LocalTicks);
        context.Tell(
            finding with
            {
                InHindsight = () =>
                    series.Recurs(time, worst.Expected, worst.Value) ? finding with { Severity = 0 } : finding,
            }
        );
    }
}
