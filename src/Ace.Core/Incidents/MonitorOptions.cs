using Ace.Common;
using Ace.Storage;

namespace Ace.Incidents;

/// <summary>The settings of a search for incidents, or of a monitor.</summary>
internal sealed record MonitorOptions
{
    private static readonly Section s_section = new("MOPT", Version: 1);

    /// <summary>The field that holds a record's session, or a regular expression that finds it.</summary>
    public string? Session { get; init; }

    /// <summary>The fields whose values each have a history of their own.</summary>
    public IReadOnlyList<string> GroupBy { get; init; } = [];

    public string? TimeProperty { get; init; }

    public TimeZoneInfo? TimeZone { get; init; }

    public int MinSeverity { get; init; } = Severity.Usual;

    public EventOptions ForEvents => new(TimeProperty, TimeZone, GroupBy) { Session = Session };

    /// <summary>Those that a saved monitor cannot change, each with its parameter's name.</summary>
    public (string Name, string Value)[] Fixed =>
        [
            (nameof(Session), Session ?? ""),
            (nameof(GroupBy), string.Join(", ", GroupBy)),
            (nameof(TimeProperty), TimeProperty ?? ""),
            (nameof(TimeZone), TimeZone?.Id ?? ""),
        ];

    public static MonitorOptions Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        return new()
        {
            Session = reader.Optional(reader.Text),
            GroupBy = reader.List(reader.Text),
            TimeProperty = reader.Optional(reader.Text),
            TimeZone = reader.Optional(() => ReadZone(reader)),
            MinSeverity = reader.Int(0, 100),
        };
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        writer.Optional(Session, writer.Text);
        writer.List(GroupBy, writer.Text);
        writer.Optional(TimeProperty, writer.Text);
        writer.Optional(TimeZone, zone =>
        {
            writer.Text(zone.Id);
            writer.Flag(zone.SupportsDaylightSavingTime);
            writer.Integer((int)zone.BaseUtcOffset.TotalMinutes);
        });
        writer.Integer(MinSeverity);
    }

    private static TimeZoneInfo ReadZone(ModelReader reader)
    {
        string id = reader.Text();
        bool hasDaylightSaving = reader.Flag();
        var offset = TimeSpan.FromMinutes(reader.Int(-14 * 60, 14 * 60));
        if (TimeZoneInfo.TryFindSystemTimeZoneById(id, out TimeZoneInfo? zone))
        {
            return zone;
        }

        return hasDaylightSaving
            ? throw ModelException.Unsupported($"This machine does not know its time zone, '{Wording.Printable(id)}'.")
            : TimeZoneInfo.CreateCustomTimeZone(id, offset, id, id);
    }
}
