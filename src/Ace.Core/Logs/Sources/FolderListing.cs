using System.Text;
using Ace.Storage;

namespace Ace.Logs;

/// <summary>
/// Lists the logs in a folder and its subfolders, in <see cref="ReadingOrder"/>. It can be asked again as the folder
/// changes, and then looks only into files that are new.
/// </summary>
internal sealed class FolderListing(string root, Encoding? encoding, LogListener listener)
{
    private static readonly EnumerationOptions s_everything = new()
    {
        AttributesToSkip = 0,
        IgnoreInaccessible = false,
    };

    private readonly HashSet<string> _unreadable = [];
    private Dictionary<string, Seen> _seen = [];

    /// <summary>Files that are left out without a word, such as the command's own state.</summary>
    public Func<string, bool> IsOwn { get; init; } = _ => false;

    /// <summary>Some folder could not be listed, which has been reported.</summary>
    public bool HasFailed => _unreadable.Count > 0;

    public List<string> List()
    {
        Dictionary<string, Seen> seen = [];
        Stack<string> folders = new([root]);
        while (folders.TryPop(out string? folder))
        {
            foreach (FileSystemInfo item in ItemsIn(folder))
            {
                listener.Cancellation.ThrowIfCancellationRequested();
                if (item is DirectoryInfo { LinkTarget: null })
                {
                    folders.Push(item.FullName);
                }
                else if ((_seen.GetValueOrDefault(item.FullName) ?? Look(item)) is { } file)
                {
                    seen[item.FullName] = file;
                }
            }
        }

        string[] inOrder = [.. seen.Keys.OrderBy(path => seen[path].Order)];
        foreach (string path in inOrder.Where(path => !seen[path].IsLog && !_seen.ContainsKey(path) && !IsOwn(path)))
        {
            listener.OnPassedOver(path);
        }

        _seen = seen;
        return [.. inOrder.Where(path => seen[path].IsLog)];
    }

    /// <summary>Null if there is nothing in it yet.</summary>
    private Seen? Look(FileSystemInfo item)
    {
        ReadingOrder order = new(Path.GetRelativePath(root, item.FullName));

        // A link to a folder may lead in a circle, or to the whole disk.
        if (item is DirectoryInfo)
        {
            return new(order, IsLog: false);
        }

        // Pipes, sockets and devices have no length either, and opening one may wait for ever.
        if (FileStamp.Of(item.FullName).Length == 0)
        {
            return null;
        }

        // A file that cannot be opened is listed, so that its reader says why.
        return new(order, OpenedContent.KindOf(item.FullName, encoding, listener.Cancellation) != ContentKind.Binary);
    }

    private FileSystemInfo[] ItemsIn(string folder)
    {
        try
        {
            return new DirectoryInfo(folder).GetFileSystemInfos("*", s_everything);
        }
        catch (DirectoryNotFoundException)
        {
            // It was deleted a moment ago.
            return [];
        }
        catch (Exception exception) when (LogException.From(exception) is { } fault)
        {
            if (_unreadable.Add(folder))
            {
                listener.OnFault(folder, fault);
            }

            return [];
        }
    }

    private sealed record Seen(ReadingOrder Order, bool IsLog);
}
