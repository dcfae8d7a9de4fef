namespace Ace.Storage;

/// <summary>
/// Replaces a file's contents in one step, by way of a draft beside it. Whatever fails, a whole copy of the old
/// contents or of the new ones is left.
/// </summary>
internal static class AtomicFile
{
    private const string DraftSuffix = ".draft";
    private const string BackupSuffix = ".backup";

    /// <summary>
    /// Puts a draft in a file's place and keeps the file as a backup, as
    /// <see cref="File.Replace(string, string, string?)"/> does.
    /// </summary>
    public delegate void Replacer(string draft, string target, string backup);

    /// <summary>
    /// On Windows only Replace keeps the old file's permissions. Elsewhere a rename is atomic, and needs no backup.
    /// </summary>
    public static void Write(string path, Action<Stream> write)
    {
        string target = Resolve(path).FullName;
        string backup = $"{target}.{Guid.NewGuid():N}{BackupSuffix}";
        Write(
            target,
            write,
            backup,
            OperatingSystem.IsWindows() ? File.Replace : (draft, _, _) => File.Move(draft, target, overwrite: true)
        );
        DeleteIfPossible(backup);
    }

    /// <summary>Writes the file, and leaves what it held before as <paramref name="backup"/>.</summary>
    public static void Write(string target, Action<Stream> write, string backup, Replacer replace)
    {
        string draft = $"{target}.{Guid.NewGuid():N}{DraftSuffix}";
        bool hadFile = File.Exists(target);
        try
        {
            WriteDraft(draft, target, write);
            FileRetry.Change(() => PutInPlace(draft, target, backup, replace));
        }
        catch (Exception fault) when (hadFile && !File.Exists(target))
        {
            RestoreOrExplain(target, draft, backup, fault);
            throw;
        }
        catch
        {
            DeleteIfPossible(backup);
            DeleteIfPossible(draft);
            throw;
        }
    }

    /// <summary>The drafts that killed writers left, or that living ones are at work on.</summary>
    public static FileInfo[] DraftsOf(string target)
    {
        string name = Path.GetFileName(target);
        DirectoryInfo folder = new(Path.GetDirectoryName(target)!);
        return [.. folder.EnumerateFiles($"*{DraftSuffix}").Where(file => IsDraftOf(name, file.Name))];
    }

    /// <summary>The file behind a symbolic link, so that the link stays one.</summary>
    public static FileInfo Resolve(string path)
    {
        FileInfo file = new(path);
        return file.LinkTarget is null ? file : new(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }

    /// <summary>For what is only litter, which must not hide the fault or the success that came before.</summary>
    public static void DeleteIfPossible(string path)
    {
        try
        {
            FileRetry.Change(() => File.Delete(path));
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // It stays, under a name that nothing reads.
        }
    }

    private static void WriteDraft(string draft, string target, Action<Stream> write)
    {
        using FileStream file = new(draft, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
        if (File.Exists(target) && !OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(target));
        }

        write(file);
        file.Flush(flushToDisk: true);
    }

    // Windows replaces by two renames. If the second failed, the next attempt finds no file and makes just that one.
    private static void PutInPlace(string draft, string target, string backup, Replacer replace)
    {
        if (File.Exists(target))
        {
            replace(draft, target, backup);
        }
        else
        {
            File.Move(draft, target, overwrite: true);
        }
    }

    private static void RestoreOrExplain(string target, string draft, string backup, Exception fault)
    {
        try
        {
            FileRetry.Change(() => File.Move(backup, target));
        }
        catch (Exception second) when (second is IOException or UnauthorizedAccessException)
        {
            string kept = File.Exists(backup) ? backup : draft;
            throw new IOException(
                $"{fault.Message} The file could not be put back either. A whole copy is at {kept}.",
                fault
            );
        }

        DeleteIfPossible(draft);
    }

    private static bool IsDraftOf(string target, string name) =>
        name.StartsWith($"{target}.", FileIdentity.NameComparison)
        && name.Length > target.Length + DraftSuffix.Length
        && Guid.TryParseExact(name[(target.Length + 1)..^DraftSuffix.Length], "N", out _);
}
