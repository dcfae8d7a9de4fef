using Ace.Logs.Formats;
using Ace.Logs.Text;
using Ace.Logs.Typing;
using Ace.Records;
using Ace.Storage;

namespace Ace.Logs;

/// <summary>A file whose format and column types have been found out. It can be read any number of times, with the same result.</summary>
internal sealed class LogFile
{
    private const int HeadLength = 128 << 10;
    private const int SurveyedRecords = 1000;

    // Performance Monitor writes American dates and numbers in every country.
    private static readonly Notation s_american = new(DecimalMark.Point, DateOrder.MonthFirst);

    private readonly LogOptions _options;
    private readonly long _length;
    private readonly DateTimeOffset _written;
    private readonly CsvDialect? _dialect;
    private readonly bool _isJsonOnManyLines;

    /// <param name="path">The file.</param>
    /// <param name="options">What the user has said about it.</param>
    /// <param name="isGrowing">It will be followed. Otherwise whatever is added from now on is not read.</param>
    /// <param name="cancellation">Stops the survey.</param>
    /// <exception cref="LogException">It is not a log. Exceptions from the file system pass through too.</exception>
    public LogFile(string path, LogOptions options, bool isGrowing, CancellationToken cancellation)
    {
        (Path, _options, IsGrowing) = (path, options, isGrowing);
        using (FileStream file = FileRetry.Read(() => FileBytes.Open(path)))
        {
            // Files under /proc have text and no length.
            (_length, _written) = (isGrowing || file.Length == 0 ? long.MaxValue : file.Length, File.GetLastWriteTimeUtc(file.SafeFileHandle));
        }

        LogListener silent = new(cancellation);
        string head = ReadHead(silent);
        IsEmpty = string.IsNullOrWhiteSpace(head);
        Format = options.Pattern is not null ? LogFormat.Auto
            : options.Format != LogFormat.Auto ? options.Format
            : options.Delimiter is not null ? LogFormat.Csv
            : FormatFinder.Find(head, path, options.FixedFields);
        _isJsonOnManyLines = Format == LogFormat.Journald && FormatFinder.IsJsonOnManyLines(head);
        _dialect = Format is LogFormat.Csv or LogFormat.Tsv ? CsvDialect.Find(head, options.Delimiter ?? (Format == LogFormat.Tsv ? '\t' : null), options.FixedFields) : null;
        Columns = new(_dialect?.ToUtc is not null ? s_american : Notation.Of(options.Culture)) { FixedFields = options.FixedFields };
        Survey(silent);
    }

    public string Path { get; }

    /// <summary><see cref="LogFormat.Auto"/> where the user's pattern stands in for a format.</summary>
    public LogFormat Format { get; }

    public bool IsGrowing { get; }

    /// <summary>It has no whole line yet, so nothing has been found out.</summary>
    public bool IsEmpty { get; }

    public ColumnSet Columns { get; }

    public LogReader Open(LogListener listener)
    {
        FileBytes bytes = new(Path, _length);
        try
        {
            ReadContext context = new(Path, listener);
            TextCursor text = new(bytes, _options.Encoding, context) { IsGrowing = IsGrowing, KeepsLoneReturns = Format is LogFormat.Auto or LogFormat.Syslog or LogFormat.Text };
            Columns.OnWarning = context.Warn;
            return new(this, bytes, text, NewParser(new(text, Columns, context)), Notation.Of(_options.Culture));
        }
        catch
        {
            bytes.Dispose();
            throw;
        }
    }

    private LogParser NewParser(ParserInput input) => Format switch
    {
        LogFormat.Auto => new PatternParser(input, _options.Pattern!),
        LogFormat.Csv or LogFormat.Tsv when _dialect is not null => new CsvParser(input, _dialect),
        LogFormat.Csv or LogFormat.Tsv => new NoRowsParser(input),
        LogFormat.Json => new JsonStreamParser(input),
        LogFormat.Journald when _isJsonOnManyLines => new JsonStreamParser(input),
        LogFormat.JsonLines or LogFormat.Journald => new JsonLinesParser(input),
        LogFormat.W3C => new W3CParser(input),
        LogFormat.Apache => new ApacheParser(input),
        LogFormat.Syslog => new SyslogParser(input, _written),
        LogFormat.Zeek => new ZeekParser(input),
        LogFormat.Logfmt => new LogfmtParser(input),
        _ => new PlainParser(input),
    };

    private string ReadHead(LogListener silent)
    {
        using FileBytes bytes = new(Path, _length);
        TextCursor text = new(bytes, _options.Encoding, new(Path, silent)) { KeepsLoneReturns = true };
        bool hasMore = true;
        while (hasMore && text.Unread.Length <= LogLimits.RecordLength && (text.Unread.Length < HeadLength || text.Unread.Count('\n') < 8))
        {
            hasMore = text.Fill();
        }

        // A line that is cut off would not look like the others. One that is all there is, is still the best clue.
        int whole = text.Unread.LastIndexOf('\n') + 1;
        ReadOnlySpan<char> head = (hasMore ? whole > 0 : IsGrowing) ? text.Unread[..whole] : text.Unread;
        return TextCursor.WithoutHoles(head.TrimStart("\uFEFF\0")).Replace("\u001E", "", StringComparison.Ordinal);
    }

    /// <summary>Reads on past the first records only while a number or date has two readings, in case a later one settles it.</summary>
    private void Survey(LogListener silent)
    {
        try
        {
            using LogReader reader = Open(silent);
            LogRecord record = new(new());
            for (int count = 1; reader.TryRead(record) && (count % SurveyedRecords != 0 || Columns.IsInDoubt); count++)
            {
                Columns.Mode = count < SurveyedRecords ? ColumnMode.Surveying : ColumnMode.SettlingDoubts;
            }
        }
        catch (Exception fault) when (fault is LogException or InvalidDataException)
        {
            // The real pass meets it again, after giving the records that come before it.
        }

        Columns.Decide();
    }

    /// <summary>A table in whose first lines no header was found.</summary>
    private sealed class NoRowsParser(ParserInput input) : LineParser(input)
    {
        protected override string? Parse(ReadOnlySpan<char> line, LogRecord record) => line[0] == '#' ? NoRecord : "No header row was found at the start of the file.";
    }
}
