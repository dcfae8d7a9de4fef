namespace Ace.Logs;

/// <summary>A file in an archive.</summary>
/// <param name="StoredName">As the archive has it.</param>
/// <param name="Written">When it was last written, if the archive says.</param>
/// <param name="Open">Gives its bytes, or throws a <see cref="LogException"/> that says why it cannot.</param>
internal sealed record ArchiveMember(string StoredName, DateTimeOffset? Written, Func<ByteSource> Open)
{
    private const int MaxNameLength = 1024;

    /// <summary>With forward slashes, no root, and nothing that could drive a terminal.</summary>
    public string Name
    {
        get
        {
            string printable = string.Concat(StoredName.Take(MaxNameLength).Select(c => char.IsControl(c) ? '?' : c));
            string[] parts = [.. printable.Split('/', '\\').Where(part => part is not ("" or "."))];
            return parts.Length == 0 ? "(no name)" : string.Join('/', parts);
        }
    }
}
