namespace Ace.Storage;

/// <summary>A file's length and last write. While they stay the same it need not be opened.</summary>
internal readonly record struct FileStamp(long Length, long Written)
{
    /// <summary>The default if there is no file.</summary>
    public static FileStamp Of(string path)
    {
        try
        {
            return AtomicFile.Resolve(path) is { Exists: true } file
                ? new(file.Length, file.LastWriteTimeUtc.Ticks)
                : default;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return default;
        }
    }
}
