using Ace.Records;
using Ace.Storage;

namespace Ace.Logs;

/// <summary>
/// A file whose format and column types have been found out. It can be read any number of times, with the same result.
/// </summary>
internal sealed class LogFile
{
    private const int HeadLength = 128 << 10;
    private const int MinHeadLines = 8;
    private const int SurveyedRecords = 1000;

    private readonly LogEntry _entry;
    private readonly LogOptions _options;
    private readonly long _length;
    private readonly ReadingPlan _plan;

    /// <param name="entry">The file.</param>
    /// <param name="options">What the user has said about it.</param>
    /// <param name="isGrowing">It will be followed. Otherwise whatever is added from now on is not read.</param>
    /// <param name="cancellation">Stops the survey.</param>
    /// <exception cref="LogException">It is not a log. Exceptions from the file system pass through too.</exception>
    public LogFile(LogEntry entry, LogOptions options, bool isGrowing, CancellationToken cancellation)
    {
        _entry = entry;
        Path = entry.Path;
        _options = options;
        IsGrowing = isGrowing;
        DateTimeOffset written = entry.Written;
        if (entry.Content is null)
        {
            using FileStream file = FileRetry.Read(() => FileBytes.Open(Path));

            // Files under /proc have text and no length.
            _length = isGrowing || file.Length == 0 ? long.MaxValue : file.Length;
            written = File.GetLastWriteTimeUtc(file.SafeFileHandle);
        }

        LogListener silent = new(cancellation);
        FileHead head = new(Path, ReadHead(silent), written, options) { AllLines = () => ReadLines(silent) };
        IsEmpty = string.IsNullOrWhiteSpace(head.Text);
        Format = LogFormats.For(head);
        Hints = Format.NewHints();
        _plan = Format.Plan(head);
        Columns = _plan.NewColumns(options);

        Survey(silent);
    }

    public string Path { get; }

    public FormatDefinition Format { get; }

    public KindHints? Hints { get; }

    public bool IsGrowing { get; }

    /// <summary>It has no whole line yet, so nothing has been found out.</summary>
    public bool IsEmpty { get; }

    public ColumnSet Columns { get; private set; }

    /// <summary>The same file with columns of its own, which another thread may read.</summary>
    /// <param name="onWarning">Hears of each column that has a warning, and of the warning.</param>
    public LogFile Copy(Action<string, string> onWarning)
    {
        var copy = (LogFile)MemberwiseClone();
        copy.Columns = Columns.Copy(onWarning);
        return copy;
    }

    public LogReader Open(LogListener listener)
    {
        LogBytes bytes = _entry.OpenText(_length);
        try
        {
            ReadContext context = new(Path, listener);
            TextCursor text = new(bytes, _options.Encoding, context)
            {
                IsGrowing = IsGrowing,
                KeepsLoneReturns = Format.KeepsLoneReturns,
            };
            Columns.OnWarning = context.Warn;
            LogParser parser = _plan.NewParser(new ParserInput(text, Columns, context));
            return new(this, bytes, text, parser, Notation.Of(_options.Culture));
        }
        catch
        {
            bytes.Dispose();
            throw;
        }
    }

    private string ReadHead(LogListener silent)
    {
        using LogBytes bytes = _entry.OpenText(_length);
        TextCursor text = new(bytes, _options.Encoding, new(Path, silent)) { KeepsLoneReturns = true };
        bool hasMore = true;
        while (hasMore && IsTooShortForHead(text.Unread))
        {
            hasMore = text.Fill();
        }

        if (text.Unread.IsEmpty && bytes.Fault is { IsCutOff: false } damage)
        {
            throw damage;
        }

        // A line that is cut off would not look like the others. One that is all there is, is still the best clue.
        int wholeLength = text.Unread.LastIndexOf('\n') + 1;
        bool mayGoOn = !hasMore && IsGrowing && (!bytes.IsPacked || bytes.FaultAtEnd() is not null);
        bool dropsLastLine = hasMore ? wholeLength > 0 : mayGoOn;
        ReadOnlySpan<char> head = dropsLastLine ? text.Unread[..wholeLength] : text.Unread;
        return TextCursor.WithoutHoles(head.TrimStart("\uFEFF\0")).Replace("\u001E", "", StringComparison.Ordinal);
    }

    private IEnumerable<string> ReadLines(LogListener silent)
    {
        using LogBytes bytes = _entry.OpenText(_length);
        TextCursor text = new(bytes, _options.Encoding, new(Path, silent))
        {
            KeepsLoneReturns = true,
            IsGrowing = IsGrowing,
        };
        while (Next() is { } line)
        {
            yield return line;
        }

        string? Next()
        {
            try
            {
                return text.TryReadLine(out ReadOnlySpan<char> line, out _) ? line.ToString() : null;
            }
            catch (Exception fault) when (fault is LogException or InvalidDataException)
            {
                // The real pass meets it again.
                return null;
            }
        }
    }

    private static bool IsTooShortForHead(ReadOnlySpan<char> text) =>
        text.Length <= LogLimits.RecordLength && (text.Length < HeadLength || text.Count('\n') < MinHeadLines);

    /// <summary>
    /// Reads on past the first records only while a number or date has two readings, in case a later one settles it.
    /// </summary>
    private void Survey(LogListener silent)
    {
        try
        {
            using LogReader reader = Open(silent);
            LogRecord record = new(new());
            for (int count = 1; reader.TryRead(record); count++)
            {
                if (count % SurveyedRecords == 0 && !Columns.IsInDoubt)
                {
                    break;
                }

                Columns.Mode = count < SurveyedRecords ? ColumnMode.Surveying : ColumnMode.SettlingDoubts;
            }
        }
        catch (Exception fault) when (fault is LogException or InvalidDataException)
        {
            // The real pass meets it again, after giving the records that come before it.
        }

        Columns.Decide();
    }
}
