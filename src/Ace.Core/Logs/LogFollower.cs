using Ace.Records;

namespace Ace.Logs;

/// <summary>Follows a path as its file grows, is renamed away, or is cut back. A new file is read from its start.</summary>
internal sealed class LogFollower(string path, LogOptions options, LogListener listener) : IDisposable
{
    // One busy file must not starve the others.
    private const int RecordsPerTurn = 1000;

    private static readonly TimeSpan s_pause = TimeSpan.FromMilliseconds(100);

    private LogReader? _reader;
    private bool _isGivenUp;

    /// <summary>Every record of the files, until cancelled or until none can be read. A record is valid until the next.</summary>
    public static IEnumerable<LogRecord> Follow(IReadOnlyList<string> paths, LogOptions options, LogListener listener)
    {
        LogFollower[] followers = [.. paths.Select(path => new LogFollower(path, options, listener))];
        LogRecord record = new(new());
        try
        {
            while (!followers.All(follower => follower._isGivenUp))
            {
                bool isIdle = true;
                foreach (LogFollower follower in followers)
                {
                    for (int count = 0; count < RecordsPerTurn && follower.TryRead(record); count++)
                    {
                        isIdle = false;
                        yield return record;
                    }
                }

                if (isIdle)
                {
                    listener.OnIdle();
                    listener.Cancellation.WaitHandle.WaitOne(s_pause);
                }

                listener.Cancellation.ThrowIfCancellationRequested();
            }
        }
        finally
        {
            Array.ForEach(followers, follower => follower.Dispose());
        }
    }

    /// <summary>Fills the record, if a whole one has been written.</summary>
    public bool TryRead(LogRecord record)
    {
        try
        {
            return !_isGivenUp && ReadOrMoveOn(record);
        }
        catch (Exception gone) when (gone is FileNotFoundException or DirectoryNotFoundException)
        {
            // Between the two steps of a rotation there is no file.
            return false;
        }
        catch (Exception exception) when (LogException.From(exception) is { } fault)
        {
            _isGivenUp = true;
            listener.OnFault(path, fault);
            return false;
        }
    }

    public void Dispose()
    {
        _reader?.Dispose();
        _reader = null;
    }

    private bool ReadOrMoveOn(LogRecord record)
    {
        _reader ??= new LogFile(path, options, isGrowing: true, listener.Cancellation) is { IsEmpty: false } file ? file.Open(listener) : null;
        if (_reader is null || _reader.TryRead(record))
        {
            return _reader is not null;
        }

        if (!_reader.Text.IsGrowing)
        {
            Dispose();
        }
        else if (!_reader.Bytes.IsIntact)
        {
            _reader.Bytes.StopHere();
            _reader.Text.IsGrowing = false;
        }
        else if (_reader.Bytes.IsReplacedAt(path))
        {
            _reader.Text.IsGrowing = false;
        }
        else
        {
            return false;
        }

        return ReadOrMoveOn(record);
    }
}
