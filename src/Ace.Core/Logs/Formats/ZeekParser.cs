using System.Globalization;
using Ace.Records;

namespace Ace.Logs;

/// <summary>Zeek's logs, whose header gives every column's name and type.</summary>
internal sealed class ZeekParser(ParserInput input) : LineParser(input)
{
    private RecordLayout? _layout;
    private string[] _types = [];
    private char _separator = '\t';
    private string _setSeparator = ",";
    private string _empty = "(empty)";
    private string _unset = "-";

    public static FormatDefinition Definition { get; } =
        new(nameof(LogFormat.Zeek), _ => new(input => new ZeekParser(input)))
        {
            ByHeader = head => head.Comments.Any(IsHeader),
            KindOf = KindOf,
            TimeFields = ["ts"],
        };

    public static bool IsHeader(string line) =>
        line.StartsWith(@"#separator \x", StringComparison.OrdinalIgnoreCase)
        || line.StartsWith("#fields\t", StringComparison.Ordinal);

    protected override string? Parse(ReadOnlySpan<char> line, LogRecord record)
    {
        if (line[0] == '#')
        {
            ReadDirective(line.ToString());
            return NoRecord;
        }

        if (_layout is null)
        {
            return "No #fields line comes before it.";
        }

        int count = line.Count(_separator) + 1;
        if (count != _layout.Names.Count)
        {
            return $"The line has {count} values, but #fields names {_layout.Names.Count}.";
        }

        Span<FieldValue> values = record.Reset(_layout);
        for (int i = 0; i < values.Length; i++)
        {
            ReadOnlySpan<char> value = i == values.Length - 1 ? line : line[..line.IndexOf(_separator)];
            string? type = i < _types.Length ? _types[i] : null;
            bool isMissing = value.SequenceEqual(_unset) || value.SequenceEqual(_empty);
            values[i] = isMissing ? default : Read(value, _layout.Names[i], type);
            line = line[Math.Min(line.Length, value.Length + 1)..];
        }

        return null;
    }

    private static FieldKind? KindOf(string name) =>
        name switch
        {
            "ID.RESP_P" or "STATUS_CODE" or "QTYPE" or "QCLASS" or "RCODE" => FieldKind.Category,
            "URI" or "REFERRER" => FieldKind.Url,
            "TIME" or "UID" or "FUID" or "ID.ORIG_P" or "TRANS_ID" => FieldKind.Ignore,
            _ => null,
        };

    private static FieldValue TimeOrNumber(double seconds)
    {
        if (seconds is >= 0 and < 1e11)
        {
            return DateTimeOffset.UnixEpoch.AddTicks((long)Math.Round(seconds * 1e6) * TimeSpan.TicksPerMicrosecond);
        }

        return seconds;
    }

    private FieldValue Read(ReadOnlySpan<char> value, string name, string? type)
    {
        bool isNumeric = type is "time" or "count" or "int" or "double" or "port" or "interval";
        if (isNumeric && double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
        {
            return type == "time" ? TimeOrNumber(number) : number;
        }

        return type switch
        {
            null => Columns[name].Read(Quoted.UnescapeBytes(value)),
            "bool" when value is "T" or "F" => value is "T",
            [.., ']'] => ReadSet(value),
            _ => Columns[name].Share(Quoted.UnescapeBytes(value)),
        };
    }

    private FieldValue ReadSet(ReadOnlySpan<char> value)
    {
        string[] items = value.ToString().Split(_setSeparator);
        return FieldValue.Set([.. items.Select(item => Quoted.UnescapeBytes(item).ToString())]);
    }

    private void ReadDirective(string line)
    {
        if (
            line.Split(@"#separator \x") is ["", var code]
            && byte.TryParse(code, NumberStyles.HexNumber, CultureInfo.InvariantCulture, out byte separator)
        )
        {
            _separator = (char)separator;
        }

        switch (line.Split(_separator))
        {
            case ["#fields", .. { Length: > LogLimits.Columns }]:
                throw new LogException(LogFault.LimitExceeded, TooManyColumns) { Line = Text.Line - 1 };
            case ["#fields", .. var names]:
                _layout = new(RecordBuilder.MakeDistinct(names));
                _types = [];
                break;
            case ["#types", .. var types]:
                _types = types;
                break;
            case ["#set_separator", var text]:
                _setSeparator = text;
                break;
            case ["#empty_field", var text]:
                _empty = text;
                break;
            case ["#unset_field", var text]:
                _unset = text;
                break;
        }
    }
}
