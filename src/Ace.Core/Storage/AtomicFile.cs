namespace Ace.Storage;

/// <summary>Replaces a file in one step, so that a crash or a full disk leaves the old one whole.</summary>
internal static class AtomicFile
{
    private const string DraftSuffix = ".draft";

    public static void Write(string path, Action<Stream> write)
    {
        FileInfo target = Resolve(path);
        string draft = $"{target.FullName}.{Guid.NewGuid():N}{DraftSuffix}";
        try
        {
            using (FileStream file = new(draft, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0))
            {
                if (target.Exists && !OperatingSystem.IsWindows())
                {
                    File.SetUnixFileMode(file.SafeFileHandle, target.UnixFileMode);
                }

                write(file);
                file.Flush(flushToDisk: true);
            }

            // On Windows only Replace keeps the old file's permissions.
            if (target.Exists && OperatingSystem.IsWindows())
            {
                File.Replace(draft, target.FullName, null);
            }
            else
            {
                File.Move(draft, target.FullName, overwrite: true);
            }
        }
        catch when (File.Exists(draft))
        {
            File.Delete(draft);
            throw;
        }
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

    private static bool IsDraftOf(string target, string name) =>
        name.StartsWith($"{target}.", StringComparison.Ordinal) && name.Length > target.Length + DraftSuffix.Length && Guid.TryParseExact(name[(target.Length + 1)..^DraftSuffix.Length], "N", out _);
}
