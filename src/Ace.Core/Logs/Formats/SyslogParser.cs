using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Ace.Records;

namespace Ace.Logs;

/// <summary>
/// RFC 3164 with either kind of timestamp, and RFC 5424. A stack trace belongs to the message above it.
/// </summary>
internal sealed partial class SyslogParser : RecordParser
{
    private const string Iso = @"[0-9]{4}-[0-9]{2}-[0-9]{2}[T\ ][0-9:.,]{8,18}(Z|[-+][0-9:]{4,5})?";

    private static readonly string[] s_severities =
    [
        "Emergency",
        "Alert",
        "Critical",
        "Error",
        "Warning",
        "Notice",
        "Informational",
        "Debug",
    ];

    private static readonly HeaderGroups s_groups = new(Header());

    private readonly RecordBuilder _builder = new();
    private readonly StampClock _clock;
    private ReusedMatch _header = new();
    private ReusedMatch _lastHeader = new();

    private SyslogParser(ParserInput input, DateTimeOffset written, bool hasTraces)
        : base(input, hasTraces) => _clock = new(new(written), Columns.TimeZone, Context.Warn);

    public static FormatDefinition Definition { get; } =
        new(nameof(LogFormat.Syslog), Plan)
        {
            ByMostLines = head => head.MostLines(Matches, setAside: line => StackTraces.IsContinuation(line)),
            KindOf = KindOf,
            KeepsLoneReturns = true,
            LevelFields = ["Severity"],
        };

    /// <summary>The last header, for a trace that goes on, and its time, for the year.</summary>
    public override IReadOnlyList<string> Memory
    {
        get => _lastHeader.Success ? [_lastHeader[0].ToString(), _clock.Memory] : [];
        set
        {
            _lastHeader.Run(Header(), value is [var header, _] ? header : "", ..);
            _clock.Memory = value is [_, var time] ? time : "";
        }
    }

    /// <summary>
    /// Stricter than reading is: an application's log also starts with a time and a word, such as its level.
    /// </summary>
    public static bool Matches(string line) =>
        Header().Match(line) is { Success: true, Groups: var parts }
        && (
            parts["priority"].Success || (parts["program"].Success && !LevelOrNumber().IsMatch(parts["host"].ValueSpan))
        );

    /// <summary>True if what would be the host or the program is mostly a level or a zone.</summary>
    public static bool IsMistaken(FileHead head) =>
        head.MostLines(
            line =>
                Header().Match(line).Groups is var parts
                && !parts["priority"].Success
                && (IsNoName(parts["host"].ValueSpan) || IsNoName(parts["program"].ValueSpan)),
            setAside: line => !Matches(line)
        );

    /// <summary>Also matches the header, for <see cref="Parse"/>.</summary>
    protected override bool MayHaveMoreLines(ReadOnlySpan<char> firstLine)
    {
        bool hasHeader = _header.Run(Header(), Uncoloured(firstLine).Trim().ToString(), ..);
        return hasHeader || (_lastHeader.Success && StackTraces.IsContinuation(firstLine));
    }

    protected override bool Continues(ReadOnlySpan<char> text, int lineStart) =>
        StackTraces.IsContinuation(text[lineStart..]) && !Header().IsMatch(text[lineStart..].TrimStart());

    protected override bool Parse(ReadOnlySpan<char> text, int firstLength, LogRecord record)
    {
        ReadOnlySpan<char> line = Uncoloured(text[..firstLength]).TrimEnd();
        ReusedMatch header = _header;
        if (header.Success && TryReadTime(header[s_groups.Time], out FieldValue time))
        {
            _header = _lastHeader;
            _lastHeader = header;
            line = line.TrimStart()[header.Length..].TrimStart('\uFEFF');
        }
        else if (!header.Success && _lastHeader.Success && StackTraces.IsContinuation(line))
        {
            // Its message was already passed on: the file is being followed, or the trace is very long.
            time = _clock.Previous is { } previous ? FieldValue.InUtc(previous) : default;
        }
        else
        {
            Context.Malformed(record.Line, "The line does not start with a time and a host, as syslog's do.", text);
            return false;
        }

        Write(record, _lastHeader, time, Joined(line, text[firstLength..]));
        return true;
    }

    private static ReadingPlan Plan(FileHead head)
    {
        bool hasTraces = head.ManyLines.Any(line => StackTraces.IsContinuation(line));
        return new(input => new SyslogParser(input, head.Written, hasTraces));
    }

