namespace Ace.Storage;

/// <summary>A file's next contents, written beside it. They replace it in one step, so that a crash or a full disk leaves the old one whole.</summary>
internal sealed class AtomicFile : IDisposable
{
    private const string DraftSuffix = ".draft";

    private readonly FileInfo _target;
    private readonly string _draft;

    public AtomicFile(string path, Action<Stream> write)
    {
        _target = Resolve(path);
        _draft = $"{_target.FullName}.{Guid.NewGuid():N}{DraftSuffix}";
        try
        {
            using FileStream file = new(_draft, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
            if (_target.Exists && !OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(file.SafeFileHandle, _target.UnixFileMode);
            }

            write(file);
            file.Flush(flushToDisk: true);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public static void Write(string path, Action<Stream> write)
    {
        using AtomicFile file = new(path, write);
        file.Commit();
    }

    /// <summary>Removes what killed writers left. The caller must know that none is at work.</summary>
    public static void DeleteDrafts(string path)
    {
        FileInfo target = Resolve(path);
        foreach (FileInfo draft in target.Directory!.EnumerateFiles($"*{DraftSuffix}").Where(file => IsDraftOf(target.Name, file.Name)))
        {
            draft.Delete();
        }
    }

    /// <summary>The file behind a symbolic link, so that the link stays one.</summary>
    public static FileInfo Resolve(string path) => new FileInfo(path) is { LinkTarget: not null } link ? new(link.ResolveLinkTarget(returnFinalTarget: true)!.FullName) : new(path);

    public void Commit()
    {
        // On Windows only Replace keeps the old file's permissions.
        if (_target.Exists && OperatingSystem.IsWindows())
        {
            File.Replace(_draft, _target.FullName, null);
        }
        else
        {
            File.Move(_draft, _target.FullName, overwrite: true);
        }
    }

    public void Dispose()
    {
        if (File.Exists(_draft))
        {
            File.Delete(_draft);
        }
    }

    private static bool IsDraftOf(string target, string name) =>
        name.StartsWith($"{target}.", StringComparison.Ordinal) && name.Length > target.Length + DraftSuffix.Length && Guid.TryParseExact(name[(target.Length + 1)..^DraftSuffix.Length], "N", out _);
}
