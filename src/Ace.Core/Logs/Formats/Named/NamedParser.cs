using System.Runtime.CompilerServices;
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
    private readonly Column _sources;
    private readonly Extract[] _extracts;
    private readonly bool _isStampInHeader;
    private readonly RecordLayout _layout;
    private bool _hasTime;

    // The line that ended a record starts the next, and its header has been matched already.
    private SlotPattern _known;
    private SlotPattern _ahead;
    private bool _nextHasHeader;

    // What records that were only counted have left out of the memory, until a later header makes up for it.
    private bool _hasMissedHeader;
    private bool _hasMissedStamp;

    private NamedParser(ParserInput input, FormatRules rules, DateGuide dates, bool hasLongRecords)
        : base(input, hasLongRecords)
    {
        _rules = rules;
        _captures = NewCaptures(rules);
        _clock = new(dates, Columns.TimeZone, Context.Warn);
        _last = new(_clock);
        _sources = Columns[LogFields.Source];
        _known = _captures.Bind(rules.Pattern!);
        _ahead = _captures.Bind(rules.Pattern!);
        _extracts =
        [
            .. rules.Extracts.Select(extract => new Extract(
                _captures.SlotFor(extract.Field),
                _captures.Bind(extract.Pattern)
            )),
        ];
        _isStampInHeader = !_extracts.SelectMany(extract => extract.Pattern.Slots).Any(_captures.IsPartOfStamp);
        _layout = new(RecordBuilder.MakeDistinct([.. LogFields.All, .. _captures.OwnFields.Select(slot => slot.Name)]));
    }

    public override IReadOnlyList<string> Memory
    {
        get => _last.Memory;
        set => _last.Memory = value;
    }

    public override bool IsAtRest => !_hasMissedHeader && !_hasMissedStamp;

    private bool HeadersHaveStamps { get; init; }

    /// <summary>The record's values are not wanted, and the next stamp will not need this one's.</summary>
    private bool IsOnlyCounting => Columns.Mode == ColumnMode.Skipping && _clock.StandsAlone && HeadersHaveStamps;

    public static ReadingPlan Plan(FileHead head, FormatRules rules)
    {
        Captures captures = NewCaptures(rules);
        SlotPattern header = captures.Bind(rules.Pattern!);
        DateGuide dates = DateGuides.For(head, StampOf, rules.File.DateOrder);
        bool hasLongRecords = head
            .ManyLines.SkipWhile(line => !rules.Start!.IsMatch(line))
            .Any(line => !rules.Start!.IsMatch(line));
        bool haveStamps = head.Lines.All(line =>
            StampOf(line) is { Kind: not StampKind.TimeOfDay } || !header.Match.Success
        );
        return new(input => new NamedParser(input, rules, dates, hasLongRecords) { HeadersHaveStamps = haveStamps });

        Stamp? StampOf(string line)
        {
            captures.Clear();
            header.Search(line);
            header.Fill();
            return captures.StampOrNull();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override bool Continues(ReadOnlySpan<char> text, int lineStart)
    {
        if (text[lineStart..].Contains('\e'))
        {
            text = ColourCodes.Strip(text[lineStart..]);
            lineStart = 0;
        }

        if (StartsRecord(text, lineStart) || _rules.Heading?.IsMatch(text, lineStart) == true)
        {
            return false;
        }

        return _rules.File.Start is not null
            || ForeignLine.Of(text[lineStart..]) is null
            || _rules.Continues?.IsMatch(text, lineStart) == true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override bool Parse(ReadOnlySpan<char> text, int firstLength, LogRecord record)
    {
        SlotPattern header = _known;
        _known = _ahead;
        _ahead = header;
        bool leavesNothing = _nextHasHeader && IsOnlyCounting;
        _nextHasHeader = false;
        if (_rules.Heading?.IsMatch(text) == true)
        {
            return false;
        }

        bool isWanted = Columns.Mode != ColumnMode.Skipping;
        _hasMissedHeader |= !isWanted;
        if (leavesNothing)
        {
            _hasMissedStamp = true;
            return true;
        }

        ReadOnlySpan<char> uncoloured = ColourCodes.Strip(text);
        if (uncoloured.IsEmpty || !uncoloured.SequenceEqual(header.Match.Text))
        {
            header.Search(uncoloured.ToString());
        }

        string plain = header.Match.Text;
        _captures.Clear();
        header.Fill();
        Range body = BodyOf(header.Match);

        // A record that is only counted still moves the clock, which dates the stamps after it.
        if (isWanted || !_isStampInHeader)
        {
            RunExtracts(plain, body);
        }

        ReadHeader(header.Match.Success, plain);
        if (isWanted)
        {
            _hasMissedHeader &= !header.Match.Success;
            string message = plain.Length == text.Length ? plain : text.ToString();
            Write(record, FieldValue.Part(plain, body), message);
        }

        return true;
    }

    private static Captures NewCaptures(FormatRules rules) =>
        new(rules, [rules.Pattern!, .. rules.Extracts.Select(extract => extract.Pattern)]);

    private bool StartsRecord(ReadOnlySpan<char> text, int lineStart)
    {
        if (_rules.File.Start is not null)
        {
            return _rules.Start!.IsMatch(text, lineStart);
        }

        // A match with its groups needs a copy of the line, which an indented one is seldom worth.
        if (IsOnlyCounting || text[lineStart..] is not [> ' ', ..])
        {
            _nextHasHeader = _rules.Start!.IsMatch(text, lineStart);
            return _nextHasHeader;
        }

        return _ahead.Search(text[lineStart..].ToString());
    }

    private Range BodyOf(ReusedMatch header)
    {
        Range place = _captures.Body.IsFilled ? _captures.Body.Place : header.Length..;
        return CaptureSlot.Trimmed(header.Text, place);
    }

    private void RunExtracts(string text, Range body)
    {
        foreach ((CaptureSlot searched, SlotPattern pattern) in _extracts)
        {
            Range part = searched.Name switch
            {
                LogFields.Message => ..,
                LogFields.Body => body,
                _ => searched.Place,
            };
            pattern.Extract(text, part);
        }
    }

    /// <summary>Lines with no header of their own keep the last one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadHeader(bool isMatch, string text)
    {
        Stamp? stamp = _captures.StampOrNull(Context);
        _hasTime = stamp is not null || !_captures.Time.IsFilled;
        Level level = _captures.Level;
        if (!isMatch && ForeignLine.Of(text) is { } foreign)
        {
            stamp = foreign.Stamp;
            level = foreign.Level;
        }

        if (stamp is { } own)
        {
            _clock.Read(own);
            _hasMissedStamp &= !_clock.StandsAlone;
        }

        if (isMatch || stamp is not null)
        {
            _last.Level = level;
            _last.Source = _sources.Share(_captures.Source.Text.Trim());
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Write(LogRecord record, FieldValue body, string message)
    {
        Span<FieldValue> values = record.Reset(_layout);
        _last.Write(values, body, message, _hasTime);
        int position = LogFields.All.Count;
        foreach (CaptureSlot slot in _captures.OwnFields)
        {
            values[position++] = slot.ValueIn(Columns);
        }

        if (_captures.HasPairs)
        {
            AddPairs(record);
        }
    }

    private void AddPairs(LogRecord record)
    {
        _builder.Clear();
        _builder.AddAllOf(record);
        foreach ((string name, FieldValue value) in _captures.Pairs(Columns))
        {
            _builder.Add(name, value);
        }

        _builder.WriteTo(record);
    }

    private readonly record struct Extract(CaptureSlot Searched, SlotPattern Pattern);
}
