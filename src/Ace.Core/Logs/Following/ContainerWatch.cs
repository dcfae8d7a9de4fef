using System.Diagnostics;
using Ace.Records;
using Ace.Storage;

namespace Ace.Logs;

/// <summary>
/// Follows archives and event logs. They do not grow at their end as text does, so each is looked at again from time to
/// time, as a scheduled run would look at it.
/// </summary>
internal sealed class ContainerWatch(LogOptions options, LogListener listener, FollowedTexts texts)
{
    private static readonly TimeSpan s_lookEvery = TimeSpan.FromSeconds(1);

    private readonly OnceListener _listener = new(listener);
    private readonly Stopwatch _sinceLook = new();
    private IReadOnlyList<Bookmark> _marks = [];
    private Dictionary<string, FileStamp> _stamps = [];

    /// <summary>The records that are new since the last look, if it is time for another.</summary>
    public IEnumerable<LogRecord> Look(IEnumerable<LogFollower> followers)
    {
        if (_sinceLook.IsRunning && _sinceLook.Elapsed < s_lookEvery)
        {
            yield break;
        }

        string[] due = Due(followers);
        if (due.Length > 0)
        {
            NewRecords unread = new([.. _marks, .. texts.Marks], options, _listener);
            foreach (LogRecord record in unread.ReadContainers(due))
            {
                yield return record;
            }

            _marks = unread.Bookmarks;
        }

        _sinceLook.Restart();
    }

    private string[] Due(IEnumerable<LogFollower> followers)
    {
        Dictionary<string, FileStamp> before = _stamps;
        _stamps = followers
            .Where(follower => follower.IsContainer)
            .ToDictionary(follower => follower.Path, follower => FileStamp.Of(follower.Path));
        ILookup<string, Bookmark> marks = _marks.Where(mark => mark.Path == mark.Origin).ToLookup(mark => mark.Path);
        return [.. _stamps.Keys.Where(path => _stamps[path].Length > 0 && IsDue(path))];

        bool IsDue(string path)
        {
            bool isEventLog = marks[path].Any(mark => mark.Kind == BookmarkKind.Content);
            bool isAtRest = !_sinceLook.IsRunning || before.GetValueOrDefault(path) == _stamps[path];
            Bookmark? last = marks[path].FirstOrDefault(mark => mark.Kind == BookmarkKind.Container);

            // An archive is left alone while it is being written, and a damaged one until it changes.
            bool mayHaveMore = last?.Stamp != _stamps[path] || _listener.WasOutOfReach(path);
            return isEventLog ? mayHaveMore || last?.State == BookmarkState.Stopped : mayHaveMore && isAtRest;
        }
    }

    /// <summary>Each look meets the same faults again, and they are told only once.</summary>
    private sealed class OnceListener(LogListener inner) : LogListener(inner.Cancellation)
    {
        private const int MaxRemembered = 10_000;

        private readonly HashSet<(string Path, long Line, string Message)> _told = [];
        private readonly HashSet<string> _outOfReach = [];

        /// <summary>True once after a file was locked or its share was lost.</summary>
        public bool WasOutOfReach(string path) =>
            _outOfReach.RemoveWhere(failed => failed == path || failed.StartsWith($"{path}/", StringComparison.Ordinal))
            > 0;

        public override void OnFault(string path, LogException fault)
        {
            if (fault.InnerException is IOException or UnauthorizedAccessException)
            {
                _outOfReach.Add(path);
            }

            if (_told.Count == MaxRemembered)
            {
                _told.Clear();
            }

            if (_told.Add((path, fault.Line, fault.Message)))
            {
                inner.OnFault(path, fault);
            }
        }

        public override void OnWarning(string path, string warning) => inner.OnWarning(path, warning);

        public override void OnPassedOver(string path) => inner.OnPassedOver(path);

        public override void OnProgress(string path, double share) => inner.OnProgress(path, share);
    }
}
