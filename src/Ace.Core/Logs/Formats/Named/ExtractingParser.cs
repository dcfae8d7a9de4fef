using Ace.Records;

namespace Ace.Logs;

/// <summary>Adds what a format's patterns find in the fields of a more general format.</summary>
internal sealed class ExtractingParser : GainingParser
{
    private readonly Captures _captures;
    private readonly (string Field, SlotPattern Pattern)[] _extracts;
    private readonly StampClock _clock;
    private readonly string? _timeField;

    public ExtractingParser(ParserInput input, LogParser inner, FormatRules rules)
        : base(input, inner)
    {
        _captures = new(rules, rules.Extracts.Select(extract => extract.Pattern));
        _extracts = [.. rules.Extracts.Select(extract => (extract.Field, _captures.Bind(extract.Pattern)))];
        _timeField = rules.File.TimeField;
        DateGuide dates = new(DateTimeOffset.UtcNow) { Order = rules.File.DateOrder ?? default };
        _clock = new(dates, Columns.TimeZone, Context.Warn);
    }

    // The memory is the inner parser's, and has no room for this one's clock.
    public override bool IsAtRest => base.IsAtRest && (_clock.StandsAlone || !_captures.MayFill(_captures.Time));

    protected override void Gain(LogRecord record)
    {
        _captures.Clear();
        foreach ((string field, SlotPattern pattern) in _extracts)
        {
            pattern.Extract(record.Find(field)?.ToString() ?? "", ..);
        }

        if (_captures.MayFill(_captures.Time))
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
        if (_timeField is not null && record.Find(_timeField) is { Form: ValueForm.Time } typed)
        {
            return typed;
        }

        return _captures.StampOrNull(Context) is { } stamp ? FieldValue.InUtc(_clock.Read(stamp)) : default;
    }

    private void AddText(LogRecord record, CaptureSlot slot)
    {
        if (_captures.MayFill(slot))
        {
            Add(record, slot.Name, slot.IsFilled ? slot.Text.ToString() : null);
        }
    }
}
