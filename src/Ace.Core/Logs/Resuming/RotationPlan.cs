using System.Text.RegularExpressions;
using Ace.Storage;

namespace Ace.Logs;

/// <summary>A file to read, and the bookmark to go on from, if it has one.</summary>
internal sealed record PlannedFile(string Origin, string Path, FileStamp Stamp, bool IsListed)
{
    public Bookmark? From { get; set; }

    /// <summary>The path before packing, or null if the name is not that of a packed file.</summary>
    public string? UnpackedPath { get; } = Packings.WithoutExtension(Path) is var bare && bare != Path ? bare : null;
}

/// <summary>
/// Matches the last run's bookmarks to today's files, which may have been renamed, packed, copied or cut back since.
/// </summary>
internal sealed partial class RotationPlan
{
    private const int MaxNeighbours = 64;

    private readonly Func<string, Bookmark, bool> _holds;
    private readonly List<PlannedFile> _files;
    private readonly List<Bookmark> _unclaimed;

    /// <param name="paths">The files that the user named.</param>
    /// <param name="bookmarks">The last run's.</param>
    /// <param name="holds">Whether the file at a path has the text that a bookmark was set in.</param>
    public RotationPlan(
        IReadOnlyList<string> paths,
        IReadOnlyList<Bookmark> bookmarks,
        Func<string, Bookmark, bool> holds
    )
    {
        _holds = holds;
        _files = [.. paths.Select(path => new PlannedFile(path, path, FileStamp.Of(path), IsListed: true))];

        // A file may be spelled otherwise than at the last run. From here on each has one path, today's if it is
        // listed.
        KnownFiles known = new();
        _files.ForEach(file => known.PathOf(file.Path));
        bookmarks = [.. bookmarks.Select(WithKnownPaths)];
        _unclaimed = [.. bookmarks.OrderByDescending(mark => mark.Place.Character)];

        HashSet<string> listed = [.. paths];
        Bookmark[] wanted = [.. bookmarks.Where(IsWanted)];
        foreach (Bookmark mark in wanted)
        {
            if (File.Exists(mark.Path) && listed.Add(mark.Path))
            {
                _files.Add(new(mark.Origin, mark.Path, FileStamp.Of(mark.Path), IsListed: false));
            }
        }

        // The surest matches come first. Folders are searched only for the bookmarks of files that have changed.
        Claim(IsUnchanged);
        foreach (PlannedFile neighbour in wanted.Where(_unclaimed.Contains).SelectMany(Neighbours))
        {
            if (listed.Add(known.PathOf(neighbour.Path)))
            {
                _files.Add(neighbour);
            }
        }

        Claim(
            (file, mark) => file.Stamp == mark.Stamp && MayHaveMoved(mark) && Holds(file, mark) && !IsCopy(file, mark)
        );
        Claim((file, mark) => file.Path == mark.Path && Holds(file, mark));
        Claim((file, mark) => MayHaveMoved(mark) && Holds(file, mark));

        Bookmark[] moved = [.. wanted.Where(mark => !IsStillAt(mark.Origin))];
        Files =
        [
            .. _files
                .Where(file => file.From is not null || IsNew(file, moved))
                .OrderBy(file => file.Stamp.Written)
                .ThenBy(file => file.IsListed),
        ];
        Lost = [.. _unclaimed.Intersect(wanted).Where(mark => mark.Records > 0)];
        Untouched = [.. _unclaimed.Except(wanted)];

        Bookmark WithKnownPaths(Bookmark mark) =>
            mark with
            {
                Origin = known.PathOf(mark.Origin),
                Path = known.PathOf(mark.Path),
            };

        // A log that this run was not asked for keeps its bookmarks, untouched. One that has gone may just have been
        // rotated.
        bool IsWanted(Bookmark mark) =>
            mark.State != BookmarkState.Lost && (listed.Contains(mark.Origin) || !File.Exists(mark.Origin));

        // A backup keeps the length and the time of its original, which is still where it was.
        bool IsCopy(PlannedFile file, Bookmark mark) =>
            !IsRotationOf(mark.Origin, file.Path) && File.Exists(mark.Path) && _holds(mark.Path, mark);

        // Another log may have the very same lines. It must not take the bookmark of one that is still where it was.
        bool MayHaveMoved(Bookmark mark) =>
            wanted.Contains(mark)
            || (mark is { State: not BookmarkState.Lost, Records: > 0 } && !_holds(mark.Path, mark));
    }

    /// <summary>
    /// The least recently written first, so that a rotated file comes before the one that replaced it.
    /// </summary>
    public IReadOnlyList<PlannedFile> Files { get; }

    public IReadOnlyList<Bookmark> Lost { get; }

    public IReadOnlyList<Bookmark> Untouched { get; }

