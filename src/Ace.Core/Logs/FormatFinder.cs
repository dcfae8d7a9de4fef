using System.Text.RegularExpressions;
using Ace.Logs.Formats;

namespace Ace.Logs;

/// <summary>Tells a file's format from its first lines. The name helps only to tell a table from prose.</summary>
internal static partial class FormatFinder
{
    private const int MaxLines = 200;

    public static LogFormat Find(string head, string path)
    {
        string[] lines = [.. head.Split('\n').Where(line => !string.IsNullOrWhiteSpace(line)).Take(MaxLines)];
        string[] comments = [.. lines.Take(20).Select(line => line.TrimStart()).Where(line => line[0] == '#')];
        bool isJournal = head.Contains("\"__CURSOR\"", StringComparison.Ordinal), isJson = JsonStart().IsMatch(head);
        bool isJsonLines = Most(lines, JsonLinesParser.Matches) && !(isJson && lines[0].Trim() is ['[', ..] or "{");
        return lines.Length == 0 ? LogFormat.Text
            : comments.Any(ZeekParser.IsHeader) ? LogFormat.Zeek
            : comments.Any(W3CParser.IsHeader) ? LogFormat.W3C
            : isJsonLines || (isJson && JsonLinesParser.Matches(lines[0])) ? (isJournal ? LogFormat.Journald : LogFormat.JsonLines)
            : isJson ? LogFormat.Json
            : Most([.. lines.Where(line => !SyslogParser.IsContinuation(line))], SyslogParser.Matches) ? LogFormat.Syslog
            : Most(lines, ApacheParser.Matches) ? LogFormat.Apache
            : Most(lines, LogfmtParser.Matches) ? LogFormat.Logfmt
            : JsonName().IsMatch(path) && lines[0].TrimStart()[0] is '[' or '{' ? (path.Contains(".jsonl", StringComparison.OrdinalIgnoreCase) ? LogFormat.JsonLines : LogFormat.Json)
            : TableName().IsMatch(path) || IsTable(CsvDialect.Find(head, null)) ? LogFormat.Csv
            : LogFormat.Text;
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
