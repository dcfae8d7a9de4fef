using System.Management.Automation;
using Ace.Detection;
using Ace.Logs.Resuming;
using Ace.Storage;

namespace Ace.PowerShell;

/// <summary>The file behind -StatePath, locked for one run. The detector and the bookmarks are saved as one, so they cannot disagree.</summary>
internal sealed class SearchState(Cmdlet command, string path) : IDisposable
{
    private IDisposable? _lock;
    private AtomicFile? _draft;

    public IReadOnlyList<Bookmark> Bookmarks { get; set; } = [];

    /// <summary>Waits for the lock, and gives the saved detector if there is one. A state that cannot be used ends the command, and is left as it is.</summary>
    public Detector? Open(CancellationToken cancellation)
    {
        try
        {
            _lock = StateLock.Acquire(path, StateLock.Patience, cancellation);
            AtomicFile.DeleteDrafts(path);

            // A new temporary file is empty, and saving never leaves one so.
            AceModel? model = Stamp.Of(path).Length > 0 ? Models.Load(path) : null;
            Bookmarks = Bookmark.FromBytes(model?.Attachment ?? []);
            return model is null or Detector ? (Detector?)model : throw new ModelException(ModelFault.ModelMismatch, $"It holds another kind of model: {model.Kind}.");
        }
        catch (Exception fault) when (fault is ModelException or IOException or UnauthorizedAccessException or TimeoutException)
        {
            command.ThrowTerminatingError(Errors.BadModelFile(path, fault));
            throw;
        }
    }

    /// <summary>A wildcard for the logs may take in the state and its lock.</summary>
    public bool Owns(string file) => file == path || file == StateLock.PathFor(path);

    /// <summary>Writes the next state now, while a full disk can still be reported. <see cref="Dispose"/> puts it in place.</summary>
    public void Prepare(Detector detector)
    {
        detector.Attachment = Bookmark.ToBytes(Bookmarks);
        command.TrySave(path, () => _draft = new(path, file => file.Write(Models.ToBytes(detector))));
    }

    public void Abandon()
    {
        _draft?.Dispose();
        _draft = null;
    }

    // PowerShell disposes of a command when its whole pipeline has ended, and only then have the results been dealt with.
    public void Dispose()
    {
        using (_lock)
        using (_draft)
        {
            (Downstream.HasFailed(command) ? null : _draft)?.Commit();
            _draft = null;
        }
    }
}
