using Ace.Records;

namespace Ace.Logs;

/// <summary>
/// The W3C extended format. <c>#Fields</c> may change at any line; <c>date</c> and <c>time</c> become one <c>Time</c>,
/// in UTC.
/// </summary>
internal sealed class W3CParser(ParserInput input) : LineParser(input)
{
    private const string FieldsDirective = "#Fields:";
    private const string DateDirective = "#Date:";

    private RecordLayout? _layout;
    private Column?[] _columns = [];
    private int _datePlace;
    private int _timePlace;
    private string _day = "";

    public static FormatDefinition Definition { get; } =
        new(nameof(LogFormat.W3C), head =>
            new(input => new W3CParser(input)) { IsInUtc = !head.Comments.Any(SaysLocal) }
        )
        {
            ByHeader = head => head.Comments.Any(IsHeader),
            KindOf = KindOf,
        };

    public static bool IsHeader(string line) =>
        (line.StartsWith(FieldsDirective, StringComparison.OrdinalIgnoreCase) && !line.Contains(','))
        || line.StartsWith("#Software: Microsoft Internet", StringComparison.OrdinalIgnoreCase);

    protected override string? Parse(ReadOnlySpan<char> line, LogRecord record)
    {
        line = line.TrimStart();
        if (line[0] == '#')
        {
            return ReadDirective(line);
        }

        if (_layout is null)
        {
            return "No #Fields line comes before it.";
        }

        Span<FieldValue> values = record.Reset(_layout);
        ReadOnlySpan<char> date = _day;
        ReadOnlySpan<char> time = [];
        int next = _timePlace < 0 ? 0 : 1;
        int place = 0;

        // Between tabs a value may have spaces, and may be empty.
        bool isTabbed = _columns.Length > 1 && line.Count('\t') == _columns.Length - 1;
        for (; !line.IsEmpty; place++)
        {
            ReadOnlySpan<char> value = Take(ref line, isTabbed ? "\t" : " \t");
            date = place == _datePlace ? value : date;
            time = place == _timePlace ? value : time;
            if (place < _columns.Length && _columns[place] is { } column)
            {
                values[next++] = value is "-" ? default : column.Read(value);
            }
        }

        if (place != _columns.Length)
        {
            return $"The line has {place} values, but #Fields names {_columns.Length}.";
        }

        if (_timePlace >= 0)
        {
            values[0] = Columns["Time"].Read(time is "-" ? [] : $"{date} {time}");
        }

        return null;
    }

    // Windows Firewall says so. The standard is UTC.
    private static bool SaysLocal(string line) =>
        line.StartsWith("#Time Format: Local", StringComparison.OrdinalIgnoreCase);

    private static FieldKind? KindOf(string name) =>
        name switch
        {
            "SC-STATUS" or "SC-SUBSTATUS" or "SC-WIN32-STATUS" or "CS-METHOD" or "CS-VERSION" or "S-PORT" =>
                FieldKind.Category,
            "SC-BYTES" or "CS-BYTES" or "TIME-TAKEN" => FieldKind.Number,
            "CS-URI-STEM" or "CS-URI" or "CS(REFERER)" => FieldKind.Url,
            "CS-URI-QUERY" or "CS(USER-AGENT)" => FieldKind.Text,
            "C-PORT" or "CS(COOKIE)" => FieldKind.Ignore,
            _ => null,
        };

    private static ReadOnlySpan<char> Take(scoped ref ReadOnlySpan<char> rest, string separators)
    {
        int close = rest[0] == '"' ? ClosingQuote(rest, separators) : -1;
        int end = close > 0 ? close + 1 : rest.IndexOfAny(separators);
        end = end < 0 ? rest.Length : end;
        ReadOnlySpan<char> value =
            close > 0 ? rest[1..close].ToString().Replace("\"\"", "\"", StringComparison.Ordinal) : rest[..end];
        rest = separators.Length == 1 ? rest[Math.Min(rest.Length, end + 1)..] : rest[end..].TrimStart();
        return value;
    }

    /// <summary>The first quote that is not doubled and ends a value, or -1.</summary>
    private static int ClosingQuote(ReadOnlySpan<char> text, string separators)
    {
        for (int i = 1; i < text.Length; i++)
        {
            if (text[i..] is ['"', '"', ..])
            {
                i++;
            }
            else if (text[i] == '"' && (i == text.Length - 1 || separators.Contains(text[i + 1])))
            {
                return i;
            }
        }

        return -1;
    }

    private string ReadDirective(ReadOnlySpan<char> line)
    {
        if (line.StartsWith(DateDirective, StringComparison.OrdinalIgnoreCase))
        {
            _day = line[DateDirective.Length..].Trim().ToString().Split(' ')[0];
        }
        else if (line.StartsWith(FieldsDirective, StringComparison.OrdinalIgnoreCase))
        {
            string names = line[FieldsDirective.Length..].ToString();
            SetFields(names.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries));
        }

        return NoRecord;
    }

    private void SetFields(string[] names)
    {
        if (names.Length > LogLimits.Columns)
        {
            throw new LogException(LogFault.LimitExceeded, TooManyColumns) { Line = Text.Line - 1 };
        }

        _timePlace = PlaceOf("time");
        _datePlace = _timePlace < 0 ? -1 : PlaceOf("date");
        _columns =
        [
            .. names.Select((name, place) => place == _timePlace || place == _datePlace ? null : Columns[name]),
        ];
        string[] others = [.. names.Where((_, place) => _columns[place] is not null)];
        _layout = new(RecordBuilder.MakeDistinct(_timePlace < 0 ? others : ["Time", .. others]));

        int PlaceOf(string wanted) =>
            Array.FindIndex(names, name => name.Equals(wanted, StringComparison.OrdinalIgnoreCase));
    }
}
