using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;
using Ace.Records;

namespace Ace.Logs;

/// <summary>
/// The common and combined formats, with or without a virtual host in front. Values after the user agent become
/// <c>Extra1</c> and so on. A line that is cut off after its time keeps what it has.
/// </summary>
internal sealed partial class ApacheParser(ParserInput input) : LineParser(input)
{
    private const int MaxExtras = 32;

    private static readonly SearchValues<char> s_methodLetters = SearchValues.Create(
        "ABCDEFGHIJKLMNOPQRSTUVWXYZ-abcdefghijklmnopqrstuvwxyz"
    );

    private readonly RecordBuilder _builder = new();

    public static FormatDefinition Definition { get; } =
        new(nameof(LogFormat.Apache), _ => new(input => new ApacheParser(input)))
        {
            ByMostLines = head => head.MostLines(Matches),
            KindOf = KindOf,
        };

    public static bool Matches(string line) => Start().IsMatch(line);

    protected override string? Parse(ReadOnlySpan<char> line, LogRecord record)
    {
        Match start = Start().Match(line.TrimStart().ToString());
        if (!start.Success || !TryReadTime(start.Groups["time"].ValueSpan, out DateTimeOffset time))
        {
            return "The line does not start with a client and a time, as an access log's do.";
        }

        ReadOnlySpan<char> rest = line.TrimStart()[start.Length..];
        _builder.Clear();
        _builder.Add("Time", FieldValue.InUtc(time));
        if (start.Groups["host"].Success)
        {
            AddText("Host", start.Groups["host"].ValueSpan);
        }

        AddText("Client", start.Groups["client"].ValueSpan);
        if (start.Groups["identity"].ValueSpan is not "-")
        {
            AddText("Identity", start.Groups["identity"].ValueSpan);
        }

        AddText("User", Quoted.Unescape(start.Groups["user"].ValueSpan));
        AddRequest(Take(ref rest));
        if (!TryAddCount("Status", Take(ref rest)) || !TryAddCount("Bytes", Take(ref rest)))
        {
            return "The status or the size is not a number.";
        }

        if (rest.TrimStart() is ['"', ..])
        {
            AddText("Referer", Take(ref rest));
            AddText("UserAgent", Take(ref rest));
        }

        for (int extra = 1; !rest.IsEmpty; extra++)
        {
            string name = $"Extra{extra}";
            ReadOnlySpan<char> value = extra < MaxExtras ? Take(ref rest) : rest;
            _builder.Add(name, value is "-" ? default : Columns[name].Read(value));
            rest = extra < MaxExtras ? rest : [];
        }

        _builder.WriteTo(record);
        return null;
    }

    private static FieldKind? KindOf(string name) =>
        name switch
        {
            "STATUS" or "METHOD" or "PROTOCOL" => FieldKind.Category,
            "BYTES" => FieldKind.Number,
            "URL" or "REFERER" => FieldKind.Url,
            "USERAGENT" => FieldKind.Text,
            _ => null,
        };

    private static bool TryReadTime(ReadOnlySpan<char> text, out DateTimeOffset time) =>
        ColumnSurvey.ReadTime(text, Notation.Unknown, out time) == ParseOutcome.Valid;

    private static ReadOnlySpan<char> Take(scoped ref ReadOnlySpan<char> rest)
    {
        rest = rest.TrimStart();
        if (rest is ['"', ..])
        {
            Quoted.TryTake(ref rest, out ReadOnlySpan<char> quoted);
            return quoted;
        }

        int space = rest.IndexOf(' ');
        ReadOnlySpan<char> value = space < 0 ? rest : rest[..space];
        rest = rest[value.Length..];
        return value;
    }

    // What a scanner sends may be no request at all. It is then kept whole, as the URL.
    private void AddRequest(ReadOnlySpan<char> request)
    {
        int first = request.IndexOf(' ');
        int last = request.LastIndexOf(' ');
        bool hasMethod = first > 0 && !request[..first].ContainsAnyExcept(s_methodLetters);
        bool hasProtocol =
            hasMethod && last > first && request[(last + 1)..].StartsWith("HTTP/", StringComparison.OrdinalIgnoreCase);
        int urlStart = hasMethod ? first + 1 : 0;
        int urlEnd = hasProtocol ? last : request.Length;
        AddText("Method", hasMethod ? request[..first] : []);
        AddText("Url", request[urlStart..urlEnd]);
        AddText("Protocol", hasProtocol ? request[(last + 1)..] : []);
    }

    private void AddText(string name, ReadOnlySpan<char> text) =>
        _builder.Add(name, text is "-" ? default : Columns[name].Share(text));

    private bool TryAddCount(string name, ReadOnlySpan<char> text)
    {
        bool isNumber = long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long count);
        _builder.Add(name, isNumber ? count : default(FieldValue));
        return isNumber || text is "" or "-";
    }

    [GeneratedRegex(
        """^((?<host>[^\s\[]{1,300}) )??(?<client>[^\s,]{1,300}(, [^\s,]{1,64}){0,8}) """
            + """(?<identity>-|[^\s\[.:]{1,64}) (?<user>([^"]|(?<=\\)"){1,300}?|"") """
            + """\[(?<time>[0-9][^\]]{15,40})\](?= "|$)""",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Start();
}
