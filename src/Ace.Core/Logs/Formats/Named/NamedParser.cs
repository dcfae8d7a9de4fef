using System.Text.RegularExpressions;
using Ace.Records;

namespace Ace.Logs;

/// <summary>Reads a text log by a format's patterns.</summary>
internal sealed class NamedParser : RecordParser
{
    private readonly RecordBuilder _builder = new();
    private readonly FormatRules _rules;
    private readonly Captures _captures;
    private readonly StampClock _clock;
    private readonly LastHeader _last;
    private bool _hasTime;

    private NamedParser(ParserInput input, FormatRules rules, DateGuide dates, bool hasLongRecords)
        : base(input, hasLongRecords)
    {
        _rules = rules;
        _captures = NewCaptures(rules);
        _clock = new(dates, Columns.TimeZone, Context.Warn);
        _last = new(_clock);
    }

    public override IReadOnlyList<string> Memory
    {
        get => _last.Memory;
        set => _last.Memory = value;
    }

    public static ReadingPlan Plan(FileHead head, FormatRules rules)
    {
        Captures captures = NewCaptures(rules);
        DateGuide dates = DateGuides.For(head, StampOf, rules.File.DateOrder);
        bool hasLongRecords = head
            .ManyLines.SkipWhile(line => !rules.Start!.IsMatch(line))
            .Any(line => !rules.Start!.IsMatch(line));
        return new(input => new NamedParser(input, rules, dates, hasLongRecords));

        Stamp? StampOf(string line)
        {
            captures.Clear();
            captures.Run(rules.Pattern!, line);
            return captures.StampOrNull();
        }
    }

    /// <summary>True for a line of some other logger, which starts with a full stamp.</summary>
    public static bool IsForeign(ReadOnlySpan<char> line, out Stamp stamp) =>
        StampScanner.TryScan(line is ['[', ..] ? line[1..] : line, out stamp) && stamp.Kind == StampKind.Calendar;

    protected override bool Continues(ReadOnlySpan<char> text, int lineStart)
    {
        if (text[lineStart..].Contains('\e'))
        {
            text = ColourCodes.Strip(text[lineStart..]);
            lineStart = 0;
        }

        if (_rules.Start!.IsMatch(text, lineStart) || _rules.Heading?.IsMatch(text, lineStart) == true)
        {
            return false;
        }

        return _rules.File.Start is not null
            || !IsForeign(text[lineStart..], out _)
            || _rules.Continues?.IsMatch(text, lineStart) == true;
    }

    protected override bool Parse(ReadOnlySpan<char> text, int firstLength, LogRecord record)
    {
        if (_rules.Heading?.IsMatch(text) == true)
        {
            return false;
        }

        string message = text.ToString();
        string plain = message.Contains('\e') ? ColourCodes.Strip(text).ToString() : message;
        _captures.Clear();
        Match header = _captures.Run(_rules.Pattern!, plain);
        string body = _captures[LogFields.Body]?.Value.Trim() ?? plain[header.Length..].Trim();
        foreach ((string field, FormatPattern pattern) in _rules.Extracts)
        {
            _captures.Run(pattern, Searched(field, plain, body));
        }

        ReadHeader(header.Success, plain);
        Write(record, body, message);
        return true;
    }

    private static Captures NewCaptures(FormatRules rules) =>
        new(rules, [rules.Pattern!, .. rules.Extracts.Select(extract => extract.Pattern)]);

    private string Searched(string field, string whole, string body) =>
        field switch
        {
            LogFields.Message => whole,
            LogFields.Body => body,
            _ => _captures[field]?.Value ?? "",
        };

    /// <summary>Lines with no header of their own keep the last one.</summary>
    private void ReadHeader(bool isMatch, string text)
    {
        Stamp? stamp = _captures.StampOrNull(Context.Warn);
        _hasTime = stamp is not null || _captures[LogFields.Time] is null;
        if (!isMatch && IsForeign(text, out Stamp foreign))
        {
            stamp = foreign;
        }

        if (stamp is { } own)
        {
            _clock.Read(own);
        }

        if (isMatch || stamp is not null)
        {
            _last.Level = _captures.Level;
            _last.Source = Columns[LogFields.Source].Share(TextOf(LogFields.Source));
        }
    }

    private void Write(LogRecord record, string body, string message)
    {
        _builder.Clear();
        _builder.Add(LogFields.Time, _hasTime ? _last.Time : default);
        _builder.Add(LogFields.Level, Levels.NameOf(_last.Level));
        _builder.Add(LogFields.Source, _last.Source);
        _builder.Add(LogFields.Body, body.Length == 0 ? null : body);
        _builder.Add(LogFields.Message, message);
        foreach (string name in _captures.OwnFields)
        {
            _builder.Add(name, _captures.Typed(name, TextOf(name), Columns));
        }

        foreach ((string name, string value) in _captures.Pairs())
        {
            _builder.Add(name, _captures.Typed(name, value, Columns));
        }

        _builder.WriteTo(record);
    }

    private ReadOnlySpan<char> TextOf(string name) => _captures[name] is { } group ? group.ValueSpan.Trim() : [];
}
