using Ace.Records;
using Ace.Storage;

namespace Ace.Logs;

// Archives and event logs. What is in them is known by its content, and not by its name.
internal sealed partial class NewRecords
{
    private const int MaxLostContents = 10_000;

    private readonly KnownContents _known = new(options.Encoding, listener.Cancellation);
    private readonly List<(Bookmark From, string Warning)> _losses = [];

    /// <summary>The paths that are archives or event logs.</summary>
    private string[] ContainersAmong(IReadOnlyList<string> paths)
    {
        ILookup<string, Bookmark> marks = previous.Where(IsOfFileOnDisk).ToLookup(mark => mark.Path);
        return [.. paths.Where(path => IsContainer(path, marks[path]))];

        static bool IsOfFileOnDisk(Bookmark mark) =>
            mark is { Kind: not BookmarkKind.Content, State: not BookmarkState.Lost };
    }

    private bool IsContainer(string path, IEnumerable<Bookmark> marks)
    {
        FileStamp stamp = FileStamp.Of(path);
        if (marks.FirstOrDefault(mark => mark.Stamp == stamp && mark.State == BookmarkState.Read) is { } unchanged)
        {
            return unchanged.Kind == BookmarkKind.Container;
        }

        return OpenedContent.KindOf(path, options.Encoding, listener.Cancellation) switch
        {
            // One that cannot be opened for now keeps its kind.
            null => marks.Any(mark => mark.Kind == BookmarkKind.Container),
            var kind => kind is ContentKind.Archive or ContentKind.EventLog,
        };
    }

    /// <summary>Like <see cref="Read"/> for archives and event logs alone. No bookmark of a text file is handed on.</summary>
    public IEnumerable<LogRecord> ReadContainers(string[] paths)
    {
        foreach (Bookmark mark in previous.OrderBy(mark => mark.State == BookmarkState.Lost))
        {
            _known.Add(mark);
        }

        Bookmark[] old = [.. previous.Where(mark => mark.Kind != BookmarkKind.TextFile)];
        HashSet<(string, FileStamp)> done = [.. old.Where(IsDone).Select(mark => (mark.Origin, mark.Stamp))];
        Dictionary<string, bool> isWholeByPath = [];
        foreach (
            (string path, FileStamp stamp) in paths.Select(WithStamp).Except(done).OrderBy(file => file.Item2.Written)
        )
        {
            int firstNew = _next.Count;
            Bookmark start = new(path, path, stamp) { Kind = BookmarkKind.Content };
            LogEntries entries = new(options.Encoding, listener);
            bool isWhole = true;
            foreach (LogEntry entry in entries.In(path))
            {
                foreach (LogRecord record in entry.IsEventLog ? ReadEvents(entry, start) : ReadMember(entry, start))
                {
                    yield return record;
                }

                isWhole &= entry.Fault is null;
            }

            isWholeByPath[path] = isWhole && !entries.HasFailed;
            Close(start, firstNew, isWholeByPath[path]);
        }

        KeepOld(old, isWholeByPath);
        foreach ((Bookmark from, string warning) in _losses.Where(loss => !_known.WasFound(loss.From)))
        {
            listener.OnWarning(from.Path, warning);
        }

        static bool IsDone(Bookmark mark) => mark is { Kind: BookmarkKind.Container, State: BookmarkState.Read };

        static (string, FileStamp) WithStamp(string path) => (path, FileStamp.Of(path));
    }

    /// <summary>Gives a file its own bookmark, and lets later files go on from those of its contents.</summary>
    private void Close(Bookmark start, int firstNew, bool isWhole)
    {
        Bookmark[] contents = [.. _next.Skip(firstNew).Where(mark => mark.Records > 0 || mark.Path == mark.Origin)];
        bool mayChangeUnseen = contents.Any(mark => mark.Path == mark.Origin && mark.State == BookmarkState.Stopped);
        _next.RemoveRange(firstNew, _next.Count - firstNew);
        _next.AddRange(contents);
        _next.Add(
            start with
            {
                Kind = BookmarkKind.Container,
                State = isWhole && !mayChangeUnseen ? BookmarkState.Read : BookmarkState.Stopped,
            }
        );
        Array.ForEach(contents, _known.Add);
    }

    /// <summary>What was in a file that has gone or changed is remembered for a while, since it may come back.</summary>
    private void KeepOld(Bookmark[] old, Dictionary<string, bool> isWholeByPath)
    {
        List<Bookmark> lost = [];
        HashSet<EventPlace?> eventPlaces = [.. _next.Select(mark => mark.Events).Where(place => place is not null)];
        foreach (IGrouping<string, Bookmark> file in old.GroupBy(mark => mark.Origin))
        {
            bool wasRead = isWholeByPath.TryGetValue(file.Key, out bool isWhole);
            bool mayHoldThem = wasRead ? !isWhole : File.Exists(file.Key);
            foreach (Bookmark mark in file.Where(mark => !wasRead || !HasSuccessor(mark)))
            {
                if (mayHoldThem && mark.State != BookmarkState.Lost)
                {
                    _next.Add(mark);
                }
                else if (mark.Kind == BookmarkKind.Content)
                {
                    lost.Add(mark with { State = BookmarkState.Lost });
                }
            }
        }

        _next.AddRange(lost.OrderByDescending(mark => mark.Stamp.Written).Take(MaxLostContents));

        bool HasSuccessor(Bookmark mark) =>
            mark.Records == 0 || _known.WasFound(mark) || eventPlaces.Contains(mark.Events);
    }

    private IEnumerable<LogRecord> ReadMember(LogEntry entry, Bookmark start)
    {
        Bookmark furthest = Try(entry, () => _known.FurthestIn(entry, _ => true)) ?? start;
        Bookmark mark = furthest with
        {
            Origin = start.Origin,
            Path = entry.Path,
            Stamp = start.Stamp,
            Kind = BookmarkKind.Content,
            State = BookmarkState.Stopped,
        };
        return entry.Fault is null ? ReadText(entry, mark, isRotated: true, isBeingWritten: false) : [];
    }

    private IEnumerable<LogRecord> ReadEvents(LogEntry entry, Bookmark start)
    {
        if (Try(entry, () => new NewEvents(entry, _known, listener)) is not { } events)
        {
            yield break;
        }

        LogRecord record = new(new());
        while (Try(entry, () => events.TryRead(record)))
        {
            yield return record;
        }

        Bookmark mark = start with
        {
            Path = entry.Path,
            State = events.IsInUse ? BookmarkState.Stopped : BookmarkState.Read,
        };
        _next.Add(events.Moved(mark) ?? mark);
        if (events.Loss is { } warning)
        {
            _losses.Add((events.From!, warning));
        }
    }

    /// <summary>A file may have been read further in an archive, before it was unpacked or as a snapshot of it.</summary>
    private Bookmark WithArchivedProgress(LogEntry entry, Bookmark mark)
    {
        Bookmark? archived;
        try
        {
            archived = _known.HasMembers ? _known.FurthestIn(entry, IsFurther) : null;
        }
        catch (Exception exception) when (LogException.From(exception) is not null)
        {
            // Reading the file meets it again.
            return mark;
        }

        return archived is null
            ? mark
            : archived with
            {
                Origin = mark.Origin,
                Path = mark.Path,
                Stamp = mark.Stamp,
                Kind = mark.Kind,
                State = mark.State,
            };

        bool IsFurther(Bookmark other) => other.Kind == BookmarkKind.Content && other.Records > mark.Records;
    }
}
