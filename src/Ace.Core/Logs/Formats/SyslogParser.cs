using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Ace.Records;

namespace Ace.Logs;

/// <summary>
/// RFC 3164 with either kind of timestamp, and RFC 5424. A stack trace belongs to the message above it.
/// </summary>
/// <param name="input">The file.</param>
/// <param name="written">When the file was last written, which dates the lines that have no year.</param>
internal sealed partial class SyslogParser(ParserInput input, DateTimeOffset written) : LogParser(input)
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

    private readonly RecordBuilder _builder = new();
    private readonly StringBuilder _message = new();
    private DateTimeOffset? _previous;
    private GroupCollection? _lastHeader;

    public static FormatDefinition Definition { get; } =
        new(nameof(LogFormat.Syslog), head => new(input => new SyslogParser(input, head.Written)))
        {
            ByMostLines = head => head.MostLines(Matches, setAside: line => IsContinuation(line)),
            KindOf = KindOf,
            KeepsLoneReturns = true,
        };

    /// <summary>The last header, for a trace that goes on, and its time, for the year.</summary>
    public override IReadOnlyList<string> Memory
    {
        get => _lastHeader is null ? [] : [_lastHeader[0].Value, $"{_previous:O}"];
        set
        {
            _lastHeader = null;
            _previous = null;
            if (value is [var header, var time])
            {
                _lastHeader = Header().Match(header).Groups;
                if (DateTimeOffset.TryParse(time, CultureInfo.InvariantCulture, out DateTimeOffset previous))
                {
                    _previous = previous;
                }
            }
        }
    }

    /// <summary>
    /// Stricter than reading is: an application's log also starts with a time and a word, such as its level.
    /// </summary>
    public static bool Matches(string line) =>
        Header().Match(line) is { Success: true, Groups: var parts }
        && (parts["priority"].Success || (parts["program"].Success && !Level().IsMatch(parts["host"].ValueSpan)));

    public static bool IsContinuation(ReadOnlySpan<char> line) => TraceLine().IsMatch(line);

    public override bool TryRead(LogRecord record)
    {
        while (Text.TryReadLine(out ReadOnlySpan<char> line, out long number))
        {
            // Colours in the message are its own, but those in the header would hide it.
            int colour = line.IndexOf('\e');
            if (colour >= 0 && !line[..colour].Contains(": ", StringComparison.Ordinal))
            {
                line = ColourCodes.Strip(line);
            }

            Match header = Header().Match(line.TrimStart().ToString());
            if (header.Success && TryReadTime(header.Groups["time"].ValueSpan, out FieldValue time))
            {
                _lastHeader = header.Groups;
                _message.Clear().Append(line.TrimStart()[header.Length..].TrimStart('\uFEFF'));
            }
            else if (!header.Success && _lastHeader is not null && IsContinuation(line))
            {
                // Its message was already passed on: the file is being followed, or the trace is very long.
                time = _previous is { } previous ? FieldValue.InUtc(previous) : default;
                _message.Clear().Append(line);
            }
            else
            {
                Context.Malformed(number, "The line does not start with a time and a host, as syslog's do.", line);
                continue;
            }

            AppendTrace();
            Write(record, _lastHeader, time);
            record.Line = number;
            return true;
        }

        return false;
    }

    private static FieldKind? KindOf(string name) =>
        name switch
        {
            "HOST" or "PROGRAM" or "FACILITY" or "SEVERITY" => FieldKind.Category,
            "MESSAGE" or "STRUCTUREDDATA" => FieldKind.Text,
            "PROCESSID" => FieldKind.Ignore,
            _ => null,
        };

    private void AppendTrace()
    {
        while (
            Text.TryPeekLine(out ReadOnlySpan<char> line)
            && _message.Length + line.Length < LogLimits.RecordLength
            && IsContinuation(line)
            && !Header().IsMatch(line.TrimStart())
        )
        {
            _message.Append('\n').Append(line.TrimEnd());
            Text.AdvancePastLineEnd(line.Length);
        }
    }

    private void Write(LogRecord record, GroupCollection header, FieldValue time)
    {
        _builder.Clear();
        _builder.Add("Time", time);
        if (int.TryParse(header["priority"].ValueSpan, CultureInfo.InvariantCulture, out int priority))
        {
            _builder.Add("Facility", priority / 8);
            _builder.Add("Severity", s_severities[priority % 8]);
        }

        AddText("Host", header["host"].ValueSpan);
        AddText("Program", header["program"].ValueSpan);
        ReadOnlySpan<char> process = header["process"].ValueSpan;
        _builder.Add("ProcessId", process is "-" ? default : Columns["ProcessId"].Read(process));
        if (header["data"].Success)
        {
            AddText("MessageId", header["id"].ValueSpan);
            AddText("StructuredData", header["data"].ValueSpan);
        }

        _builder.Add("Message", _message.Length == 0 ? null : _message.ToString());
        _builder.WriteTo(record);
    }

    private void AddText(string name, ReadOnlySpan<char> text) =>
        _builder.Add(name, text is "-" ? default : Columns[name].Share(text));

    private bool TryReadTime(ReadOnlySpan<char> text, out FieldValue value)
    {
        value = default;
        if (TimeParser.Parse(text, Notation.Unknown, out DateTimeOffset time) != ParseOutcome.Valid)
        {
            return text is "-";
        }

        _previous = time.Year == TimeParser.UnknownYear ? WithYear(time) : time;
        value = FieldValue.InUtc(_previous.Value);
        return true;
    }

    /// <summary>
    /// The first line is from the last year that does not put it after the file; each later one follows the line
    /// before, give or take a month.
    /// </summary>
    private DateTimeOffset WithYear(DateTimeOffset time)
    {
        DateTimeOffset anchor = _previous ?? written;
        int step = _previous is null ? -1 : 1;
        for (int year = anchor.Year - step; year is > 1 and < 9999; year += step)
        {
            DateTimeOffset candidate = time.AddYears(year - time.Year);
            bool isInOrder =
                step < 0 ? candidate - anchor <= TimeSpan.FromDays(1) : anchor - candidate <= TimeSpan.FromDays(31);
            if (candidate.Day == time.Day && isInOrder)
            {
                return candidate;
            }
        }

        return anchor;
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
        @"^(\s|Caused by|Traceback|During handling|goroutine |---|\.\.\. |[\w.$]{0,200}(Exception|Error)\b)",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex TraceLine();

    [GeneratedRegex(
        "^(|trace|debug|info|notice|warn|warning|error|fatal|critical|severe|[0-9]+)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Level();
}
