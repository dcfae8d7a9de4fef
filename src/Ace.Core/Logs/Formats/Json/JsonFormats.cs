using System.Text.RegularExpressions;
using Ace.Records;

namespace Ace.Logs;

/// <summary>
/// The formats that are JSON: a value on each line, values on any number of lines, and the systemd journal as either.
/// </summary>
internal static partial class JsonFormats
{
    public static FormatDefinition JsonLines { get; } =
        new(nameof(LogFormat.JsonLines), _ => new(input => new JsonLinesParser(input)))
        {
            ByStart = StartsAsLines,
            ByMostLines = IsMostlyLines,
            AsLastResort = head =>
                IsNamedAsJson(head) && head.Path.Contains(".jsonl", StringComparison.OrdinalIgnoreCase),
        };

    public static FormatDefinition Json { get; } =
        new(nameof(LogFormat.Json), _ => new(input => new JsonStreamParser(input)))
        {
            ByStart = StartsAsJson,
            AsLastResort = IsNamedAsJson,
        };

    public static FormatDefinition Journald { get; } =
        new(nameof(LogFormat.Journald), head => (IsOnManyLines(head) ? Json : JsonLines).Plan(head))
        {
            ByStart = head => HasCursor(head) && StartsAsJson(head),
            ByMostLines = head => HasCursor(head) && IsMostlyLines(head),
            KindOf = KindInJournal,
            TimeFields = ["__REALTIME_TIMESTAMP"],
            LevelFields = ["PRIORITY"],
        };

    private static bool StartsAsJson(FileHead head) => JsonStart().IsMatch(head.Text);

    private static bool IsOnManyLines(FileHead head) =>
        head.Lines is [var first, ..] && first.Trim() is ['[', ..] or "{";

    private static bool StartsAsLines(FileHead head) =>
        StartsAsJson(head) && !IsOnManyLines(head) && (JsonLinesParser.Matches(head.Lines[0]) || IsMostlyLines(head));

    private static bool IsMostlyLines(FileHead head) =>
        head.MostLines(JsonLinesParser.Matches) && !(StartsAsJson(head) && IsOnManyLines(head));

    private static bool HasCursor(FileHead head) => head.Text.Contains("\"__CURSOR\"", StringComparison.Ordinal);

    private static bool IsNamedAsJson(FileHead head) =>
        head.Lines[0].TrimStart()[0] is '[' or '{' && JsonName().IsMatch(head.Path);

    // The journal has dozens of fields that restate who spoke or that few messages have, and they would outvote the
    // message.
    private static FieldKind? KindInJournal(string name) =>
        name switch
        {
            "MESSAGE" => FieldKind.Text,
            "PRIORITY" or "SYSLOG_FACILITY" or "_UID" => FieldKind.Category,
            "SYSLOG_IDENTIFIER" or "_SYSTEMD_UNIT" or "_TRANSPORT" or "_HOSTNAME" or "__REALTIME_TIMESTAMP" => null,
            _ => FieldKind.Ignore,
        };

    [GeneratedRegex(@"^\s*(\[\s*(\{\s*(""|\}|$)|\]?\s*$)|\{\s*(""|$))")]
    private static partial Regex JsonStart();

    [GeneratedRegex(@"\.jsonl?(\.[0-9]+)?(\.gz)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex JsonName();
}
