using System.Text;
using Ace.Records;

namespace Ace.Logs;

/// <summary>
/// Finds the bookmark that a log goes on from by what the log holds. Archives are renamed, copied and made again with
/// more in them, and a name says little about a member.
/// </summary>
internal sealed class KnownContents(Encoding? encoding, CancellationToken cancellation)
{
    private readonly LogListener _silent = new(cancellation);
    private readonly Dictionary<(int Length, ulong Hash), List<Bookmark>> _byOpening = [];
    private readonly HashSet<int> _openingLengths = [];
    private readonly Dictionary<(ulong Log, long RecordId, long Ticks), List<Bookmark>> _byLastEvent = [];
    private readonly Dictionary<string, Bookmark> _eventsByPath = [];
    private readonly HashSet<Bookmark> _found = new(ReferenceEqualityComparer.Instance);

    /// <summary>Some text has been read from an archive.</summary>
    public bool HasMembers { get; private set; }

    public void Add(Bookmark mark)
    {
        if (mark.Events is { } events)
        {
            _byLastEvent.TryAdd(events.Last.Identity, []);
            _byLastEvent[events.Last.Identity].Add(mark);
            _eventsByPath.TryAdd(mark.Path, mark);
        }
        else if (mark is { Kind: not BookmarkKind.Container, Records: > 0, Opening.Length: > 0 })
        {
            _byOpening.TryAdd(mark.Opening, []);
            _byOpening[mark.Opening].Add(mark);
            _openingLengths.Add(mark.Opening.Length);
            HasMembers |= mark.Kind == BookmarkKind.Content;
        }
    }

    /// <summary>True if some log has turned out to hold what the bookmark was set in.</summary>
    public bool WasFound(Bookmark mark) => _found.Contains(mark);

    /// <summary>The first bookmark that was added for an event log at this path.</summary>
    public Bookmark? EventsAt(string path) => _eventsByPath.GetValueOrDefault(path);

    /// <summary>Of the wanted bookmarks whose text the log has, the one with the most records.</summary>
    public Bookmark? FurthestIn(LogEntry entry, Func<Bookmark, bool> isWanted)
    {
        if (_byOpening.Count == 0)
        {
            return null;
        }

        using LogBytes bytes = entry.OpenText(long.MaxValue);
        TextCursor text = new(bytes, encoding, new(entry.Path, _silent)) { IsGrowing = true };
        text.Fill();
        Bookmark? furthest = null;
        IEnumerable<Bookmark> candidates = OpeningLike(text.Opening)
            .Where(mark => isWanted(mark) && MayBeIn(entry, mark));
        foreach (Bookmark mark in candidates.OrderBy(mark => mark.Place.Character))
        {
            // One pass tries them all. It takes no short cut by bytes, which is right only in the bookmark's own text.
            if (text.TryResume(mark.Place with { Byte = 0 }))
            {
                _found.Add(mark);
                furthest = furthest?.Records > mark.Records ? furthest : mark;
            }
        }

        return furthest;
    }

    /// <summary>The newest event of a log that a bookmark was set at, with its chunk and its number in the file.</summary>
    public (Bookmark Mark, int Age, long Line)? NewestIn(EvtxChunkSource chunks, string path)
    {
        (Bookmark Mark, int Age, long Line)? newest = null;
        EvtxReader reader = new(chunks, new(path, _silent));
        LogRecord record = new(new());
        IEnumerable<int> ages = Enumerable.Range(0, _byLastEvent.Count == 0 ? 0 : chunks.Count);
        foreach (int age in chunks.SeeksCheaply ? ages.Reverse() : ages)
        {
            reader.Cover(age, age + 1);
            while (TryRead(reader, record))
            {
                if (SetAt(reader.Key, path) is { } mark)
                {
                    newest = (mark, age, record.Line);
                }
            }

            if (newest is not null && chunks.SeeksCheaply)
            {
                break;
            }
        }

        return newest;
    }

    /// <summary>A bookmark that a fault left at the start has only its opening to go by, so the name must agree too.</summary>
    private static bool MayBeIn(LogEntry entry, Bookmark mark) =>
        mark.Place.Character > 0 || Path.GetFileName(mark.Path) == Path.GetFileName(entry.Path);

    private static bool TryRead(EvtxReader reader, LogRecord record)
    {
        try
        {
            return reader.TryRead(record);
        }
        catch (LogException)
        {
            // The real pass meets it again.
            return false;
        }
    }

    private IEnumerable<Bookmark> OpeningLike(string opening) =>
        _openingLengths
            .Where(length => length <= opening.Length)
            .SelectMany(length =>
                _byOpening.GetValueOrDefault((length, TextCursor.HashOf(opening.AsSpan(0, length))), [])
            );

    /// <summary>
    /// Under another name only a true copy counts. A filtered export shares its last event with the whole log, but not
    /// all those before it.
    /// </summary>
    private Bookmark? SetAt(EventKey key, string path)
    {
        if (!_byLastEvent.TryGetValue(key.Identity, out List<Bookmark>? marks))
        {
            return null;
        }

        Bookmark[] here = [.. marks.Where(mark => mark.Path == path || mark.Events!.Last == key)];
        _found.UnionWith(here);
        return here.FirstOrDefault();
    }
}
