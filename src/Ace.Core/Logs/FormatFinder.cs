using System.Text.RegularExpressions;
using Ace.Logs.Formats;
using Ace.Records;

namespace Ace.Logs;

/// <summary>Tells a file's format from its first lines. The name helps only to tell a table from prose.</summary>
internal static partial class FormatFinder
{
    private const int MaxLines = 200;

    /// <param name="head">The first lines.</param>
    /// <param name="path">The file.</param>
    /// <param name="fixedFields">A twin's fields. With them, no one record may decide.</param>
    public static LogFormat Find(string head, string path, IReadOnlyDictionary<string, Field>? fixedFields = null)
    {
        string[] lines = LinesOf(head);
        string[] comments = [.. lines.Take(20).Select(line => line.TrimStart()).Where(line => line[0] == '#')];
        if (comments.Any(ZeekParser.IsHeader))
        {
            return LogFormat.Zeek;
        }

        if (comments.Any(W3CParser.IsHeader))
        {
            return LogFormat.W3C;
        }

        if (fixedFields is not null && FromFields(head, lines, fixedFields) is { } format)
        {
            return format;
        }

        return lines.Length == 0 ? LogFormat.Text : FromJsonStart(head, lines) ?? FromMostLines(lines) ?? FromName(head, lines, path);
    }

    /// <summary>True for JSON whose first value does not end on its first line.</summary>
    public static bool IsJsonOnManyLines(string head) => LinesOf(head) is [var first, ..] && first.Trim() is ['[', ..] or "{";

    private static string[] LinesOf(string head) =>
        [.. head.Split('\n').Select(line => ColourCodes.Strip(line).ToString()).Where(line => !string.IsNullOrWhiteSpace(line)).Take(MaxLines)];

    private static LogFormat? FromFields(string head, string[] lines, IReadOnlyDictionary<string, Field> fields)
    {
        if (CsvDialect.Naming(head, null, fields) is { Names.Length: > 1 })
        {
            return LogFormat.Csv;
        }

        return Most(lines, JsonLinesParser.Matches) && lines[0].Trim() != "[" ? JsonLinesOrJournal(head) : FromMostLines(lines);
    }

    private static LogFormat? FromJsonStart(string head, string[] lines)
    {
        bool isJson = JsonStart().IsMatch(head);
        if (isJson && IsJsonOnManyLines(head))
        {
            return JsonLinesOrJournal(head) == LogFormat.Journald ? LogFormat.Journald : LogFormat.Json;
        }

        if (Most(lines, JsonLinesParser.Matches) || (isJson && JsonLinesParser.Matches(lines[0])))
        {
            return JsonLinesOrJournal(head);
        }

        return isJson ? LogFormat.Json : null;
    }

    private static LogFormat JsonLinesOrJournal(string head) =>
        head.Contains("\"__CURSOR\"", StringComparison.Ordinal) ? LogFormat.Journald : LogFormat.JsonLines;

    private static LogFormat? FromMostLines(string[] lines)
    {
        if (Most([.. lines.Where(line => !SyslogParser.IsContinuation(line))], SyslogParser.Matches))
        {
            return LogFormat.Syslog;
        }

        if (Most(lines, ApacheParser.Matches))
        {
            return LogFormat.Apache;
        }

        return Most(lines, LogfmtParser.Matches) ? LogFormat.Logfmt : null;
    }

    private static LogFormat FromName(string head, string[] lines, string path)
    {
        if (JsonName().IsMatch(path) && lines[0].TrimStart()[0] is '[' or '{')
        {
            return path.Contains(".jsonl", StringComparison.OrdinalIgnoreCase) ? LogFormat.JsonLines : LogFormat.Json;
        }

        return TableName().IsMatch(path) || IsTable(CsvDialect.Find(head, null)) ? LogFormat.Csv : LogFormat.Text;
    }

    private static bool Most(string[] lines, Func<string, bool> matches) => lines.Count(matches) is > 0 and var count && 2 * count >= lines.Length;

    private static bool IsTable(CsvDialect? dialect) => dialect is { Names.Length: > 1, Regularity: >= 0.75 } && (dialect.ToUtc is not null || (dialect.Header is null
        ? dialect is { HasTypedColumn: true, Names.Length: > 2, Regularity: >= 0.95 }
        : (dialect.HasTypedColumn || dialect.Names.Length > 2) && dialect.Names.All(name => name.Count(' ') < 5 && !Clock().IsMatch(name))));

    [GeneratedRegex(@"^\s*(\[\s*(\{\s*(""|\}|$)|\]?\s*$)|\{\s*(""|$))")]
    private static partial Regex JsonStart();

    [GeneratedRegex(@"\.[ct]sv(\.[0-9]+)?(\.gz)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TableName();

    [GeneratedRegex(@"\.jsonl?(\.[0-9]+)?(\.gz)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex JsonName();

    [GeneratedRegex("[0-9]{2}:[0-9]{2}")]
    private static partial Regex Clock();
}
