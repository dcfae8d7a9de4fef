using System.Management.Automation;
using Ace.Logs;
using Ace.Storage;

namespace Ace.PowerShell;

/// <summary>
/// The file behind -StatePath, for one run. The model and the bookmarks are saved as one, so they cannot disagree.
/// </summary>
internal sealed class SearchState<TModel>(PSCmdlet command, string path) : IDisposable
    where TModel : AceModel
{
    private StateFile? _file;
    private bool _isAbandoned;

    public IReadOnlyList<Bookmark> Bookmarks { get; set; } = [];

    /// <summary>
    /// Waits for the lock, and gives the saved model if there is one. A state that cannot be used ends the script,
    /// and is left as it is.
    /// </summary>
    public TModel? Open(CancellationToken cancellation)
    {
        try
        {
            _file = new(path, cancellation);
            if (_file.WasUndone)
            {
                command.WriteWarning(
                    $"{Errors.Place(path, 0)}: The last run did not finish, so its records are judged again."
                );
            }

            return _file.IsEmpty ? null : Load();
        }
        catch (Exception fault)
            when (fault is ModelException or TimeoutException or IOException or UnauthorizedAccessException)
        {
            throw command.EndScript(Errors.BadModelFile(path, fault));
        }
    }

    /// <inheritdoc cref="StateFile.Owns"/>
    public bool Owns(string file) => _file!.Owns(file);

    /// <summary>
    /// Call before the results are given: afterwards, PowerShell may have no way left to report a failure.
    /// </summary>
    public void Save(TModel model)
    {
        model.Attachment = Bookmark.ToBytes(Bookmarks);
        try
        {
            _file!.Save(Models.ToBytes(model));
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw command.EndScript(Errors.CannotSave(path, fault));
        }
    }

    /// <summary>For a command that goes on: the results since the last save have been dealt with.</summary>
    public void Confirm() => _file!.Confirm();

    /// <summary>The results have not been dealt with, so the save is undone at the end.</summary>
    public void Abandon() => _isAbandoned = true;

    /// <summary>
    /// PowerShell disposes of a command when its whole pipeline has ended, and only then have the results been dealt
    /// with. It swallows a failure here, but the next run meets what is left, and says so.
    /// </summary>
    public void Dispose()
    {
        using StateFile? file = _file;
        _file = null;
        if (!_isAbandoned && !Downstream.HasFailed(command))
        {
            file?.Confirm();
        }
    }

    private TModel Load()
    {
        AceModel model = Models.Load(path);
        Bookmarks = Bookmark.FromBytes(model.Attachment);
        return model as TModel
            ?? throw new ModelException(ModelFault.ModelMismatch, $"It holds another kind of model: {model.Kind}.");
    }
}
