using System.Diagnostics;
using Ace.Records;

namespace Ace.Logs;

/// <summary>Follows a path as its file grows, is renamed away, is cut back, or is locked for a while.</summary>
/// <param name="path">The path.</param>
/// <param name="options">What the user has said about the file.</param>
/// <param name="listener">Hears of trouble.</param>
/// <param name="others">What the followers of other paths have read, since rotation may bring that text here.</param>
internal sealed class LogFollower(string path, LogOptions options, LogListener listener, FollowedTexts? others = null)
    : IDisposable
{
    private static readonly TimeSpan s_patience = TimeSpan.FromSeconds(5);

    private static readonly TimeSpan s_waitForTrace = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan s_waitForLine = TimeSpan.FromSeconds(0.5);

    private readonly Stopwatch _trouble = new();
    private readonly Stopwatch _sinceRecord = Stopwatch.StartNew();
    private LogReader? _reader;
    private Bookmark? _interrupted;
    private long _records;
    private bool _hasOpened;
    private bool _hasWarned;

    public string Path => path;

    /// <summary>The path was not there when following began, so its file may be a rotation of another.</summary>
    public bool IsLate { get; init; }

    public bool IsGivenUp { get; private set; }

    /// <summary>The file is an archive or an event log, which this cannot follow.</summary>
    public bool IsContainer { get; private set; }

    /// <summary>It has given all that its file has for now.</summary>
    public bool IsIdle { get; private set; } = true;

    /// <summary>Nothing has come for a minute, and the folder is there but the file is not.</summary>
    public bool IsLongGone =>
        _sinceRecord.Elapsed > TimeSpan.FromMinutes(1)
        && !File.Exists(path)
        && Directory.Exists(System.IO.Path.GetDirectoryName(path));

    /// <summary>How far it has read, or null if it has no file. The place is exact only while it is idle.</summary>
    public Bookmark? Mark => _reader is null ? _interrupted : BookmarkOf(_reader);

    /// <summary>Fills the record, if a whole one has been written.</summary>
    public bool TryRead(LogRecord record)
    {
        IsIdle = true;
        try
        {
            IsIdle = IsGivenUp || IsContainer || !ReadOrMoveOn(record);
            _trouble.Reset();
            _hasWarned = false;
            if (!IsIdle)
            {
                _records++;
                _sinceRecord.Restart();
            }
        }
        catch (Exception gone) when (gone is FileNotFoundException or DirectoryNotFoundException)
        {
            // Between the two steps of a rotation there is no file.
        }
        catch (Exception trouble) when (trouble is IOException or UnauthorizedAccessException)
        {
            WaitOut(trouble);
        }
        catch (Exception exception) when (LogException.From(exception) is { } fault)
        {
            GiveUp(fault);
        }

        return !IsIdle;
    }

    /// <summary>Lets go of the file, and leaves its bookmark for whichever path has that text next.</summary>
    public void Retire()
    {
        if (Mark is { } mark)
        {
            others?.Keep(mark);
        }

        _interrupted = null;
        Dispose();
    }

    public void Dispose()
    {
        _reader?.Dispose();
        _reader = null;
    }

    private Bookmark BookmarkOf(LogReader reader)
    {
        Bookmark mark = new(Origin: path, Path: path, Stamp: default)
        {
            Place = reader.Text.Place,
            Memory = [.. reader.Parser.Memory],
            Records = _records,
        };
        return mark.WithOpeningOf(reader);
    }

    private bool ReadOrMoveOn(LogRecord record)
    {
        _reader ??= Open();
        if (_reader is null)
        {
            return false;
        }

        if (_reader.TryRead(record))
        {
            return true;
        }

        if (_reader.Text.Fault is { } fault)
        {
            throw fault;
        }

        var bytes = (FileBytes)_reader.Bytes;
        if (bytes.Fault is { IsCutOff: false } damage)
        {
            throw damage;
        }

        if (!_reader.Text.IsGrowing)
        {
            Retire();
        }
        else if (!bytes.IsIntact)
        {
            bytes.StopHere();
            _reader.Text.IsGrowing = false;
        }
        else if (bytes.IsReplacedAt(path))
        {
            _reader.Text.IsGrowing = false;
        }
        else if (bytes.Fault is not null && bytes.HasGrown)
        {
            // A decompressor that has run out cannot go on, so the next turn opens the file anew.
            _interrupted = Mark;
            Dispose();
            return false;
        }
        else
        {
            return false;
        }

        return ReadOrMoveOn(record);
    }

    private LogReader? Open()
    {
        // The reader would wait for a lock, and meanwhile the other files would.
        FileBytes.Open(path).Dispose();
        ContentKind? kind = OpenedContent.KindOf(path, options.Encoding, listener.Cancellation);
        IsContainer = kind is ContentKind.Archive or ContentKind.EventLog;
        if (IsContainer)
        {
            return null;
        }

        Bookmark? from = _interrupted;
        bool mayBeRotated = from is null && (IsLate || _hasOpened);
        if (mayBeRotated && others is not null && !others.IsSettled(path, out from))
        {
            return null;
        }

        LogFile file = new(new(path), options, isGrowing: true, listener.Cancellation);
        if (file.IsEmpty)
        {
            return null;
        }

        LogReader reader = file.Open(listener);
        reader.Text.KeepsFaults = true;
        reader.Text.WaitsForMore = hasLongRecords =>
            reader.Text.SinceLastGrowth < (hasLongRecords ? s_waitForTrace : s_waitForLine);
        if (from is not null && !from.TryResume(reader))
        {
            reader.Dispose();
            if (reader.Text.Fault is { } fault)
            {
                throw fault;
            }

            // The file was replaced while it could not be read. The next turn starts on the new one.
            Retire();
            return null;
        }

        _records = from?.Records ?? 0;
        _interrupted = null;
        _hasOpened = true;
        return reader;
    }

    /// <summary>
    /// A handle does not outlive a lost connection, so the file is opened anew and read on from its bookmark.
    /// </summary>
    private void WaitOut(Exception trouble)
    {
        _interrupted = Mark;
        Dispose();
        _trouble.Start();
        if (_trouble.Elapsed < s_patience || _hasWarned)
        {
            return;
        }

        _hasWarned = true;
        if (trouble is UnauthorizedAccessException && !_hasOpened && !IsLate)
        {
            GiveUp(LogException.From(trouble)!);
            return;
        }

        listener.OnWarning(path, $"It cannot be read for now, and will be as soon as it can. {trouble.Message}");
    }

    private void GiveUp(LogException fault)
    {
        IsGivenUp = true;
        Dispose();
        listener.OnFault(path, fault);
    }
}
