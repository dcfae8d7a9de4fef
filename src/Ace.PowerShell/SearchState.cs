using System.Management.Automation;
using Ace.Detection;
using Ace.Logs.Resuming;
using Ace.Storage;

namespace Ace.PowerShell;

/// <summary>The file behind -StatePath, locked for one run. The detector and the bookmarks are saved as one, so they cannot disagree.</summary>
internal sealed class SearchState(Cmdlet command, string path) : IDisposable
{
    private IDisposable? _lock;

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
            return model is null or Detector ? (Detector?)model : throw new ModelException(ModelFault.ModelMismatch, $"It holds a {model.Kind}, and not a detector.");
        }
        catch (Exception fault) when (fault is ModelException or IOException or UnauthorizedAccessException or TimeoutException)
        {
            command.ThrowTerminatingError(Errors.BadModelFile(path, fault));
            throw;
        }
    }

    /// <summary>A wildcard for the logs may take in the state and its lock.</summary>
    public bool Owns(string file) => file == path || file == StateLock.PathFor(path);

    public void Save(Detector detector)
    {
        detector.Attachment = Bookmark.ToBytes(Bookmarks);
        command.SaveModel(detector, path);
    }

    public void Dispose() => _lock?.Dispose();
}
