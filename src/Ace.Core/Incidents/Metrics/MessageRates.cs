using Ace.Storage;

namespace Ace.Incidents;

/// <summary>
/// Counts the whole log, and its busiest harmless messages, in each five minutes, and watches the counts as series. That
/// finds what a burst or a silence cannot: half the usual traffic for a Monday at ten.
/// </summary>
internal sealed class MessageRates(SignalContext context)
{
    private const double Interval = 300;
    private const int MaxMessages = 6;
    private const int RecordsToQualify = 1000;
    private const ulong WholeLog = 0;

    private static readonly Section s_section = new("MRAT", Version: 1);

    private readonly List<Rate> _rates = [];

    // The first record of the interval, and when that ends.
    private LogEvent? _first;
    private double _end;
    private bool _isWhole;

    public void Add(LogEvent seen, MessageWatch message)
    {
        if (!seen.HasTime)
        {
            return;
        }

        if (seen.At >= _end)
        {
            EndInterval(seen);
        }

        bool isListed = false;
        foreach (Rate rate in _rates)
        {
            isListed |= rate.Key == message.Key;
            rate.Count += rate.Key == message.Key || rate.Key == WholeLog ? 1 : 0;
        }

        if (
            !isListed
            && message.Total == RecordsToQualify
            && _rates.Count <= MaxMessages
            && message.Topic.Gravity < Gravity.Troubling
        )
        {
            _rates.Add(
                new(message.Key, new(new($"'{message.Topic.Pattern}'", message.Topic.Group, IsRate: true), context))
            );
        }
    }

    public void Sweep(double now) => _rates.ForEach(rate => rate.Watch.Sweep(now));

    /// <summary>The baseline's last interval is not whole, and today's first is not either.</summary>
    public void Settle()
    {
        _rates.ForEach(rate => rate.Watch.Settle());
        _isWhole = false;
        _first = null;
        _end = 0;
    }

    public void Conclude() => _rates.ForEach(rate => rate.Watch.Conclude());

    public void Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        _first = reader.Optional(() => LogEvent.Read(reader));
        _end = reader.Real();
        _isWhole = reader.Flag();
        _rates.AddRange(reader.List(ReadOne, MaxMessages + 1));

        Rate ReadOne()
        {
            Rate rate = new(reader.Hash(), new(MetricName.Read(reader), context))
            {
                Count = reader.Count(),
                IsWhole = reader.Flag(),
            };
            rate.Watch.Read(reader);
            return rate;
        }
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        writer.Optional(_first, first => first.Write(writer));
        writer.Real(_end);
        writer.Flag(_isWhole);
        writer.List(_rates, rate =>
        {
            writer.Hash(rate.Key);
            rate.Watch.Name.Write(writer);
            writer.Integer(rate.Count);
            writer.Flag(rate.IsWhole);
            rate.Watch.Write(writer);
        });
    }

    /// <summary>An interval beside a gap in the log is only partly filled, and the gap is for the silence to tell.</summary>
    private void EndInterval(LogEvent next)
    {
        bool followsOn = _first is not null && next.At < _end + (Interval / 2);
        foreach (Rate rate in _rates)
        {
            if (_isWhole && followsOn && rate.IsWhole)
            {
                rate.Watch.Add(_first!, rate.Count);
            }

            rate.Count = 0;
            rate.IsWhole = true;
        }

        if (_rates.Count == 0)
        {
            _rates.Add(new(WholeLog, new(new("all records", "", IsRate: true), context)));
        }

        _isWhole = followsOn;
        _first = next;
        _end = next.At - (context.Clock.TimeOfDay % Interval) + Interval;
    }

    private sealed record Rate(ulong Key, MetricWatch Watch)
    {
        public long Count { get; set; }

        /// <summary>It has been counted since the interval began.</summary>
        public bool IsWhole { get; set; }
    }
}
