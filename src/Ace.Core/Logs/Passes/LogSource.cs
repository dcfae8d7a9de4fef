using Ace.Common;
using Ace.Records;

namespace Ace.Logs;

/// <summary>
/// Several files as one input. A file that cannot be read is reported once, and costs only its own remaining records.
/// </summary>
internal sealed class LogSource(IReadOnlyList<string> paths, LogOptions options, LogListener listener) : IRecordSource
{
    private const int BatchRecords = 3840;
    private const int BatchBytes = 8 << 20;

    // A record's text is new, and the garbage collector copies all of it that it finds in a batch.
    private const int TextWeight = 8;

    private readonly LogFile?[] _files = new LogFile[paths.Count];
    private readonly long[] _counts = new long[paths.Count];
    private readonly EventKey?[] _firstEvents = new EventKey?[paths.Count];
    private readonly CursorReports _reports = new(listener);
    private readonly Trail?[] _trails = new Trail[paths.Count];

    // The most waypoints in each file, for as long as trails are being laid.
    private int[]? _trailCapacities;
    private bool _hasBeenRead;
    private long _lastRecordLength;

    /// <summary>The files share them by their lengths. By default they take about 6 MiB.</summary>
    public int MaxWaypoints { get; init; } = 32 << 10;

    /// <summary>The most <see cref="Scouts"/> for one file.</summary>
    public int MaxScouts { get; init; } = Math.Min(Environment.ProcessorCount, 8) - 1;

    /// <summary>A shorter part is not worth a scout.</summary>
    public long LeastBytesScouted { get; init; } = 4 << 20;

    /// <summary>The records that scouts have spared the pass.</summary>
    public long ScoutedCount { get; private set; }

    public long Count => _counts.Sum();

    public bool CanShareReading => Trails?.All(trail => trail.IsDense) == true;

    /// <summary>Of the files that have records. Null if one has none, as an archive or an event log has not.</summary>
    private Trail[]? Trails
    {
        get
        {
            Trail?[] needed = [.. _trails.Where((_, file) => _counts[file] > 0)];
            return needed.Contains(null) ? null : [.. needed.OfType<Trail>()];
        }
    }

    public static LogException Changed(string path) =>
        new(
            LogFault.FileChanged,
            $"{Wording.Printable(path, 400)} was replaced or cut back while it was being read. Run the command again."
        );

    /// <summary>Every record, in the one object, which is valid until the next.</summary>
    public IEnumerable<LogRecord> Records()
    {
        LogRecord record = new(new());
        return Pass(() => record);
    }

    public IReadOnlyList<LogRecord> Sample(int size, long seed)
    {
        RecordSample sample = new(size, seed);
        LogRecord current = new(new());
        foreach (LogRecord record in Pass(() => current, sample.NextWanted, sample: sample))
        {
            sample.Add(record);
        }

        return sample.InInputOrder();
    }

    public void PrepareForCursors()
    {
        long[] lengths = [.. paths.Select(LengthOf)];
        double waypointsPerByte = (double)MaxWaypoints / Math.Max(lengths.Sum(), 1);
        _trailCapacities = Array.ConvertAll(lengths, length =>
            Math.Max((int)(length * waypointsPerByte), Trail.LeastCapacity)
        );
    }

    public IRecordCursor OpenCursor()
    {
        if (Trails is { } trails)
        {
            return new TrailCursor(trails, options, _reports);
        }

        LogRecord record = new(new());
        return new PassCursor(nextWanted => Pass(() => record, nextWanted, readsAllThatDepend: true));
    }

    public IEnumerable<ArraySegment<LogRecord>> Read()
    {
        LogRecord[] batch = new LogRecord[BatchRecords];
        LogRecord[] spare = new LogRecord[BatchRecords];
        int count = 0;
        long bytes = 0;
        foreach (LogRecord record in Pass(() => batch[count] ??= new(new())))
        {
            bytes += (24L * record.Width) + (TextWeight * sizeof(char) * _lastRecordLength);
            count++;
            if (count == batch.Length || bytes >= BatchBytes)
            {
                // Records past a short batch would otherwise keep their large values alive.
                batch.AsSpan(count).Clear();
                yield return new(batch, 0, count);
                (batch, spare) = (spare, batch);
                count = 0;
                bytes = 0;
            }
        }

        yield return new(batch, 0, count);
    }

