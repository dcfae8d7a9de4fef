using System.Text;
using Ace.Records;

namespace Ace.Logs;

/// <summary>Reads lines that are handed over one at a time as it would read a file of them.</summary>
/// <param name="options">What the user has said about them.</param>
/// <param name="listener">Hears of bad lines and of guesses.</param>
internal sealed class LineFeed(LogOptions options, LogListener listener)
{
    /// <summary>What stands for the path in messages.</summary>
    public const string Name = "The piped text";

    private const int HeadLines = 1000;
    private const int HeadLength = 128 << 10;

    private readonly StringBuilder _head = new();
    private readonly LogRecord _record = new(new());
    private readonly QueuedBytes _bytes = new();
    private (TextCursor Text, LogParser Parser, KindHints? Hints, ColumnSet Columns)? _reading;
    private int _headLines;
    private long _index;

    /// <summary>The records that are now whole. A record is valid until the next.</summary>
    /// <param name="line">The next line, or several.</param>
    /// <param name="isSlow">Lines come slowly, so the format is to be found from those that there are.</param>
    /// <exception cref="LogException">The text passes a limit.</exception>
    public IEnumerable<LogRecord> Add(string line, bool isSlow = false)
    {
        _bytes.AddLine(line);
        if (_reading is null)
        {
            _head.Append(line.ReplaceLineEndings("\n")).Append('\n');
            _headLines++;
            if (_headLines < HeadLines && _head.Length < HeadLength && !isSlow)
            {
                return [];
            }
        }

        return Drain(isGrowing: true);
    }

    /// <summary>The records that are left when no more lines will come.</summary>
    /// <exception cref="LogException">The text passes a limit.</exception>
    public IEnumerable<LogRecord> Finish() => Drain(isGrowing: false);

    private IEnumerable<LogRecord> Drain(bool isGrowing)
    {
        _reading ??= Open();
        (TextCursor text, LogParser parser, KindHints? hints, ColumnSet columns) = _reading.Value;
        text.IsGrowing = isGrowing;
        while (parser.TryRead(_record))
        {
            _record.Index = _index++;
            _record.Hints = hints;
            _record.Notation = Notation.Of(options.Culture);
            _record.FileNotation = columns.Notation;
            yield return _record;
        }
    }

    private (TextCursor, LogParser, KindHints?, ColumnSet) Open()
    {
        FileHead head = new("", _head.ToString(), DateTimeOffset.UtcNow, options);
        FormatDefinition found = LogFormats.For(head);
        ReadingPlan plan = found.Plan(head);
        ColumnSet columns = plan.NewColumns(options);
        QueuedBytes again = new();
        again.AddLine(head.Text);
        LogParser surveyor = NewParser(again, new(listener.Cancellation), out _);
        while (surveyor.TryRead(_record))
        {
            listener.Cancellation.ThrowIfCancellationRequested();
        }

        columns.Decide();
        _head.Clear();
        LogParser parser = NewParser(_bytes, listener, out TextCursor cursor);
        return (cursor, parser, found.NewHints(), columns);

        LogParser NewParser(QueuedBytes bytes, LogListener hearer, out TextCursor text)
        {
            ReadContext context = new(Name, hearer);
            text = new(bytes, Encoding.UTF8, context)
            {
                KeepsLoneReturns = found.KeepsLoneReturns,
                WaitsForMore = _ => true,
            };
            columns.OnWarning = context.Warn;
            return plan.NewParser(new(text, columns, context));
        }
    }
}
