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

    protected override void Gain(LogRecord record)
    {
        _captures.Clear();
        foreach ((string field, FormatPattern pattern) in rules.Extracts)
        {
            _captures.Run(pattern, record.Find(field)?.ToString() ?? "");
        }

        if (_captures.MayHave(LogFields.Time))
        {
            Stamp? stamp = _captures.StampOrNull(Context.Warn);
            Add(record, LogFields.Time, stamp is { } found ? FieldValue.InUtc(_clock.Read(found)) : default);
        }

        if (_captures.MayHave(LogFields.Level))
        {
            Add(record, LogFields.Level, Levels.NameOf(_captures.Level));
        }

        AddText(record, LogFields.Source);
        AddText(record, LogFields.Body);
        foreach (string name in _captures.OwnFields)
        {
            Add(record, name, _captures.Typed(name, _captures[name]?.Value, Columns));
        }

        foreach ((string name, string text) in _captures.Pairs())
        {
            Add(record, name, _captures.Typed(name, text, Columns));
        }
    }

    private void AddText(LogRecord record, string name)
    {
        if (_captures.MayHave(name))
        {
            Add(record, name, _captures[name]?.Value);
        }
    }
}
