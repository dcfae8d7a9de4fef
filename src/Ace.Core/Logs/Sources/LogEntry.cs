namespace Ace.Logs;

/// <summary>One log: a file on disk, or a member of an archive.</summary>
/// <param name="path">For a member, the archive's path, a slash and the member's name.</param>
internal sealed class LogEntry(string path)
{
    public string Path => path;

    /// <summary>
    /// Its bytes, unpacked, which are valid until the next entry. Null for a text file on disk, which is opened by its
    /// path because it may grow.
    /// </summary>
    public ByteSource? Content { get; init; }

    public bool IsEventLog { get; init; }

    public bool IsMember { get; init; }

    /// <summary>When a member was last written.</summary>
    public DateTimeOffset Written { get; init; }

    /// <summary>What stopped its reading. If the archive stops for the same reason, that is not said again.</summary>
    public LogException? Fault { get; private set; }

    /// <param name="limit">Where a file on disk ends, even if it has grown since.</param>
    public LogBytes OpenText(long limit) => Content is null ? new FileBytes(path, limit) : new MemberBytes(Content);

    public void Report(LogException fault, LogListener listener)
    {
        Fault = fault;
        listener.OnFault(path, fault);
    }
}