    /// <summary>The wanted records. The others are only counted.</summary>
    /// <param name="nextRecord">Gives the record to fill.</param>
    /// <param name="nextWanted">The first wanted index from a given one on. By default all are wanted.</param>
    /// <param name="readsAllThatDepend">See <see cref="Walk.ReadsAllThatDepend"/>.</param>
    /// <param name="sample">The one that wants the records. Scouts may add some to it that are then not given.</param>
    private IEnumerable<LogRecord> Pass(
        Func<LogRecord> nextRecord,
        Func<long, long>? nextWanted = null,
        bool readsAllThatDepend = false,
        RecordSample? sample = null
    )
    {
        LogListener passListener = _hasBeenRead ? new LaterPassListener(listener) : listener;
        long index = 0;
        for (int file = 0; file < paths.Count; file++)
        {
            long first = index;
            foreach (LogEntry entry in EntriesOf(file, passListener))
            {
                long firstOfEntry = index;
                using EntryReader reader = new(entry, options, passListener, _files[file]);
                _files[file] = entry.Content is null ? reader.File : null;

                // An event log that is in use gains records between the passes.
                bool isEventFile = entry is { IsEventLog: true, IsMember: false };
                long end = _hasBeenRead && isEventFile ? first + _counts[file] : long.MaxValue;
                Trail? trail = reader.Text is null ? null : NewTrail(file, first);
                Walk walk = new(reader, trail, index) { ReadsAllThatDepend = readsAllThatDepend };
                using Scouts? scouts = ScoutsFor(reader, trail, sample);
                while (walk.Index < end)
                {
                    ScoutedCount += scouts?.MoveOn(walk) ?? 0;
                    long wanted = nextWanted?.Invoke(walk.Index) ?? walk.Index;
                    LogRecord record = nextRecord();
                    if (!walk.TryStep(wanted, record))
                    {
                        break;
                    }

                    if (walk.Index == first + 1 && isEventFile)
                    {
                        RequireSameStart(file, reader.LastEvent);
                    }

                    if (walk.Index > wanted)
                    {
                        _lastRecordLength = reader.LastLength;
                        yield return record;
                    }
                }

                index = walk.Index;
                if (!_hasBeenRead && index == firstOfEntry)
                {
                    reader.WarnOfNoRecords();
                }
            }

            if (_hasBeenRead && _counts[file] != index - first)
            {
                throw Changed(paths[file]);
            }

            _counts[file] = index - first;
        }

        _hasBeenRead = true;
        _trailCapacities = null;
    }

    private static long LengthOf(string path) => new FileInfo(path) is { Exists: true } file ? file.Length : 0;

    /// <summary>Null unless one has been asked for. The members of an archive have none.</summary>
    private Trail? NewTrail(int file, long first)
    {
        if (_trailCapacities is null || _files[file] is not { } known)
        {
            return null;
        }

        _trails[file] = new(known, first, _trailCapacities[file]);
        return _trails[file];
    }

    private Scouts? ScoutsFor(EntryReader reader, Trail? trail, RecordSample? sample)
    {
        if (trail is null || sample is null || !reader.HasIndependentRecords || reader.Text!.Bytes.IsPacked)
        {
            return null;
        }

        long length = LengthOf(trail.File.Path);
        int count = (int)Math.Min(MaxScouts, (length / LeastBytesScouted) - 1);
        return count > 0
            ? new(reader, trail, sample, options, Scouts.Starts(count, length), listener.Cancellation)
            : null;
    }

    private IEnumerable<LogEntry> EntriesOf(int file, LogListener passListener)
    {
        if (_files[file] is not null)
        {
            return [new(paths[file])];
        }

        // A file that could not be opened at first stays out, even if it can be now.
        return _hasBeenRead && _counts[file] == 0 ? [] : new LogEntries(options.Encoding, passListener).In(paths[file]);
    }

    /// <summary>A full event log loses its oldest records as it gains new ones, which their count would not show.</summary>
    private void RequireSameStart(int file, EventKey? firstEvent)
    {
        _firstEvents[file] ??= firstEvent;
        if (_firstEvents[file] != firstEvent)
        {
            throw Changed(paths[file]);
        }
    }

    /// <summary>Keeps quiet about faults, because a later pass meets the same ones again.</summary>
    private sealed class LaterPassListener(LogListener first) : LogListener(first.Cancellation)
    {
        public override void OnWarning(string path, string warning) => first.OnWarning(path, warning);

        public override void OnProgress(string path, double share) => first.OnProgress(path, share);
    }
}
