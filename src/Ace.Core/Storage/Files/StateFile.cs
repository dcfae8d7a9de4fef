namespace Ace.Storage;

/// <summary>
/// A state file, locked for one run. The new state is saved before the run's results are given, while a failure can
/// still be reported, and the old one is kept beside it until they have been dealt with. A run that fails or is killed
/// in between is undone, so its results come again and are never lost.
/// </summary>
internal sealed class StateFile : IDisposable
{
    private readonly IDisposable _lock;
    private readonly string _path;
    private bool _isSaved;

    /// <summary>Waits for the lock, and undoes an unfinished run.</summary>
    /// <exception cref="TimeoutException">Another run held the lock for too long.</exception>
    public StateFile(string path, CancellationToken cancellation)
    {
        _path = AtomicFile.Resolve(path).FullName;
        _lock = StateLock.Acquire(path, StateLock.Patience, cancellation);
        try
        {
            Recover();
        }
        catch
        {
            _lock.Dispose();
            throw;
        }
    }

    /// <summary>The last run saved but did not finish, and has been undone.</summary>
    public bool WasUndone { get; private set; }

    /// <summary>A new temporary file is empty, and saving never leaves one so.</summary>
    public bool IsEmpty => new FileInfo(_path) is not { Exists: true, Length: > 0 };

    /// <summary>The state before this run, or an empty file if there was none.</summary>
    private string UndoPath => $"{_path}.undo";

    /// <summary>True for the state and its lock, which a wildcard for the logs may take in.</summary>
    public bool Owns(string file) =>
        FileIdentity.AreSame(file, _path) || FileIdentity.AreSame(file, StateLock.PathFor(_path));

    public void Save(byte[] bytes)
    {
        if (!File.Exists(_path))
        {
            File.WriteAllBytes(UndoPath, []);
        }

        AtomicFile.Write(_path, file => file.Write(bytes), UndoPath, File.Replace);
        _isSaved = true;
    }

    /// <summary>Lets the saved state stand.</summary>
    public void Confirm()
    {
        if (_isSaved)
        {
            _isSaved = false;
            DeleteUndo();
        }
    }

    /// <summary>Undoes a save that was not confirmed, and lets go of the lock.</summary>
    public void Dispose()
    {
        using (_lock)
        {
            if (_isSaved)
            {
                _isSaved = false;
                Undo();
            }
        }
    }

    // A draft shows that the last run did not get as far as replacing the state.
    private void Recover()
    {
        FileInfo[] drafts = AtomicFile.DraftsOf(_path);
        bool wasReplaced = drafts.Length == 0 && File.Exists(_path);
        bool wasHalfReplaced = drafts.Length > 0 && !File.Exists(_path);
        if (File.Exists(UndoPath) && (wasReplaced || wasHalfReplaced))
        {
            Undo();
            WasUndone = wasReplaced;
        }

        DeleteUndo();
        foreach (FileInfo draft in drafts)
        {
            FileRetry.Change(draft.Delete);
        }
    }

    private void Undo()
    {
        if (new FileInfo(UndoPath).Length > 0)
        {
            FileRetry.Change(() => File.Move(UndoPath, _path, overwrite: true));
            return;
        }

        FileRetry.Change(() => File.Delete(_path));
        DeleteUndo();
    }

    private void DeleteUndo() => FileRetry.Change(() => File.Delete(UndoPath));
}
