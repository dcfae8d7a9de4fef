using System.Diagnostics;
using System.Text;
using Ace.Storage;

namespace Ace.Logs;

/// <summary>
/// What has been read of the followed files. Rotation brings old text to a new path, by a rename, a copy or packing,
/// and only what is new in it must be read.
/// </summary>
internal sealed class FollowedTexts(
    IReadOnlyList<LogFollower> followers,
    Encoding? encoding,
    CancellationToken cancellation
)
{
    private const int MaxKept = 256;

    private static readonly TimeSpan s_quiet = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan s_longestCopy = TimeSpan.FromMinutes(1);

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly List<Bookmark> _retired = [];
    private readonly Dictionary<string, Wait> _waits = [];

    /// <summary>The bookmarks of all the files, past and present.</summary>
    public IEnumerable<Bookmark> Marks =>
        _retired.Concat(followers.Select(follower => follower.Mark).OfType<Bookmark>());

    /// <summary>Keeps the bookmark of a file that is no longer followed.</summary>
    public void Keep(Bookmark mark)
    {
        if (mark.Records > 0)
        {
            _retired.Add(mark);
            _retired.RemoveRange(0, Math.Max(0, _retired.Count - MaxKept));
        }
    }

    /// <summary>
    /// False while it is too early to say whether the file at a path has text that was read under another.
    /// </summary>
    /// <param name="path">A path whose file is new.</param>
    /// <param name="from">The bookmark to go on from, or null to read all of it.</param>
    public bool IsSettled(string path, out Bookmark? from)
    {
        TextProbe probe = new(encoding, cancellation);
        from = null;
        bool mayBeCopy = false;
        foreach (LogFollower other in followers.Where(other => other.Path != path))
        {
            if (other.Mark is not { Records: > 0 } mark || !probe.MayBecome(path, mark))
            {
                continue;
            }

            if (!other.IsIdle)
            {
                return false;
            }

            if (!File.Exists(other.Path) && probe.Holds(path, mark))
            {
                other.Retire();
            }
            else
            {
                mayBeCopy = true;
            }
        }

        // At its own path, a new file with the very same lines is new.
        Bookmark[] alike = [.. _retired.Where(mark => mark.Path != path && probe.MayBecome(path, mark))];
        Bookmark? held = alike.Where(mark => probe.Holds(path, mark)).MaxBy(mark => mark.Place.Character);
        if ((mayBeCopy || (held is null && alike.Length > 0)) && MayStillChange(path))
        {
            return false;
        }

        _waits.Remove(path);
        from = held;
        return true;
    }

    /// <summary>
    /// A copy is finished, and its original cut back or deleted, soon after it stops growing. A log of its own waits no
    /// longer.
    /// </summary>
    private bool MayStillChange(string path)
    {
        TimeSpan now = _clock.Elapsed;
        FileStamp stamp = FileStamp.Of(path);
        Wait wait = _waits.GetValueOrDefault(path) ?? new(stamp, Since: now, Changed: now);
        if (stamp != wait.Stamp)
        {
            wait = wait with { Stamp = stamp, Changed = now };
        }

        _waits[path] = wait;
        return now - wait.Changed < s_quiet && now - wait.Since < s_longestCopy;
    }

    private sealed record Wait(FileStamp Stamp, TimeSpan Since, TimeSpan Changed);
}
