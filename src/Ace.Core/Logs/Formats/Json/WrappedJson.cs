using Ace.Records;

namespace Ace.Logs;

/// <summary>The formats in which an object wraps an array of records.</summary>
internal static class WrappedJson
{
    private const string ResourceLogs = "resourceLogs";

    /// <summary>Each record gains the wrapper's other members.</summary>
    public static FormatDefinition Records { get; } = new("JsonRecords", PlanRecords);

    public static FormatDefinition OpenTelemetry { get; } =
        new(nameof(OpenTelemetry), PlanOpenTelemetry) { KindOf = OpenTelemetryRecord.KindOf };

    /// <summary>Null for JSON whose objects are records themselves.</summary>
    public static FormatDefinition? Of(FileHead head) =>
        KeyOfRecords(head) switch
        {
            null => null,
            ResourceLogs => OpenTelemetry,
            _ => Records,
        };

    private static ReadingPlan PlanOpenTelemetry(FileHead head) =>
        new(input => new WrappedJsonParser(
            input,
            [ResourceLogs, "scopeLogs", "logRecords"],
            IsOnLines(head),
            new OpenTelemetryRecord(input.Columns).Fill
        ));

    private static ReadingPlan PlanRecords(FileHead head)
    {
        string key = KeyOfRecords(head) ?? nameof(Records);
        return new(input => new WrappedJsonParser(input, [key], IsOnLines(head), Flattening(new(input.Columns))));
    }

    private static Unwrapper Flattening(JsonFlattener flattener) =>
        (json, surroundings, record) =>
        {
            string others = string.Concat(surroundings);
            bool gainsMembers = others.Length > 0 && json is [_, .. var members, '}'] && !members.IsWhiteSpace();
            return flattener.Flatten(gainsMembers ? $"{json[..^1].TrimEnd().TrimEnd(',')},{others}}}" : json, record);
        };

    private static bool IsOnLines(FileHead head) =>
        head.Lines is [var first, ..] && JsonExtent.LengthOf(first.AsSpan().Trim()) != JsonExtent.Unfinished;

    /// <summary>
    /// A usual name proves a wrapper. Otherwise the file must be one object with one array of objects, and must not be
    /// a single small record, such as an order with its items.
    /// </summary>
    private static string? KeyOfRecords(FileHead head)
    {
        string text = head.Text.TrimStart();
        List<JsonMember> members = text is ['{', ..] ? JsonExtent.MembersOf(text) : [];
        JsonMember[] arrays = [.. members.Where(member => HoldsObjects(text.AsSpan(member.ValueStart)))];
        if (
            members is [{ Key: ResourceLogs }, ..] or [{ Key: "Records" or "records" }]
            && text[members[0].ValueStart] == '['
        )
        {
            return members[0].Key;
        }

        int length = JsonExtent.LengthOf(text);
        bool isAlone = length == JsonExtent.Unfinished || text.AsSpan(length).IsWhiteSpace();
        if (!isAlone || arrays is not [var array])
        {
            return null;
        }

        bool hasOwnTime = members.Exists(member => FieldClues.IsNamedLikeTime(member.Key));
        bool itemsHaveTimes = JsonExtent
            .MembersOf(text.AsSpan(array.ValueStart + 1).TrimStart())
            .Exists(member => FieldClues.IsNamedLikeTime(member.Key));
        bool isLong = length == JsonExtent.Unfinished || length > 4096;
        return (hasOwnTime ? itemsHaveTimes && isLong : itemsHaveTimes || isLong || members.Count == 1)
            ? array.Key
            : null;
    }

    private static bool HoldsObjects(ReadOnlySpan<char> value) =>
        value is ['[', .. var items] && items.TrimStart() is ['{', ..];
}
