using Ace.Records;

namespace Ace.Logs;

/// <summary>Adds what a format's patterns find in the fields of a more general format.</summary>
internal sealed class ExtractingParser : GainingParser
{
    private const string ClockMark = "clock ";

    private readonly Captures _captures;
    private readonly (string Field, SlotPattern Pattern)[] _extracts;
    private readonly StampClock _clock;
    private readonly string? _timeField;
    private readonly bool _findsTimes;

    // The clock misses the records that are only counted, so only such a stamp makes its memory whole.
    private bool _lastStampStoodAlone;

    public ExtractingParser(ParserInput input, LogParser inner, FormatRules rules)
        : base(input, inner)
    {
        _captures = new(rules, rules.Extracts.Select(extract => extract.Pattern));
        _extracts = [.. rules.Extracts.Select(extract => (extract.Field, _captures.Bind(extract.Pattern)))];
        _timeField = rules.File.TimeField;
        _findsTimes = _captures.MayFill(_captures.Time);
        PartOrder? given = Columns.GivenNotation?.Culture is { } culture ? DateOrders.Of(culture) : null;
        PartOrder? order = rules.File.DateOrder ?? given;
        DateGuide dates = new(DateTimeOffset.UtcNow)
        {
            Order = order ?? default,
            Basis = order is null ? OrderBasis.Nothing : OrderBasis.Guide,
        };
        _clock = new(dates, Columns.TimeZone, Context.Warn);
    }

    /// <summary>The clock's, if it is used, and then the inner parser's. An older state file has only the latter.</summary>
    public override IReadOnlyList<string> Memory
    {
        get => _findsTimes ? [ClockMark + _clock.Memory, .. base.Memory] : base.Memory;
        set
        {
            bool hasClock = value is [var first, ..] && first.StartsWith(ClockMark, StringComparison.Ordinal);
            _clock.Memory = hasClock ? value[0][ClockMark.Length..] : "";
            base.Memory = hasClock ? [.. value.Skip(1)] : value;
        }
    }

    public override bool IsAtRest => base.IsAtRest && (_lastStampStoodAlone || !_findsTimes);

    protected override void Gain(LogRecord record)
    {
        _captures.Clear();
        foreach ((string field, SlotPattern pattern) in _extracts)
        {
            pattern.Extract(record.Find(field)?.ToString() ?? "", ..);
        }

        if (_findsTimes)
        {
            Add(record, LogFields.Time, TimeOf(record));
        }

        if (_captures.MayFill(_captures.LevelText))
        {
            Add(record, LogFields.Level, Levels.NameOf(_captures.Level));
        }

        AddText(record, _captures.Source);
        AddText(record, _captures.Body);
        foreach (CaptureSlot slot in _captures.OwnFields)
        {
            Add(record, slot.Name, slot.ValueIn(Columns));
        }

        foreach ((string name, FieldValue value) in _captures.Pairs(Columns))
        {
            Add(record, name, value);
        }
    }

    private FieldValue TimeOf(LogRecord record)
    {
        _lastStampStoodAlone = false;
        if (_timeField is not null && record.Find(_timeField) is { Form: ValueForm.Time } typed)
        {
            return typed;
        }

        if (_captures.StampOrNull(Context) is not { } stamp)
        {
            return default;
        }

        DateTimeOffset time = _clock.Read(stamp);
        _lastStampStoodAlone = _clock.StandsAlone;
        return FieldValue.InUtc(time);
    }

    private void AddText(LogRecord record, CaptureSlot slot)
    {
        if (_captures.MayFill(slot))
        {
            Add(record, slot.Name, slot.IsFilled ? slot.Text.ToString() : null);
        }
    }
}
