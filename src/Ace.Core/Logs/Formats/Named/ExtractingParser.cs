using Ace.Records;

namespace Ace.Logs;

/// <summary>Adds what a format's patterns find in the fields of a more general format.</summary>
internal sealed class ExtractingParser(ParserInput input, LogParser inner, FormatRules rules)
    : GainingParser(input, inner)
{
    private readonly Captures _captures = new(rules, rules.Extracts.Select(extract => extract.Pattern));
    private readonly StampClock _clock = new(
        new(DateTimeOffset.UtcNow) { Order = rules.File.DateOrder ?? default },
        input.Columns.TimeZone,
        input.Context.Warn
    );

    // The memory is the inner parser's, and has no room for this one's clock.
    public override bool IsAtRest => base.IsAtRest && (_clock.StandsAlone || !_captures.MayFill(_captures.Time));

    protected override void Gain(LogRecord record)
    {
        _captures.Clear();
        foreach ((string field, FormatPattern pattern) in rules.Extracts)
        {
            _captures.Run(pattern, record.Find(field)?.ToString() ?? "");
        }

        if (_captures.MayFill(_captures.Time))
        {
            Stamp? stamp = _captures.StampOrNull(Context);
            Add(record, LogFields.Time, stamp is { } found ? FieldValue.InUtc(_clock.Read(found)) : default);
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

    private void AddText(LogRecord record, CaptureSlot slot)
    {
        if (_captures.MayFill(slot))
        {
            Add(record, slot.Name, slot.Found?.Value);
        }
    }
}
