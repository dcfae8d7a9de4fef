using System.Globalization;
using System.Text.Json;
using Ace.Common;
using Ace.Records;

namespace Ace.Logs;

/// <summary>Makes a record of an OpenTelemetry log record, with its attributes and its resource's as fields.</summary>
internal sealed class OpenTelemetryRecord(ColumnSet columns)
{
    private const string SeverityPrefix = "SEVERITY_NUMBER_";
    private const int NumbersInLevel = 4;

    private static readonly JsonDocumentOptions s_options = new()
    {
        MaxDepth = LogLimits.JsonDepth,
        AllowTrailingCommas = true,
    };

    private readonly RecordBuilder _builder = new();

    /// <param name="name">In capitals.</param>
    public static FieldKind? KindOf(string name) =>
        name switch
        {
            "TIME" => FieldKind.Time,
            "LEVEL" or "SOURCE" => FieldKind.Category,
            "BODY" or "MESSAGE" => FieldKind.Text,
            "TRACEID" or "SPANID" or "SCOPE" or "SERVICE.NAME" => FieldKind.Ignore,
            _ => IsAboutTheSender(name) ? FieldKind.Ignore : null,
        };

    /// <inheritdoc cref="Unwrapper"/>
    public string? Fill(ReadOnlySpan<char> json, IEnumerable<string> surroundings, LogRecord record)
    {
        try
        {
            using var entry = JsonDocument.Parse(json.ToString(), s_options);
            using var around = JsonDocument.Parse($"{{{string.Concat(surroundings)}}}", s_options);
            _builder.Clear();
            Add(entry.RootElement, around.RootElement);
            _builder.WriteTo(record);
            return null;
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            return $"It is not a valid log record: {Wording.Printable(fault.Message.Split(" LineNumber:")[0], 160)}";
        }
    }

    // These restate which service spoke, and together they would outvote what it said.
    private static bool IsAboutTheSender(string name) =>
        name.Split('.')[0] is "TELEMETRY" or "PROCESS" or "OS" or "CONTAINER" && name.Contains('.');

    private static JsonElement Member(JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out JsonElement member)
            ? member
            : default;

    private static string? TextOf(JsonElement value) => value.ToString() is { Length: > 0 } text ? text : null;

    /// <summary>What is inside an AnyValue, such as <c>{"stringValue": "text"}</c>.</summary>
    private static JsonElement Inside(JsonElement value) =>
        value.ValueKind == JsonValueKind.Object
            ? value.EnumerateObject().Select(only => only.Value).FirstOrDefault()
            : value;

    private static JsonElement[] ItemsOf(JsonElement array) =>
        array.ValueKind == JsonValueKind.Array ? [.. array.EnumerateArray()] : [];

    private static FieldValue? TimeOf(JsonElement nanoseconds) =>
        long.TryParse(nanoseconds.ToString(), CultureInfo.InvariantCulture, out long count) && count > 0
            ? DateTimeOffset.UnixEpoch.AddTicks(count / TimeSpan.NanosecondsPerTick)
            : default(FieldValue?);

    private static Level LevelOf(JsonElement entry)
    {
        string severity = Member(entry, "severityNumber").ToString();
        Level level = int.TryParse(severity, CultureInfo.InvariantCulture, out int number)
            ? (Level)((Math.Clamp(number, 0, 24) + NumbersInLevel - 1) / NumbersInLevel)
            : Levels.Of(severity.Replace(SeverityPrefix, "", StringComparison.Ordinal));
        return level == Level.None ? Levels.Of(Member(entry, "severityText").ToString()) : level;
    }

    private void Add(JsonElement entry, JsonElement around)
    {
        JsonElement resource = Member(Member(around, "resource"), "attributes");
        JsonElement service = ItemsOf(resource).FirstOrDefault(pair => TextOf(Member(pair, "key")) == "service.name");
        string? scope = TextOf(Member(Member(around, "scope"), "name"));
        string? body = TextOf(Inside(Member(entry, "body")));
        FieldValue? time = TimeOf(Member(entry, "timeUnixNano")) ?? TimeOf(Member(entry, "observedTimeUnixNano"));
        _builder.Add(LogFields.Time, time ?? default);
        _builder.Add(LogFields.Level, Levels.NameOf(LevelOf(entry)));
        _builder.Add(LogFields.Source, TextOf(Inside(Member(service, "value"))) ?? scope);
        _builder.Add(LogFields.Body, body);
        _builder.Add(LogFields.Message, body);
        _builder.Add("Scope", scope);
        _builder.Add("TraceId", TextOf(Member(entry, "traceId")));
        _builder.Add("SpanId", TextOf(Member(entry, "spanId")));
        AddAttributes("", Member(entry, "attributes"));
        AddAttributes("", resource);
    }

    private void AddAttributes(string parent, JsonElement pairs)
    {
        foreach (JsonElement pair in ItemsOf(pairs))
        {
            if (_builder.Count >= LogLimits.Columns)
            {
                throw new JsonException($"It has more than the limit of {Wording.Count(LogLimits.Columns)} values.");
            }

            string name = _builder.MemberName(parent, Member(pair, "key").ToString());
            JsonElement value = Member(pair, "value");
            JsonElement items = Member(Inside(value), "values");
            if (Member(value, "kvlistValue").ValueKind == JsonValueKind.Object)
            {
                AddAttributes(name, items);
            }
            else if (items.ValueKind == JsonValueKind.Array)
            {
                _builder.Add(name, FieldValue.Set([.. ItemsOf(items).Select(item => Inside(item).ToString())]));
            }
            else
            {
                _builder.Add(name, columns[name].Read(Inside(value).ToString()));
            }
        }
    }
}
