using System.Management.Automation;
using Ace.Storage;

namespace Ace.PowerShell.Commands;

/// <summary>What every command may need: Ctrl+C, and paths as PowerShell means them.</summary>
public abstract class AceCommand : PSCmdlet, IDisposable
{
    private protected const string PathSet = "Path";
    private protected const string LiteralPathSet = "LiteralPath";

    private readonly CancellationTokenSource _stop = new();

    private protected CancellationToken Cancellation => _stop.Token;

    public void Dispose()
    {
        Release();
        _stop.Dispose();
        GC.SuppressFinalize(this);
    }

    protected override void StopProcessing() => _stop.Cancel();

    /// <summary>Lets go of whatever the command holds, however it ended.</summary>
    private protected virtual void Release() { }

    private protected void WriteWarnings(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            WriteWarning(warning);
        }
    }

    /// <summary>
    /// The files that the paths name, each once. A path that names none is an error, by default a non-terminating one.
    /// </summary>
    private protected List<string> ResolveFiles(string[] paths, bool areLiteral, Action<ErrorRecord>? onError = null)
    {
        Action<ErrorRecord> report = onError ?? WriteError;
        List<string> files = [];
        foreach (string path in paths)
        {
            bool isPattern = !areLiteral && WildcardPattern.ContainsWildcardCharacters(path);
            string[] found = [.. Resolve(path, isPattern)];
            if (FolderAt(path, areLiteral) is { } folder && FilesInFolder(folder, path) is { } inFolder)
            {
                files.AddRange(inFolder);
                continue;
            }

            files.AddRange(found.Where(File.Exists));
            if (!found.Any(File.Exists))
            {
                bool isFolder = !isPattern && found.Any(Directory.Exists);
                report(isFolder ? Errors.NotAFile(path) : Errors.PathNotFound(path, isPattern));
            }
        }

        return KnownFiles.Distinct(files);
    }

    /// <summary>The files that a folder stands for, or null if the command takes no folders.</summary>
    /// <param name="folder">Its full path.</param>
    /// <param name="given">The path as the user wrote it.</param>
    private protected virtual List<string>? FilesInFolder(string folder, string given) => null;

    /// <summary>The folder that a path names. What a wildcard matches does not count: it stands for files only.</summary>
    private protected string? FolderAt(string path, bool isLiteral)
    {
        if (Resolve(path, isPattern: false).FirstOrDefault(Directory.Exists) is not { } folder)
        {
            return null;
        }

        bool isPattern = !isLiteral && WildcardPattern.ContainsWildcardCharacters(path);
        return isPattern && Resolve(path, isPattern: true).Any(File.Exists) ? null : folder;
    }

    /// <summary>
    /// A way to list what a wildcard matches later on, wherever the location is then. Null if the path has none, or no
    /// folder.
    /// </summary>
    private protected Func<IEnumerable<string>>? WatchFor(string path)
    {
        if (!WildcardPattern.ContainsWildcardCharacters(path))
        {
            return null;
        }

        bool isRelative = !System.IO.Path.IsPathRooted(path) && !path.StartsWith('~') && !path.Contains(':');
        string pattern = isRelative
            ? System.IO.Path.Join(WildcardPattern.Escape(SessionState.Path.CurrentLocation.Path), path)
            : path;
        string folder = SessionState.Path.ParseParent(pattern, null);
        if (!Resolve(folder, isPattern: true).Any(Directory.Exists))
        {
            return null;
        }

        return () => Resolve(pattern, isPattern: true).Where(File.Exists);
    }

    /// <summary>The file to write at a path, which need not exist. If none can be there, the command ends.</summary>
    /// <param name="path">The path.</param>
    /// <param name="endsScript">The script ends too, so that a scheduler sees the failure.</param>
    private protected string ResolveTarget(string path, bool endsScript = false)
    {
        string? target = Resolve(path, isPattern: false).FirstOrDefault();
        if (target is null || Directory.Exists(target) || !Directory.Exists(System.IO.Path.GetDirectoryName(target)))
        {
            ErrorRecord error = Directory.Exists(target) ? Errors.TargetIsFolder(path) : Errors.TargetHasNoFolder(path);
            if (endsScript)
            {
                throw this.EndScript(error);
            }

            ThrowTerminatingError(error);
        }

        return target!;
    }

    private IEnumerable<string> Resolve(string path, bool isPattern)
    {
        try
        {
            ProviderInfo provider;
            IEnumerable<string> found = isPattern
                ? GetResolvedProviderPathFromPSPath(path, out provider)
                : [SessionState.Path.GetUnresolvedProviderPathFromPSPath(path, out provider, out _)];

            if (provider.Name != "FileSystem")
            {
                return [];
            }

            // A name such as app[1].log is more likely meant as it stands than as a pattern that matches nothing.
            return found.Any() ? found : Resolve(path, isPattern: false);
        }
        catch (Exception fault) when (fault is SessionStateException or ProviderInvocationException or IOException)
        {
            return [];
        }
    }
}
