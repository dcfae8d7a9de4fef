using System.Text.RegularExpressions;

namespace Ace.Logs.Resuming;

/// <summary>A file to read, and the bookmark to go on from, if it has one.</summary>
internal sealed record PlannedFile(string Origin, string Path, Stamp Stamp, bool IsListed)
{
    public Bookmark? From { get; set; }
}

/// <summary>Matches the last run's bookmarks to today's files, which may have been renamed, packed, copied or cut back since.</summary>
internal sealed partial class RotationPlan
{
    private const int MaxNeighbours = 64;

    private readonly Func<string, Bookmark, bool> _holds;
    private readonly List<PlannedFile> _files;
    private readonly List<Bookmark> _unclaimed;

    /// <param name="paths">The files that the user named.</param>
    /// <param name="bookmarks">The last run's.</param>
    /// <param name="holds">Whether the file at a path has the text that a bookmark was set in.</param>
    public RotationPlan(IReadOnlyList<string> paths, IReadOnlyList<Bookmark> bookmarks, Func<string, Bookmark, bool> holds)
    {
        _holds = holds;
        _files = [.. paths.Select(path => new PlannedFile(path, path, Stamp.Of(path), IsListed: true))];
        _unclaimed = [.. bookmarks.OrderByDescending(mark => mark.Place.Character)];

        // A log that this run was not asked for keeps its bookmarks, untouched. One that has gone may just have been rotated.
        HashSet<string> listed = [.. paths];
        Bookmark[] wanted = [.. bookmarks.Where(mark => mark.State != BookmarkState.Lost && (listed.Contains(mark.Origin) || !File.Exists(mark.Origin)))];
        _files.AddRange(wanted.Where(mark => File.Exists(mark.Path) && listed.Add(mark.Path)).Select(mark => new PlannedFile(mark.Origin, mark.Path, Stamp.Of(mark.Path), IsListed: false)));
        Claim((file, mark) => file.Path == mark.Path && file.Stamp == mark.Stamp && mark.State != BookmarkState.Stopped);
        _files.AddRange(wanted.Where(_unclaimed.Contains).SelectMany(Neighbours).Where(file => listed.Add(file.Path)));
        Claim((file, mark) => file.Stamp == mark.Stamp && MayHaveMoved(mark) && Holds(file, mark));
        Claim((file, mark) => file.Path == mark.Path && Holds(file, mark));
        Claim((file, mark) => MayHaveMoved(mark) && Holds(file, mark));

        Bookmark[] moved = [.. wanted.Where(mark => mark.Path == mark.Origin && !_files.Exists(file => file.Path == mark.Path && ReferenceEquals(file.From, mark)))];
        Files = [.. _files.Where(file => file.IsListed || file.From is not null || moved.Any(mark => IsUnseenRotation(file, mark))).OrderBy(file => file.Stamp.Written).ThenBy(file => file.IsListed)];
        Lost = [.. _unclaimed.Intersect(wanted).Where(mark => mark.Records > 0)];
        Untouched = [.. _unclaimed.Except(wanted)];

        // Another log may have the very same lines. It must not take the bookmark of one that is still where it was.
        bool MayHaveMoved(Bookmark mark) => wanted.Contains(mark) || (mark is { State: not BookmarkState.Lost, Records: > 0 } && !_holds(mark.Path, mark));
    }

    /// <summary>The least recently written first, so that a rotated file comes before the one that replaced it.</summary>
    public IReadOnlyList<PlannedFile> Files { get; }

    public IReadOnlyList<Bookmark> Lost { get; }

    public IReadOnlyList<Bookmark> Untouched { get; }

    private static IEnumerable<PlannedFile> Neighbours(Bookmark mark) => Path.GetDirectoryName(mark.Origin) is { } folder && Directory.Exists(folder)
        ? Directory.EnumerateFiles(folder, "*", new EnumerationOptions())
            .Select(path => new PlannedFile(mark.Origin, path, Stamp.Of(path), IsListed: false))
            .Where(file => file.Stamp.Length > 0 && file.Stamp.Written >= mark.Stamp.Written - TimeSpan.TicksPerSecond)
            .OrderByDescending(file => Path.GetFileName(file.Path).AsSpan().CommonPrefixLength(Path.GetFileName(mark.Origin)))
            .ThenBy(file => file.Stamp.Written)
            .Take(MaxNeighbours)
        : [];

    /// <summary>A whole file that came and went between two runs, such as app.log.1 when the bookmark is in app.log.2.</summary>
    private static bool IsUnseenRotation(PlannedFile file, Bookmark mark) =>
        file.Stamp.Written > mark.Stamp.Written && file.Path.StartsWith(mark.Origin, StringComparison.Ordinal) && RotationSuffix().IsMatch(file.Path.AsSpan(mark.Origin.Length));

    [GeneratedRegex(@"^[._-][0-9][0-9._-]*(\.gz)?$")]
    private static partial Regex RotationSuffix();

    private bool Holds(PlannedFile file, Bookmark mark) => mark.Records > 0 && _holds(file.Path, mark);

    private void Claim(Func<PlannedFile, Bookmark, bool> matches)
    {
        foreach (PlannedFile file in _files.Where(file => file.From is null))
        {
            int place = _unclaimed.FindIndex(mark => matches(file, mark));
            if (place >= 0)
            {
                file.From = _unclaimed[place];
                _unclaimed.RemoveAt(place);
            }
        }
    }
}
