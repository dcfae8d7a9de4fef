namespace Ace.Logs;

/// <summary>
/// Hears what happens while files are read, always on the thread that asks for the records. This one ignores it all.
/// </summary>
internal class LogListener(CancellationToken cancellation = default)
{
    public CancellationToken Cancellation => cancellation;

    public virtual void OnFault(string path, LogException fault) { }

    public virtual void OnWarning(string path, string warning) { }

    /// <summary>Something in a folder or an archive is no log, and is left out.</summary>
    public virtual void OnPassedOver(string path) { }

    public virtual void OnProgress(string path, double share) { }

    /// <summary>A followed file has nothing more for now.</summary>
    public virtual void OnIdle() { }
}
