using System.Runtime.CompilerServices;
using Ace.Records;

namespace Ace.Logs;

/// <summary>The general reader: any log whose records start with a stamp or a level, as its layout says.</summary>
internal sealed class TextLogParser : RecordParser
{
    private readonly RecordLayout _fields = TextFields.NewLayout();
    private readonly TextLayout _layout;
    private readonly StampClock _clock;
    private readonly LastHeader _last;
    private readonly Column _sources;

    // The line that ended a record starts the next, and its stamp has been read already.
    private FoundStart _known = new();
    private FoundStart _ahead = new();

    // The last header was only counted, so its level and source are not known.
    private bool _hasMissedHeader;

    public TextLogParser(ParserInput input, TextLayout layout, DateGuide dates, bool hasLongRecords)
        : base(input, hasLongRecords)
    {
        _layout = layout;
        _clock = new(dates, Columns.TimeZone, Context.Warn);
        _last = new(_clock);
        _sources = Columns[LogFields.Source];
    }

    public override IReadOnlyList<string> Memory
    {
        get => _last.Memory;
        set => _last.Memory = value;
    }

    public override bool IsAtRest => !_hasMissedHeader;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override bool Continues(ReadOnlySpan<char> text, int lineStart)
    {
        ReadOnlySpan<char> line = ColourCodes.Strip(text[lineStart..]);
        _ahead.Start = _layout.FindStart(line, out _ahead.Stamp);
        _ahead.Position = Text.Consumed + lineStart;
        _ahead.PlainLength = line.Length == text.Length - lineStart ? line.Length : -1;

        // Without stamps, a line with no level may as well be a message of its own.
        return _ahead.Start < 0 && (_layout.Place is not null || StackTraces.IsContinuation(line));
    }

    protected override bool MayContinue(ReadOnlySpan<char> text, int lineStart) =>
        _layout.FindStart(ColourCodes.Strip(text[lineStart..]), out _) < 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override bool Parse(ReadOnlySpan<char> text, int firstLength, LogRecord record)
    {
        Span<FieldValue> values = record.Reset(_fields);
        FoundStart found = _known;
        _known = _ahead;
        _ahead = found;
        bool isKnown = found.Position == Text.Consumed;
        ReadOnlySpan<char> plain = isKnown && text.Length <= found.PlainLength ? text : ColourCodes.Strip(text);
        bool hasColours = plain.Length != text.Length;
        if (!isKnown)
        {
            ReadOnlySpan<char> firstLine = hasColours ? ColourCodes.Strip(text[..firstLength]) : text[..firstLength];
            found.Start = _layout.FindStart(firstLine, out found.Stamp);
        }

        int start = found.Start;
        ref readonly Stamp stamp = ref found.Stamp;
        if (start >= 0 && _layout.Place is not null)
        {
            _clock.Read(stamp);
        }

        if (Columns.Mode == ColumnMode.Skipping)
        {
            _hasMissedHeader = true;
            return true;
        }

        Header header = start < 0 ? default : _layout.Read(plain, start, Math.Min(plain.Length, start + stamp.Length));
        if (start >= 0 || !(_layout.Place is not null || StackTraces.IsContinuation(plain)))
        {
            _hasMissedHeader = false;
            _last.Level = header.Level;
            _last.Source = _sources.Share(plain[header.Source]);
        }

        string message = text.ToString();
        var body = FieldValue.Part(hasColours ? plain.ToString() : message, header.BodyStart..);
        _last.Write(values, body, message);
        return true;
    }

    /// <summary>What was found in a line. A stamp is large, so these are filled in place and not copied.</summary>
    private sealed class FoundStart
    {
        public long Position = -1;
        public int Start;
        public Stamp Stamp;

        /// <summary>The line's length if it has no colour codes, and otherwise -1.</summary>
        public int PlainLength;
    }
}
