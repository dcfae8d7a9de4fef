using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Ace.Common;
using Ace.Records;
using Ace.Storage;

namespace Ace.Incidents;

/// <summary>All that is watched about one message: how often it comes, whether it stops, and its numbers.</summary>
internal sealed partial class MessageWatch(Topic topic, SignalContext context)
{
    private const int MaxGauges = 6;
    private const int RoomForDurations = 2;
    private const int MaxUrls = 24;
    private const int RecordsToFindNumbers = 4;
    private const int RecordsToFindFields = 1000;

    private static readonly Section s_section = new("MSGW", Version: 1);

    private readonly Tempo _tempo = new(topic, context);

    // That a failure stops is no trouble.
    private readonly Cadence? _cadence = topic.Gravity < Gravity.Troubling ? new(topic, context) : null;
    private readonly List<Gauge> _gauges = [];
    private bool _hasNumbersInText;

    public Topic Topic => topic;

    public ulong Key { get; } = topic.Key;

    /// <inheritdoc cref="Tempo.IsKnown"/>
    public bool IsKnown => _tempo.IsKnown;

    public long Total => _tempo.Total;

    /// <summary>Its position in the catalog. Older messages come first.</summary>
    public int Place { get; set; }

    /// <summary>Higher for what is more worth its room.</summary>
    public (bool IsInTrouble, long Total, double LastAt) Worth =>
        (
            _tempo.IsInEpisode && topic.Gravity >= Gravity.Failing && _tempo.Total > 1,
            Math.Min(_tempo.Total, 3),
            _tempo.LastAt
        );

    public static MessageWatch Read(ModelReader reader, SignalContext context)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        MessageWatch watch = new(Topic.Read(reader), context) { _hasNumbersInText = reader.Flag() };
        watch._tempo.Read(reader);
        watch._cadence?.Read(reader);
        watch._gauges.AddRange(reader.List(ReadGauge, MaxGauges + MaxUrls));
        return watch;

