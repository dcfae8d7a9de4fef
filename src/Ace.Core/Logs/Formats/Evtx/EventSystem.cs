using System.Globalization;
using Ace.Records;

namespace Ace.Logs;

/// <summary>What every event has, named and ordered as its record shows it. The names are Get-WinEvent's.</summary>
internal enum EventField
{
    Time,
    Level,
    Source,
    Id,
    Message,
    Body,
    TimeCreated,
    LevelDisplayName,
    ProviderName,
    ProviderId,
    LogName,
    MachineName,
    RecordId,
    UserId,
    ProcessId,
    ThreadId,
    Task,
    Opcode,
    Keywords,
    Version,
    Qualifiers,
    ActivityId,
    RelatedActivityId,
}

/// <summary>
/// The fields that come from an event's System element. Forwarded events hold them all as text, so each is brought to
/// its usual type.
/// </summary>
internal sealed class EventSystem
{
    private readonly FieldValue[] _values = new FieldValue[Names.Length];

    public static string[] Names { get; } = Enum.GetNames<EventField>();

    public ref FieldValue this[EventField field] => ref _values[(int)field];

    public void Clear() => Array.Clear(_values);

    /// <summary>Takes the content of one of System's elements.</summary>
    public void Set(string element, FieldValue value) => Set(FieldOf(element), value);

    /// <summary>Takes an attribute of one of System's elements.</summary>
    public void Set(string element, string attribute, FieldValue value) => Set(FieldOf(element, attribute), value);

    /// <summary>Fills the fields that follow from others, and those that the record's header can stand in for.</summary>
    public void Complete(EvtxRecord stored)
    {
        if (this[EventField.TimeCreated].Form != ValueForm.Time)
        {
            this[EventField.TimeCreated] = AsTime(BinXmlScalars.FileTime(stored.FileTime));
        }

        if (this[EventField.RecordId].Form == ValueForm.Missing)
        {
            this[EventField.RecordId] = BinXmlScalars.Whole(stored.Id);
        }

        string level = NameOfLevel(this[EventField.Level]);
        this[EventField.LevelDisplayName] = FieldValue.Symbol(level);
        this[EventField.Level] = FieldValue.Symbol(level == "Verbose" ? "Debug" : level);
        this[EventField.Time] = this[EventField.TimeCreated];
        this[EventField.Source] = this[EventField.ProviderName];
    }

    private static EventField? FieldOf(string element) =>
        element switch
        {
            "EventID" => EventField.Id,
            "Version" => EventField.Version,
            "Level" => EventField.Level,
            "Task" => EventField.Task,
            "Opcode" => EventField.Opcode,
            "Keywords" => EventField.Keywords,
            "EventRecordID" => EventField.RecordId,
            "Channel" => EventField.LogName,
            "Computer" => EventField.MachineName,
            _ => null,
        };

    private static EventField? FieldOf(string element, string attribute) =>
        (element, attribute) switch
        {
            ("Provider", "Name") => EventField.ProviderName,
            ("Provider", "Guid") => EventField.ProviderId,
            ("EventID", "Qualifiers") => EventField.Qualifiers,
            ("TimeCreated", "SystemTime") => EventField.TimeCreated,
            ("Correlation", "ActivityID") => EventField.ActivityId,
            ("Correlation", "RelatedActivityID") => EventField.RelatedActivityId,
            ("Execution", "ProcessID") => EventField.ProcessId,
            ("Execution", "ThreadID") => EventField.ThreadId,
            ("Security", "UserID") => EventField.UserId,
            _ => null,
        };

    /// <summary>Level 0 means "always log". A provider's own levels lie beyond Verbose.</summary>
    private static string NameOfLevel(FieldValue level) =>
        level switch
        {
            { Form: ValueForm.Number, Number: 1 } => "Critical",
            { Form: ValueForm.Number, Number: 2 } => "Error",
            { Form: ValueForm.Number, Number: 3 } => "Warning",
            { Form: ValueForm.Number, Number: >= 5 } => "Verbose",
            _ => "Information",
        };

    private static FieldValue AsTime(FieldValue value)
    {
        if (value.Form == ValueForm.Time)
        {
            return value;
        }

        const DateTimeStyles InUtc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;
        return DateTimeOffset.TryParse(value.Text, CultureInfo.InvariantCulture, InUtc, out DateTimeOffset time)
            ? FieldValue.InUtc(time)
            : default;
    }

    // One spelling, that of Get-WinEvent: providers differ in case and braces.
    private static FieldValue AsGuid(FieldValue value) =>
        value.IsText && Guid.TryParse(value.Text, out Guid guid) ? guid.ToString() : value;

    private static FieldValue AsNumber(FieldValue value) =>
        ulong.TryParse(value.Text, CultureInfo.InvariantCulture, out ulong whole) ? BinXmlScalars.Whole(whole) : value;

    private void Set(EventField? field, FieldValue value)
    {
        if (field is not { } known)
        {
            return;
        }

        this[known] = known switch
        {
            EventField.TimeCreated => AsTime(value),
            EventField.ProviderId or EventField.ActivityId or EventField.RelatedActivityId => AsGuid(value),
            EventField.ProviderName or EventField.LogName or EventField.MachineName => value,
            EventField.UserId or EventField.Keywords => value,
            _ => AsNumber(value),
        };
    }
}
