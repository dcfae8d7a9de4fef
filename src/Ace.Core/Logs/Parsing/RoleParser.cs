using Ace.Records;

namespace Ace.Logs;

/// <summary>Gives records a <c>Time</c> and a <c>Level</c>, where their format has those under other names.</summary>
internal sealed class RoleParser(ParserInput input, LogParser inner, FormatDefinition format)
    : GainingParser(input, inner)
{
    protected override void Gain(LogRecord record)
    {
        if (FirstOf(record, format.TimeFields) is { } stamp)
        {
            Add(record, LogFields.Time, TimeOf(stamp));
        }

        if (FirstOf(record, format.LevelFields) is { } level)
        {
            Add(record, LogFields.Level, Levels.NameOf(LevelOf(level)));
        }
    }

    private static FieldValue? FirstOf(LogRecord record, IReadOnlyList<string> names)
    {
        for (int i = 0; i < names.Count; i++)
        {
            if (record.Find(names[i]) is { } value)
            {
                return value;
            }
        }

        return null;
    }

    private static Level LevelOf(FieldValue value) =>
        value.Form == ValueForm.Number ? Levels.OfSeverity((int)value.Number) : Levels.Of(value.Text);

    private FieldValue TimeOf(FieldValue stamp)
    {
        if (stamp.Form == ValueForm.Time)
        {
            return stamp;
        }

        bool isTime = RecordTime.Read(stamp, Columns.Notation, out DateTimeOffset time) == ParseOutcome.Valid;
        return isTime && time.Year != TimeParser.UnknownYear ? FieldValue.InUtc(time) : default;
    }
}
