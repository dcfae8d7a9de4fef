using System.Globalization;
using Ace.Records;

namespace Ace.Logs;

/// <summary>Zeek's logs, whose header gives every column's name and type.</summary>
internal sealed class ZeekParser(ParserInput input) : LineParser(input)
{
    private RecordLayout? _layout;
    private string[] _types = [];
    private char _separator = '\t';
    private string _setSeparator = ",",
        _empty = "(empty)",
        _unset = "-";

    public static FormatDefinition Definition { get; } =
        new(nameof(LogFormat.Zeek), _ => new(input => new ZeekParser(input)))
        {
            ByHeader = head => head.Comments.Any(IsHeader),
            KindOf = KindOf,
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

        if (_layout is null || line.Count(_separator) + 1 != _layout.Names.Count)
        {
            return _layout is null
                ? "No #fields line comes before it."
                : $"The line has {line.Count(_separator) + 1} values, but #fields names {_layout.Names.Count}.";
        }

        Span<FieldValue> values = record.Reset(_layout);
        for (int i = 0; i < values.Length; i++)
        {
            ReadOnlySpan<char> value = i == values.Length - 1 ? line : line[..line.IndexOf(_separator)];
            values[i] =
                value.SequenceEqual(_unset) || value.SequenceEqual(_empty)
                    ? default
                    : Read(value, _layout.Names[i], i < _types.Length ? _types[i] : null);
            line = line[Math.Min(line.Length, value.Length + 1)..];
        }

        return null;
    }

    private static FieldKind? KindOf(string name) =>
        name switch
        {
            "ID.RESP_P" or "STATUS_CODE" or "QTYPE" or "QCLASS" or "RCODE" => FieldKind.Category,
            "URI" or "REFERRER" => FieldKind.Url,
            "UID" or "FUID" or "ID.ORIG_P" or "TRANS_ID" => FieldKind.Ignore,
            _ => null,
        };

    private FieldValue Read(ReadOnlySpan<char> value, string name, string? type) =>
        type switch
        {
            null => Columns[name].Read(Quoted.UnescapeBytes(value)),
            "bool" when value is "T" or "F" => value is "T",
            "time"
            or "count"
            or "int"
            or "double"
            or "port"
            or "interval"
                when double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) => type
                == "time"
            && number is >= 0 and < 1e11
                ? DateTimeOffset.UnixEpoch.AddTicks((long)Math.Round(number * 1e6) * TimeSpan.TicksPerMicrosecond)
                : (FieldValue)number,
            [.., ']'] => FieldValue.Set([
                .. value.ToString().Split(_setSeparator).Select(item => Quoted.UnescapeBytes(item).ToString()),
            ]),
            _ => Columns[name].Share(Quoted.UnescapeBytes(value)),
        };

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
                (_layout, _types) = (new(RecordBuilder.MakeDistinct(names)), []);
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
