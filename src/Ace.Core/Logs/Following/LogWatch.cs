using System.Diagnostics;
using Ace.Records;
using Ace.Storage;

namespace Ace.Logs;

/// <summary>Follows some files, and those that come to match their wildcards or into their folders.</summary>
internal sealed class LogWatch : IDisposable
{
    // One busy file must not starve the others.
    private const int RecordsPerTurn = 1000;

    private static readonly TimeSpan s_pause = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan s_listEvery = TimeSpan.FromSeconds(0.5);

    private readonly List<LogFollower> _followers = [];
    private readonly Func<IReadOnlyList<string>>? _listMatches;
    private readonly LogOptions _options;
    private readonly LogListener _listener;
    private readonly FollowedTexts _texts;
    private readonly ContainerWatch _containers;

    /// <param name="paths">The files that are there now.</param>
    /// <param name="listMatches">Lists the files that match the wildcards, if there are any.</param>
    /// <param name="options">What the user has said about the files.</param>
    /// <param name="listener">Hears of trouble, and of idle moments.</param>
    public LogWatch(
        IReadOnlyList<string> paths,
        Func<IReadOnlyList<string>>? listMatches,
        LogOptions options,
        LogListener listener
    )
    {
        _listMatches = listMatches;
        _options = options;
        _listener = listener;
        _texts = new(_followers, options.Encoding, listener.Cancellation);
        _containers = new(options, listener, _texts);
        _followers.AddRange(paths.Select(path => new LogFollower(path, options, listener, _texts)));
    }

    /// <summary>
    /// Every record, until cancelled or until no file can be read and none can come. A record is valid until the next.
    /// </summary>
    public IEnumerable<LogRecord> Follow()
    {
        var sinceListing = Stopwatch.StartNew();
        while (_listMatches is not null || !_followers.TrueForAll(follower => follower.IsGivenUp))
        {
            foreach (LogRecord record in TakeTurns())
            {
                yield return record;
            }

            if (sinceListing.Elapsed >= s_listEvery)
            {
                sinceListing.Restart();
                AddNewFiles();
            }

            if (_followers.TrueForAll(follower => follower.IsIdle))
            {
                _listener.OnIdle();
                _listener.Cancellation.WaitHandle.WaitOne(s_pause);
            }

            _listener.Cancellation.ThrowIfCancellationRequested();
        }
    }

    /// <summary>Some records of each file.</summary>
    public IEnumerable<LogRecord> TakeTurns()
    {
        LogRecord record = new(new());
        foreach (LogFollower follower in _followers)
        {
            for (int count = 0; count < RecordsPerTurn && follower.TryRead(record); count++)
            {
                yield return record;
            }
        }

        foreach (LogRecord inContainer in _containers.Look(_followers))
        {
            yield return inContainer;
        }
    }

    public void AddNewFiles()
    {
        if (_listMatches is null)
        {
            return;
        }

        IReadOnlyList<string> matches = _listMatches();
        HashSet<string> followed = [.. _followers.Select(follower => follower.Path)];
        IEnumerable<string> newPaths = matches.Where(path => !followed.Contains(path));
        foreach (string path in newPaths.OrderBy(path => FileStamp.Of(path).Written))
        {
            if (!_followers.Exists(follower => FileIdentity.AreSame(follower.Path, path)))
            {
                _followers.Add(new(path, _options, _listener, _texts) { IsLate = true });
            }
        }

        DropDeletedFiles();
    }

    public void Dispose() => _followers.ForEach(follower => follower.Dispose());

    /// <summary>A watch may last for months, and a deleted file's space is not freed while it is held open.</summary>
    private void DropDeletedFiles()
    {
        foreach (LogFollower follower in _followers.Where(follower => follower.IsLongGone).ToArray())
        {
            follower.Retire();
            if (follower.IsLate)
            {
                _followers.Remove(follower);
            }
        }
    }
}
