using Ace.Records;

namespace Ace.Logs;

/// <summary>Pairs of <c>key=value</c>, where a value may be quoted. A key alone is true.</summary>
/// <param name="input">The file.</param>
/// <param name="readsAsFormat1">The separator before auditd's enriched fields stays in the value before it.</param>
internal sealed class LogfmtParser(ParserInput input, bool readsAsFormat1) : LineParser(input)
{
    private readonly RecordBuilder _builder = new();

    public static FormatDefinition Definition { get; } =
        new(nameof(LogFormat.Logfmt), head => new(input => new LogfmtParser(input, head.Options.ReadsAsFormat1)))
        {
            ByMostLines = head => head.MostLines(Matches),
            TimeFields = ["ts", "timestamp", "t"],
            LevelFields = ["lvl", "loglevel"],
        };

    /// <summary>
    /// True for a line that starts with a pair and is mostly pairs, which prose with a pair in it is not.
    /// </summary>
    public static bool Matches(string line)
    {
        int pairs = 0;
        int words = 0;
        for (ReadOnlySpan<char> rest = line.AsSpan().Trim(); !rest.IsEmpty; rest = rest.TrimStart())
        {
            if (!TryTake(ref rest, out _, out _, out bool hasValue) || (pairs == 0 && !hasValue))
            {
                return false;
            }

            if (hasValue)
            {
                pairs++;
            }
            else
            {
                words++;
            }
        }

        return pairs >= 2 && words * 2 <= pairs;
    }

    protected override string? Parse(ReadOnlySpan<char> line, LogRecord record)
    {
        const char GroupSeparator = '\u001D';
        if (!readsAsFormat1 && line.Contains(GroupSeparator))
        {
            line = line.ToString().Replace(GroupSeparator, ' ');
        }

        _builder.Clear();
        bool hasPair = false;
        for (line = line.TrimStart(); !line.IsEmpty; line = line.TrimStart())
        {
            if (_builder.Count == LogLimits.Columns)
            {
                return TooManyColumns;
            }

            if (!TryTake(ref line, out ReadOnlySpan<char> key, out ReadOnlySpan<char> value, out bool hasValue))
            {
                return "A key is missing or a quote is not closed.";
            }

            string name = key.ToString();
            _builder.Add(name, hasValue ? Columns[name].Read(value) : true);
            hasPair |= hasValue;
        }

        _builder.WriteTo(record);
        return hasPair ? null : "The line has no key=value pair.";
    }

    private static bool TryTake(
        scoped ref ReadOnlySpan<char> rest,
        out ReadOnlySpan<char> key,
        out ReadOnlySpan<char> value,
        out bool hasValue
    )
    {
        int keyEnd = rest.IndexOfAny(" \t=\"");
        key = keyEnd < 0 ? rest : rest[..keyEnd];
        rest = rest[key.Length..];
        hasValue = rest is ['=', ..];
        value = [];
        if (rest is ['=', '"', ..])
        {
            rest = rest[1..];
            return Quoted.TryTake(ref rest, out value, hasAllEscapes: true) && !key.IsEmpty;
        }

        if (hasValue)
        {
            int space = rest.IndexOfAny(' ', '\t');
            value = space < 0 ? rest[1..] : rest[1..space];
            rest = rest[(value.Length + 1)..];
        }

        return !key.IsEmpty;
    }
}