    private static FieldKind? KindOf(string name) =>
        name switch
        {
            "HOST" or "PROGRAM" or "FACILITY" or "SEVERITY" => FieldKind.Category,
            "MESSAGE" or "STRUCTUREDDATA" => FieldKind.Text,
            "PROCESSID" or "LEVEL" => FieldKind.Ignore,
            _ => null,
        };

    private static bool IsNoName(ReadOnlySpan<char> word) =>
        (!word.ContainsAnyInRange('a', 'z') || word is [>= 'A' and <= 'Z', ..]) && Levels.OfWord(word) != Level.None
        || (!word.IsEmpty && ZoneNames.Match(word, out _, out _) == word.Length);

    /// <summary>Colours in the message are its own, but those in the header would hide it.</summary>
    private static ReadOnlySpan<char> Uncoloured(ReadOnlySpan<char> line)
    {
        int colour = line.IndexOf('\e');
        return colour >= 0 && !line[..colour].Contains(": ", StringComparison.Ordinal) ? ColourCodes.Strip(line) : line;
    }

    private static string Joined(ReadOnlySpan<char> message, ReadOnlySpan<char> trace)
    {
        if (trace.IsEmpty)
        {
            return message.ToString();
        }

        StringBuilder joined = new StringBuilder().Append(message);
        foreach (string line in trace.ToString().Split('\n').Where(line => !string.IsNullOrWhiteSpace(line)))
        {
            joined.Append('\n').Append(line.AsSpan().TrimEnd());
        }

        return joined.ToString();
    }

    private void Write(LogRecord record, ReusedMatch header, FieldValue time, string message)
    {
        _builder.Clear();
        _builder.Add("Time", time);
        if (int.TryParse(header[s_groups.Priority], CultureInfo.InvariantCulture, out int priority))
        {
            _builder.Add("Facility", priority / 8);
            _builder.Add("Severity", s_severities[priority % 8]);
        }

        AddText("Host", header[s_groups.Host]);
        AddText("Program", header[s_groups.Program]);
        ReadOnlySpan<char> process = header[s_groups.Process];
        _builder.Add("ProcessId", process is "-" ? default : Columns["ProcessId"].Read(process));
        if (header.LengthOf(s_groups.Data) > 0)
        {
            AddText("MessageId", header[s_groups.Id]);
            AddText("StructuredData", header[s_groups.Data]);
        }

        _builder.Add("Message", message.Length == 0 ? null : message);
        _builder.WriteTo(record);
    }

    private void AddText(string name, ReadOnlySpan<char> text) =>
        _builder.Add(name, text is "-" ? default : Columns[name].Share(text));

    private bool TryReadTime(ReadOnlySpan<char> text, out FieldValue value)
    {
        bool isStamp = StampScanner.TryScan(text, out Stamp stamp);
        value = isStamp ? FieldValue.InUtc(_clock.Read(stamp)) : default;
        return isStamp || text is "-";
    }

    [GeneratedRegex(
        $$"""
            ^( <(?<priority>[0-9]{1,3})>1\ (?<time>-|{{Iso}})
               \ (?<host>\S{1,255})\ (?<program>\S{1,128})\ (?<process>\S{1,128})\ (?<id>\S{1,64})
               \ (?<data>-|(?>(\[(?>[^\]"]+|"(?>[^"\\]+|\\.)*")*\])+))(\ |$)
             | (<(?<priority>[0-9]{1,3})>)?
               (?<time>[a-z]{3}\ {1,2}[0-9]{1,2}(\ [0-9]{4})?\ [0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]{1,9})?|{{Iso}})\ {1,4}
               ((?<host>[\w:][^\s\[\]]{0,254})(?<![^:]:)(\ |$))?
               ((?<program>[^\s:\[]{1,128})(\[(?<process>[^\]\s]{1,32})\])?:(\ +|$))?
            )
            """,
        RegexOptions.IgnoreCase
            | RegexOptions.CultureInvariant
            | RegexOptions.IgnorePatternWhitespace
            | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Header();

    [GeneratedRegex(
        "^(|trace|debug|info|notice|warn|warning|error|fatal|critical|severe|[0-9]+)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture
    )]
    private static partial Regex LevelOrNumber();

    private sealed class HeaderGroups(Regex header)
    {
        public int Priority { get; } = header.GroupNumberFromName("priority");

        public int Time { get; } = header.GroupNumberFromName("time");

        public int Host { get; } = header.GroupNumberFromName("host");

        public int Program { get; } = header.GroupNumberFromName("program");

        public int Process { get; } = header.GroupNumberFromName("process");

        public int Id { get; } = header.GroupNumberFromName("id");

        public int Data { get; } = header.GroupNumberFromName("data");
    }
}
