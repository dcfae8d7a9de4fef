using Ace.Records;
using Ace.Storage;

namespace Ace.Incidents;

/// <summary>A record with its time, level and message picked out. It owns the record, so it can be kept.</summary>
internal sealed class LogEvent(LogRecord record, FieldRoles roles)
{
    private static readonly Section s_section = new("EVNT", Version: 1);

    public LogRecord Record => record;

    public FieldRoles Roles => roles;

    /// <summary>In UTC. 0 if the record has no time.</summary>
    public long Ticks { get; set; }

    /// <summary>What the log's own clock is ahead of UTC.</summary>
    public short OffsetMinutes { get; set; }

    /// <summary>Where the time came from, or <see cref="FieldRoles.None"/>.</summary>
    public int TimePosition { get; set; } = FieldRoles.None;

    public Level Level { get; set; }

    /// <summary>The message, or what stands for one. Missing in a row of numbers.</summary>
    public FieldValue Text { get; set; }

    /// <summary>The text was put together from fields such as Action and Result.</summary>
    public bool IsTextMadeUp { get; set; }

    /// <summary>It is a row of metrics.</summary>
    public bool IsReading { get; set; }

    /// <summary>An HTTP status, or 0.</summary>
    public int Status { get; set; }

    /// <summary>The values of the fields to group by, or empty.</summary>
    public string Group { get; set; } = "";

    /// <summary>The <see cref="EventClock.Now"/> at which it was taken.</summary>
    public double At { get; set; }

    /// <summary>Which of the known messages it has, once that has been looked up.</summary>
    public ulong MessageKey { get; set; }

    /// <summary>The object that the record was read from. It is not saved.</summary>
    public object? Original { get; set; }

    public bool HasTime => Ticks != 0;

    public long LocalTicks => Ticks + (OffsetMinutes * TimeSpan.TicksPerMinute);

    public FieldValue this[int position] => position == FieldRoles.None ? default : record[position];

    public static LogEvent Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        List<LogRecord> records = RecordStorage.Read(reader);
        ModelReader.Require(records.Count == 1);
        LogRecord record = records[0];
        record.Path = reader.Optional(reader.Text);
        record.Line = reader.Count();
        record.Index = reader.Count();
        return new(record, new(record.Layout))
        {
            Ticks = reader.Ticks(),
            OffsetMinutes = (short)reader.Int(-14 * 60, 14 * 60),
            Level = reader.Choice<Level>(),
            Text = reader.Optional(reader.Text),
            IsTextMadeUp = reader.Flag(),
            IsReading = reader.Flag(),
            Status = reader.Int(),
            Group = reader.Text(),
            At = reader.Real(),
            MessageKey = reader.Hash(),
            TimePosition = reader.Int(FieldRoles.None, record.Width - 1),
        };
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        RecordStorage.Write(writer, [record], new([], []));
        writer.Optional(record.Path, writer.Text);
        writer.Integers([record.Line, record.Index, Ticks, OffsetMinutes, (int)Level]);
        writer.Optional(Text.Form == ValueForm.Missing ? null : Text.ToString(), writer.Text);
        writer.Flag(IsTextMadeUp);
        writer.Flag(IsReading);
        writer.Integer(Status);
        writer.Text(Group);
        writer.Real(At);
        writer.Hash(MessageKey);
        writer.Integer(TimePosition);
    }

    /// <summary>The number in a field, or a duration's seconds. False for anything else.</summary>
    public bool TryGetNumber(int position, out double number)
    {
        FieldValue value = this[position];
        number = value.Number;
        if (value.Form is ValueForm.Number or ValueForm.Duration)
        {
            return true;
        }

        DecimalMark mark = (record.Notation ?? record.FileNotation)?.Mark ?? DecimalMark.Unknown;
        return value.Form is ValueForm.Text or ValueForm.Digits
            && (
                NumberParser.TryParsePlain(value.Text, out number)
                || NumberParser.Parse(value.Text, mark, out number) == ParseOutcome.Valid
            )
            && double.IsFinite(number);
    }
}