        Gauge ReadGauge()
        {
            Gauge gauge = new(watch.Topic, GaugeName.Read(reader), context);
            gauge.Read(reader);
            return gauge;
        }
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        topic.Write(writer);
        writer.Flag(_hasNumbersInText);
        _tempo.Write(writer);
        _cadence?.Write(writer);
        writer.List(_gauges, gauge =>
        {
            gauge.Name.Write(writer);
            gauge.Write(writer);
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(LogEvent seen)
    {
        _tempo.Add(seen);
        if (seen.HasTime)
        {
            _cadence?.Add(seen);
        }

        foreach (int position in seen.Roles.Quantities)
        {
            MeasureField(seen, position);
        }

        if (_hasNumbersInText || (_tempo.Total > 1 && _tempo.Total <= RecordsToFindNumbers))
        {
            MeasureText(seen);
        }
    }

    /// <summary>Notes the words in which a message of its kin differs, and gives itself.</summary>
    public MessageWatch Absorbing(MessageShape kin)
    {
        topic.Shape.Absorb(kin);
        return this;
    }

    /// <inheritdoc cref="Tempo.TakeAsKnown"/>
    public void TakeAsKnown() => _tempo.TakeAsKnown();

    /// <inheritdoc cref="Cadence.Sweep"/>
    public void Sweep(double idle)
    {
        _tempo.Sweep(context.Clock.Now + idle);
        _cadence?.Sweep(idle);
        foreach (Gauge gauge in _gauges)
        {
            gauge.Sweep(context.Clock.Now + idle);
        }
    }

    /// <inheritdoc cref="Tempo.Settle"/>
    public void Settle()
    {
        _tempo.Settle();
        _gauges.ForEach(gauge => gauge.Drop());
        if (_cadence is { IsSilent: true })
        {
            _cadence.Retire();
        }
    }

    /// <inheritdoc cref="Tempo.Conclude"/>
    public void Conclude()
    {
        _tempo.Conclude();
        _cadence?.Conclude();
        _gauges.ForEach(gauge => gauge.Conclude());
    }

    /// <inheritdoc cref="Tempo.Drop"/>
    public void Drop()
    {
        _tempo.Drop();
        _cadence?.Retire();
        _gauges.ForEach(gauge => gauge.Drop());
    }

    private void MeasureField(LogEvent seen, int position)
    {
        if (seen.IsReading || position == seen.TimePosition || !seen.TryGetNumber(position, out double value))
        {
            return;
        }

        ulong key = seen.Roles.HashAt(position);
        bool hasRoom = _gauges.Count < MaxGauges && _tempo.Total <= RecordsToFindFields;
        Gauge? gauge = Find(key) ?? (hasRoom ? Start(NameOfField(seen, position, key)) : null);
        gauge?.Add(seen, value);
        if (
            gauge is { Name.IsTime: true }
            && seen.Status is >= 200 and < 300
            && seen[seen.Roles.Url] is { IsText: true } url
        )
        {
            MeasureUrl(seen, url.Text, gauge.Name, value);
        }
    }

    private static GaugeName NameOfField(LogEvent seen, int position, ulong key)
    {
        string field = seen.Record.Layout.Names[position];
        bool isInSeconds = seen[position].Form == ValueForm.Duration;
        return new(key, field, IsTime: isInSeconds || FieldRoles.IsNamedLikeDuration(field), isInSeconds);
    }

    /// <summary>One slow page is lost among all the requests, so the first few pages each have a gauge too.</summary>
    private void MeasureUrl(LogEvent seen, ReadOnlySpan<char> url, GaugeName ofAll, double value)
    {
        ReadOnlySpan<char> page = MessageShape.PartThatCounts(
            url.IndexOf('?') is var query and >= 0 ? url[..query] : url
        );
        ulong key = TextHash.Combine(
            ofAll.Key,
            Tokenizer.Split(page, stackalloc Token[1]) is [var first] ? first.Hash : 0
        );
        Gauge? gauge = Find(key);
        if (gauge is null && _gauges.Count < MaxGauges + MaxUrls)
        {
            gauge = Start(ofAll with { Key = key, Url = new MessageShape(page.ToString()).Pattern() });
        }

        gauge?.Add(seen, value);
    }

    private void MeasureText(LogEvent seen)
    {
        foreach (Measure measure in new MessageNumbers(seen.Text.Text))
        {
            if (IsProgress(seen.Text.Text, measure))
            {
                continue;
            }

            bool isTime = measure.Unit.Dimension == Dimension.Time;
            _hasNumbersInText = true;
            (Find(measure.Key) ?? Start(new(measure.Key, Field: null, isTime, IsInSeconds: isTime)))?.Add(
                seen,
                measure.Value
            );
        }
    }

    /// <summary>The share in "Unpacking files: 40% (12/30)" is meant to rise.</summary>
    private static bool IsProgress(ReadOnlySpan<char> text, in Measure measure) =>
        text[measure.Text] is [.., '%']
        && text[measure.Text.End..] is [' ', '(', .. var count]
        && count.TrimStart("0123456789") is ['/', ..]
        && WorkInProgress().IsMatch(text[..measure.Text.Start]);

    [GeneratedRegex(@"\b[A-Z][a-z]+ing( [a-z]+)?: +$", RegexOptions.ExplicitCapture | RegexOptions.RightToLeft)]
    private static partial Regex WorkInProgress();

    private Gauge? Find(ulong key)
    {
        foreach (Gauge gauge in _gauges)
        {
            if (gauge.Name.Key == key)
            {
                return gauge;
            }
        }

        return null;
    }

    private Gauge? Start(GaugeName name)
    {
        int room = name switch
        {
            { Url: not null } => MaxGauges + MaxUrls,
            { IsTime: true } => MaxGauges,
            _ => MaxGauges - RoomForDurations,
        };
        if (_gauges.Count >= room)
        {
            return null;
        }

        _gauges.Add(new(topic, name, context));
        return _gauges[^1];
    }
}
