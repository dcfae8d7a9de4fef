using System.Text;
using Ace.Storage;

namespace Ace.Logs;

/// <summary>
/// Goes through the logs that a file holds: itself, or the members of an archive at any depth. What cannot be opened is
/// reported to the listener, and the rest are still given.
/// </summary>
internal sealed class LogEntries(Encoding? encoding, LogListener listener)
{
    private LogEntry? _last;
    private (string Path, LogException Fault)? _lastFault;

    /// <summary>Something could not be opened, or an archive could not be read to its end.</summary>
    public bool HasFailed => _lastFault is not null;

    /// <summary>An entry can be read until the next is asked for.</summary>
    public IEnumerable<LogEntry> In(string path) => Guarded(path, InFile(path));

    private IEnumerable<LogEntry> InFile(string path)
    {
        DiskSource file = new(FileRetry.Read(() => FileBytes.Open(path)));
        using OpenedContent content = new(file, new(file.Length, listener.Cancellation), encoding);
        content.CheckAhead();
        if (content.IsDocument)
        {
            throw new LogException(
                LogFault.BinaryFile,
                "It is an Office document or a Java library, not text. If it is a workbook, save the sheet as CSV."
            );
        }

        if (content.Kind == ContentKind.EventLog)
        {
            yield return new(path) { Content = content.Bytes, IsEventLog = true };
        }
        else if (content.Kind == ContentKind.Archive)
        {
            foreach (LogEntry entry in InArchive(path, content, file.Written, depth: 1))
            {
                yield return entry;
            }

            if (_last is null && !HasFailed)
            {
                listener.OnWarning(path, "The archive has no logs in it.");
            }
        }
        else
        {
            // Its reader opens it anew, and says so if it is not text.
            content.Dispose();
            yield return new(path);
        }
    }

    private IEnumerable<LogEntry> InArchive(string path, OpenedContent archive, DateTimeOffset written, int depth)
    {
        if (depth > UnpackLimits.Nesting)
        {
            throw UnpackLimits.Exceeded($"It is nested deeper than the limit of {UnpackLimits.Nesting} archives.");
        }

        foreach (ArchiveMember member in archive.Members())
        {
            string memberPath = $"{path}/{member.Name}";
            listener.OnProgress(memberPath, archive.Bytes.ShareRead);
            IEnumerable<LogEntry> entries = InMember(memberPath, member, archive.Budget, written, depth);
            foreach (LogEntry entry in Guarded(memberPath, entries))
            {
                yield return entry;
            }
        }
    }

    private IEnumerable<LogEntry> InMember(
        string path,
        ArchiveMember member,
        ArchiveBudget budget,
        DateTimeOffset archiveWritten,
        int depth
    )
    {
        DateTimeOffset written = member.Written ?? archiveWritten;
        using OpenedContent content = new(member.Open(), budget, encoding);
        if (content.Kind == ContentKind.Binary)
        {
            listener.OnPassedOver(path);
            yield break;
        }

        content.CheckAhead();
        if (content.Kind == ContentKind.Archive)
        {
            foreach (LogEntry entry in InArchive(path, content, written, depth + 1))
            {
                yield return entry;
            }
        }
        else if (content.Kind != ContentKind.Empty)
        {
            _last = new(path)
            {
                Content = content.Bytes,
                IsEventLog = content.Kind == ContentKind.EventLog,
                IsMember = true,
                Written = written,
            };
            yield return _last;
        }
    }

    private IEnumerable<LogEntry> Guarded(string path, IEnumerable<LogEntry> entries)
    {
        using IEnumerator<LogEntry> each = entries.GetEnumerator();
        while (TryMoveOn(path, each))
        {
            yield return each.Current;
        }
    }

    private bool TryMoveOn(string path, IEnumerator<LogEntry> entries)
    {
        try
        {
            return entries.MoveNext();
        }
        catch (Exception exception) when (LogException.From(exception) is { } fault)
        {
            if (!Repeats(path, fault))
            {
                listener.OnFault(path, fault);
            }

            _lastFault = (path, fault);
            return false;
        }
    }

    /// <summary>A fault of a whole archive is met in its member first, and then at each level around that.</summary>
    private bool Repeats(string path, LogException fault)
    {
        return WasSaid(_last?.Path, _last?.Fault) || WasSaid(_lastFault?.Path, _lastFault?.Fault);

        bool WasSaid(string? innerPath, LogException? inner)
        {
            bool isOfWhole = fault.IsCutOff || fault.Fault == LogFault.LimitExceeded;
            bool isSame = inner == fault || (isOfWhole && inner?.Message == fault.Message);
            return isSame && innerPath!.StartsWith($"{path}/", StringComparison.Ordinal);
        }
    }
}