    private static bool IsUnchanged(PlannedFile file, Bookmark mark) =>
        file.Path == mark.Path && file.Stamp == mark.Stamp && mark.State != BookmarkState.Stopped;

    private static IEnumerable<PlannedFile> Neighbours(Bookmark mark) =>
        FoldersOf(mark.Origin)
            .SelectMany(folder => Directory.EnumerateFiles(folder, "*", new EnumerationOptions()))
            .Select(path => new PlannedFile(mark.Origin, path, FileStamp.Of(path), IsListed: false))
            .Where(file => file.Stamp.Length > 0 && file.Stamp.Written >= mark.Stamp.Written - TimeSpan.TicksPerSecond)
            .OrderByDescending(file => SharedStart(file.Path, mark.Origin))
            .ThenBy(file => file.Stamp.Written)
            .Take(MaxNeighbours);

    /// <summary>A log that is named by a link is rotated where the link leads.</summary>
    private static IEnumerable<string> FoldersOf(string origin)
    {
        string[] paths = File.Exists(origin) ? [origin, AtomicFile.Resolve(origin).FullName] : [origin];
        return paths.Select(Path.GetDirectoryName).OfType<string>().Distinct().Where(Directory.Exists);
    }

    private static int SharedStart(string path, string other) =>
        Path.GetFileName(path)
            .ToUpperInvariant()
            .AsSpan()
            .CommonPrefixLength(Path.GetFileName(other).ToUpperInvariant());

    private static bool IsRotationOf(string origin, string path) =>
        path.StartsWith(origin, FileIdentity.NameComparison) && RotationSuffix().IsMatch(path.AsSpan(origin.Length));

    [GeneratedRegex(
        $"^[._-]([0-9][0-9._-]*|old)({Packings.Extension})?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex RotationSuffix();

    [GeneratedRegex($"{Packings.Extension}$|[0-9]+")]
    private static partial Regex Numbering();

    private static bool DifferOnlyInNumbering(string path, string other) =>
        Numbering().Replace(path, "").Equals(Numbering().Replace(other, ""), FileIdentity.NameComparison);

    private static bool IsPackedCopyOf(PlannedFile file, PlannedFile other) =>
        file.UnpackedPath?.Equals(other.Path, FileIdentity.NameComparison) == true
        && file.Stamp.Written / TimeSpan.TicksPerSecond >= other.Stamp.Written / TimeSpan.TicksPerSecond;

    /// <summary>True if the file at this path goes on from a bookmark that was set there.</summary>
    private bool IsStillAt(string path) => _files.Exists(file => file.Path == path && file.From?.Path == path);

    /// <summary>True if a file that has no bookmark is to be read from its start.</summary>
    private bool IsNew(PlannedFile file, Bookmark[] moved) =>
        (file.IsListed || moved.Any(mark => IsUnseenRotation(file, mark))) && !IsCopy(file);

    /// <summary>
    /// A whole file that came and went between two runs, such as app.log.1. A name like app-1.log may be another log's,
    /// so it counts only where the bookmark itself has moved to a name of that shape.
    /// </summary>
    private bool IsUnseenRotation(PlannedFile file, Bookmark mark)
    {
        return file.Stamp.Written > mark.Stamp.Written
            && (IsRotationOf(mark.Origin, file.Path) || _files.Exists(TookMarkUnderLikeName));

        bool TookMarkUnderLikeName(PlannedFile found) =>
            ReferenceEquals(found.From, mark)
            && found.Path != mark.Path
            && DifferOnlyInNumbering(found.Path, file.Path);
    }

    /// <summary>
    /// Rotation leaves the same text under two names for a while: between copying and cutting back, and while packing.
    /// </summary>
    private bool IsCopy(PlannedFile file) =>
        _files.Exists(other => other != file && (HoldsSameText(file, other) || IsPackedCopyOf(file, other)));

    private bool HoldsSameText(PlannedFile file, PlannedFile other) =>
        other.From is { } mark
        && (!file.IsListed || IsRotationOf(mark.Origin, file.Path))
        && (other.Path == mark.Origin || file.Stamp.Written == other.Stamp.Written)
        && Holds(file, mark);

    private bool Holds(PlannedFile file, Bookmark mark) => mark.Records > 0 && _holds(file.Path, mark);

    /// <summary>
    /// Gives each file that has no bookmark the first unclaimed one that matches. Packed files come last.
    /// </summary>
    private void Claim(Func<PlannedFile, Bookmark, bool> matches)
    {
        IEnumerable<PlannedFile> withoutBookmark = _files
            .Where(file => file.From is null)
            .OrderBy(file => file.UnpackedPath is not null);
        foreach (PlannedFile file in withoutBookmark)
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
