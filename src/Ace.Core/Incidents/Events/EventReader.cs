using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Records;

namespace Ace.Incidents;

/// <summary>What the user has said about the parts of a record.</summary>
internal sealed record EventOptions(string? TimeProperty, TimeZoneInfo? TimeZone, IReadOnlyList<string> GroupBy)
{
    /// <summary>The fields to look at. The others are emptied, so that they reach neither a result nor a state file.</summary>
    public FieldSelection Selection { get; init; } = new([], []);

    /// <summary>The field with this name is looked at whatever the selection says.</summary>
    public string? Session { get; init; }

    public bool LooksAt(string field) =>
        Selection.Includes(field) || field.Equals(Session, StringComparison.OrdinalIgnoreCase);
}

/// <summary>The one way from a record to an event.</summary>
/// <param name="options">What the user has said.</param>
/// <param name="warn">Hears of times that cannot be read, as often as they come.</param>
internal sealed class EventReader(EventOptions options, Action<string> warn)
{
    private const int MaxLayouts = 1024;
    private const int SearchesForTime = 100;

    private readonly Dictionary<RecordLayout, Binding> _bindings = [];
    private Binding? _last;

    /// <summary>Copies the record, which its reader may then fill again, unless it is a spare one.</summary>
    /// <exception cref="RecordException">The record lacks a field that the user named.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LogEvent Read(LogRecord record)
    {
        Binding binding = _last?.Layout == record.Layout ? _last : Bind(record);

        // The fields that are left out are emptied in the event's record, and may yet be needed for its group.
        bool takesOver = record.IsSpare && binding.LeftOut.Length == 0;
        LogEvent read = new(takesOver ? record : record.Copy(), binding.Roles);
        ReadTime(read, binding);
        foreach (int position in binding.LeftOut)
        {
            read.Record[position] = position == binding.Time ? record[position] : default;
        }

        read.Level = EventText.LevelOf(read);
        read.Status = EventText.StatusOf(read);
        EventText.Fill(read);
        if (options.GroupBy.Count > 0)
        {
            read.Group = GroupOf(record);
        }

        return read;
    }

    private Binding Bind(LogRecord record)
    {
        if (_bindings.Count == MaxLayouts)
        {
            _bindings.Clear();
        }

        if (!_bindings.TryGetValue(record.Layout, out _last))
        {
            _last = new(record.Layout, record.Hints, options);
            _bindings[record.Layout] = _last;
        }

        return _last;
    }

    private string GroupOf(LogRecord record) =>
        string.Join(
            ", ",
            options.GroupBy.Select(name => (record.Find(name) ?? throw Lacks(record, name, "to group by")).ToKey())
        );

    private static RecordException Lacks(LogRecord record, string name, string purpose) =>
        new(
            RecordFault.FieldMismatch,
            $"The record has no field '{Wording.Printable(name)}' {purpose}. "
                + $"Its own are: {Wording.Names(record.Layout.Names)}.",
            name
        );

    private void ReadTime(LogEvent read, Binding binding)
    {
        LogRecord record = read.Record;
        if (
            binding.Time == FieldRoles.None
            && (binding.Searches++ < SearchesForTime || options.TimeProperty is not null)
        )
        {
            binding.Time = FindTime(record);
            binding.TimeOfDay = TimesOfDay.FieldIn(record.Layout, binding.Roles);
        }

        FieldValue value = read[binding.Time];
        read.TimePosition = binding.Time;
        if (value.IsMissing)
        {
            return;
        }

        Notation notation = record.Notation ?? record.FileNotation ?? Notation.Unknown;
        ParseOutcome outcome = RecordTime.Read(value, notation, out DateTimeOffset time);
        if (outcome != ParseOutcome.Valid)
        {
            warn(Unreadable(record.Layout.Names[binding.Time], outcome));
            return;
        }

        bool isDateAlone = binding.TimeOfDay != binding.Time && time.TimeOfDay == TimeSpan.Zero;
        if (isDateAlone && TimesOfDay.TryRead(read[binding.TimeOfDay], out TimeSpan sinceMidnight))
        {
            DateTime wallTime = time.DateTime + sinceMidnight;
            bool hasZone = options.TimeZone is not null && wallTime.Year is > 1 and < 9999;
            time = hasZone ? new(wallTime, options.TimeZone!.GetUtcOffset(wallTime)) : time + sinceMidnight;
        }
        else if (options.TimeZone is { } zone)
        {
            time = InZone(time, value, zone);
        }

        read.Ticks = time.UtcTicks;
        read.OffsetMinutes = (short)time.TotalOffsetMinutes;
    }

    private int FindTime(LogRecord record)
    {
        if (options.TimeProperty is not { } given)
        {
            return RecordTime.FindField(record, null) is { } found ? record.Layout.PositionOf(found) : FieldRoles.None;
        }

        int position = record.Layout.PositionOf(given);
        return position >= 0 ? position : throw Lacks(record, given, "to tell its time");
    }

    private static DateTimeOffset InZone(DateTimeOffset time, FieldValue written, TimeZoneInfo zone)
    {
        bool isWallTime =
            written.Text.Contains(':') && !TimeParser.NamesZone(written.Text) && time.Year is > 1 and < 9999;
        return isWallTime ? new(time.DateTime, zone.GetUtcOffset(time.DateTime)) : TimeZoneInfo.ConvertTime(time, zone);
    }

    private static string Unreadable(string field, ParseOutcome outcome) =>
        outcome == ParseOutcome.Ambiguous
            ? $"Some dates in '{Wording.Printable(field)}' could be day first or month first, so their records have "
                + "no time. Give -Culture."
            : $"Some values of '{Wording.Printable(field)}' are no date and time, so their records have none. "
                + "If another field holds the time, give -TimeProperty.";

    private sealed class Binding(RecordLayout layout, KindHints? hints, EventOptions options)
    {
        public RecordLayout Layout { get; } = layout;

        public int[] LeftOut { get; } =
        [.. Enumerable.Range(0, layout.Width).Where(position => !options.LooksAt(layout.Names[position]))];

        // A field that the user names is watched, whatever its format says.
        public FieldRoles Roles { get; } = new(layout, options.Selection.HasIncludes ? null : hints);

        public int Time { get; set; } = FieldRoles.None;

        public int TimeOfDay { get; set; } = FieldRoles.None;

        public long Searches { get; set; }
    }
}
