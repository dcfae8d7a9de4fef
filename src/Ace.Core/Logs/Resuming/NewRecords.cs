using Ace.Records;

namespace Ace.Logs;

/// <summary>
/// Reads what has been written to some logs since the last run, and gives the bookmarks for the next.
/// </summary>
internal sealed partial class NewRecords(IReadOnlyList<Bookmark> previous, LogOptions options, LogListener listener)
{
    private const int MaxLost = 1000;

    private static readonly TimeSpan s_waitForTrace = TimeSpan.FromSeconds(15);

    private readonly List<Bookmark> _next = [];

    /// <summary>Whole once a read has run to its end.</summary>
    public IReadOnlyList<Bookmark> Bookmarks => _next;

    /// <summary>A record is valid until the next.</summary>
    public IEnumerable<LogRecord> Read(IReadOnlyList<string> paths) =>
        Read(paths, logs => logs.SelectMany(log => log), record => record);

    /// <param name="paths">The files.</param>
    /// <param name="combine">Makes one sequence of the text files' records, and must read each to its end.</param>
    /// <param name="convert">Takes a record of an archive or an event log.</param>
    public IEnumerable<T> Read<T>(
        IReadOnlyList<string> paths,
        Func<IReadOnlyList<IEnumerable<LogRecord>>, IEnumerable<T>> combine,
        Func<LogRecord, T?> convert
    )
        where T : class
    {
        // Archives come first: they hold the older records, and may hold a log that was rotated into them.
        string[] containers = ContainersAmong(paths);
        foreach (T item in ReadContainers(containers).Select(convert).OfType<T>())
        {
            yield return item;
        }

        foreach (T item in combine(PlanTextFiles([.. paths.Except(containers)])))
        {
            yield return item;
        }
    }

    private IEnumerable<LogRecord>[] PlanTextFiles(IReadOnlyList<string> paths)
    {
        Bookmark[] marks = [.. previous.Where(mark => mark.Kind == BookmarkKind.TextFile)];
        RotationPlan plan = new(paths, marks, new TextProbe(options.Encoding, listener.Cancellation).Holds);
        HashSet<(ulong, TextPlace)> archived =
        [
            .. marks.Where(_known.WasFound).Select(mark => (mark.Opening.Hash, mark.Place)),
        ];
        IEnumerable<Bookmark> missed = plan.Lost.Where(mark => !archived.Contains((mark.Opening.Hash, mark.Place)));
        foreach (Bookmark mark in missed.Where(mark => mark.Path == mark.Origin && File.Exists(mark.Path)))
        {
            listener.OnWarning(
                mark.Path,
                "It has been replaced or cut back, and its earlier text is not in its folder. "
                    + "Any lines added to that since the last run were not read."
            );
        }

        Bookmark[] lost =
        [
            .. plan.Lost.Select(mark => mark with { State = BookmarkState.Lost }),
            .. plan.Untouched.Where(mark => mark.State == BookmarkState.Lost),
        ];
        _next.AddRange(plan.Untouched.Except(lost));
        _next.AddRange(lost.OrderByDescending(mark => mark.Stamp.Written).Take(MaxLost));
        return [.. plan.Files.Select(ReadIfChanged)];
    }

    private IEnumerable<LogRecord> ReadIfChanged(PlannedFile file)
    {
        foreach (LogRecord record in IsUnchanged(file) ? Unchanged(file.From!) : ReadFile(file))
        {
            yield return record;
        }
    }

    private static bool IsUnchanged(PlannedFile file) =>
        file.From is { State: not (BookmarkState.Stopped or BookmarkState.Holding) } from
        && from.Path == file.Path
        && from.Stamp == file.Stamp;

    /// <summary>A share's clock may be ahead of ours, so a file that is as the last run left it is always at rest.</summary>
    private static bool IsBeingWritten(PlannedFile file) =>
        file.From?.Stamp != file.Stamp && DateTime.UtcNow.Ticks - file.Stamp.Written < s_waitForTrace.Ticks;

