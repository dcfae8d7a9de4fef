using Ace.Records;

namespace Ace.Logs;

/// <summary>One JSON object or array on each line.</summary>
internal sealed class JsonLinesParser(ParserInput input) : LineParser(input)
{
    private readonly JsonFlattener _flattener = new(input.Columns);

    public static bool Matches(string line) =>
        line.AsSpan().Trim() is ['{', .., '}'] or ['{', .., '}', ',']
        && (line.Contains("\":", StringComparison.Ordinal) || line.Contains("\" :", StringComparison.Ordinal));

    protected override string? Parse(ReadOnlySpan<char> line, LogRecord record) =>
        line.TrimStart()[0] is '{' or '['
            ? _flattener.Flatten(line.TrimEnd(','), record)
            : "The line is not a JSON object.";
}