    private LogRecord[] Unchanged(Bookmark mark)
    {
        if (mark.State == BookmarkState.Waiting)
        {
            listener.OnWarning(
                mark.Path,
                "Its last record has no line end, so it may be unfinished. "
                    + "It will be read when it gets one, or when the file is rotated."
            );
        }

        _next.Add(mark with { State = BookmarkState.Read });
        return [];
    }

    private IEnumerable<LogRecord> ReadFile(PlannedFile file)
    {
        Bookmark mark = (file.From ?? new(file.Origin, file.Path, file.Stamp)) with
        {
            Path = file.Path,
            Stamp = file.Stamp,
            State = BookmarkState.Stopped,
        };
        mark = file.IsListed ? mark with { Origin = file.Path } : mark;
        bool isRotated = !file.IsListed || (file.From is { } from && from.Path != file.Path);
        LogEntry entry = new(file.Path);
        return ReadText(entry, WithArchivedProgress(entry, mark), isRotated, IsBeingWritten(file));
    }

    private IEnumerable<LogRecord> ReadText(LogEntry entry, Bookmark mark, bool isRotated, bool isBeingWritten)
    {
        using LogReader? reader = Try(entry, () => OpenAt(entry, mark));
        if (reader is null)
        {
            _next.Add(mark);
            yield break;
        }

        reader.Text.WaitsForMore = hasLongRecords => hasLongRecords && isBeingWritten;
        LogRecord record = new(new());
        long count = 0;
        bool isAtEnd = false;
        while (Try(entry, ReadOne))
        {
            count++;
            if (count > mark.RecordsPastPlace)
            {
                yield return record;
            }
        }

        _next.Add(Moved(mark, reader, count, isAtEnd));

        // A fault ends the loop too, but leaves isAtEnd false.
        bool ReadOne()
        {
            isAtEnd = !ReadNext(reader, record, isRotated);
            return !isAtEnd;
        }
    }

    private static Bookmark Moved(Bookmark mark, LogReader reader, long count, bool isAtEnd)
    {
        mark = mark.WithOpeningOf(reader) with { Records = mark.Records + Math.Max(0, count - mark.RecordsPastPlace) };

        // After a fault the parser may have taken text for records that it never gave, so the place stays and the
        // records are counted.
        if (!isAtEnd)
        {
            return mark with { RecordsPastPlace = Math.Max(count, mark.RecordsPastPlace) };
        }

        return mark with
        {
            Place = reader.Text.Place,
            Memory = reader.Parser.Memory,
            RecordsPastPlace = 0,
            State = StateAtEnd(reader),
        };
    }

    private static BookmarkState StateAtEnd(LogReader reader)
    {
        // A preallocated file is written without its length changing, and sometimes without its time.
        if (reader.Bytes.EndsInZeros)
        {
            return BookmarkState.Stopped;
        }

        if (reader.Text.IsHolding)
        {
            return BookmarkState.Holding;
        }

        return reader.Text.Unread.IsWhiteSpace() ? BookmarkState.Read : BookmarkState.Waiting;
    }

    // Nothing more will be added to a file that is rotated or packed, so its last line needs no line end.
    private static bool ReadNext(LogReader reader, LogRecord record, bool isRotated)
    {
        if (reader.TryRead(record))
        {
            return true;
        }

        bool mayFinish = reader.Text.IsGrowing && (isRotated || reader.Bytes.IsPacked);
        if (!mayFinish)
        {
            return false;
        }

        reader.Text.IsGrowing = false;
        if (reader.Bytes.FaultAtEnd() is { } fault)
        {
            throw fault;
        }

        return reader.TryRead(record);
    }

    private LogReader OpenAt(LogEntry entry, Bookmark mark)
    {
        LogReader reader = new LogFile(entry, options, isGrowing: true, listener.Cancellation).Open(listener);
        try
        {
            if (!mark.TryResume(reader))
            {
                throw reader.Bytes.Fault
                    ?? new LogException(
                        LogFault.FileChanged,
                        "It was rotated just as it was opened. The next run will read it."
                    );
            }

            return reader;
        }
        catch
        {
            reader.Dispose();
            throw;
        }
    }

    private T? Try<T>(LogEntry entry, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception exception) when (LogException.From(exception) is { } fault)
        {
            entry.Report(fault, listener);
            return default;
        }
    }
}
