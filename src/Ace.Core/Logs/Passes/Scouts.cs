namespace Ace.Logs;

/// <summary>
/// Shares the first pass over a large table among the cores. Each <see cref="Scout"/> takes a later part, and guesses from
/// a count of the lines before it which record starts there. When the pass comes to that part, it checks the guess against
/// its own place, and then jumps over it. A guess is wrong after a line that is no record, or inside a cell of several
/// lines, and then the pass reads the part itself.
/// </summary>
/// <param name="reader">The pass's own.</param>
/// <param name="trail">The one that the pass is laying.</param>
/// <param name="sample">The one that it is drawing.</param>
/// <param name="options">What the user has said about the file.</param>
/// <param name="starts">From <see cref="Starts"/>.</param>
/// <param name="cancellation">Stops the scouts.</param>
internal sealed class Scouts(
    EntryReader reader,
    Trail trail,
    RecordSample sample,
    LogOptions options,
    long[] starts,
    CancellationToken cancellation
) : IDisposable
{
    // A scout has lines to count before its part, but the pass has most of the sample's records to parse.
    private const double PartOfPass = 1.05;

    private readonly CancellationTokenSource _stopped = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
    private readonly List<Task<ScoutedPart?>> _parts = [];
    private int _next;

    private LogReader Own => reader.Text!;

    /// <summary>
    /// The offset for each scout in a file of this length. Each is one at which the pass ends a chunk, so that it knows how
    /// many characters come before.
    /// </summary>
    public static long[] Starts(int count, long length)
    {
        double chunksPerPart = length / (PartOfPass + count) / TextCursor.ChunkSize;
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(part => (long)((PartOfPass + part) * chunksPerPart) * TextCursor.ChunkSize),
        ];
    }

    /// <summary>Called before each step of the pass. Gives the number of records that it has moved the walk past.</summary>
    /// <exception cref="LogException">The file has changed.</exception>
    public long MoveOn(Walk walk)
    {
        // The first record shows how many lines come before the records.
        if (_parts.Count == 0 && walk.Index > trail.First)
        {
            Send(indexLessLine: walk.Index - Own.Text.Line);
        }

        bool isNearPart = _next < _parts.Count && Own.Bytes.Position > starts[_next];
        return isNearPart ? Meet(_parts[_next].GetAwaiter().GetResult(), walk) : 0;
    }

    public void Dispose()
    {
        _stopped.Cancel();
        foreach (Task part in _parts)
        {
            // WaitAny leaves the exception of a stopped scout unthrown.
            Task.WaitAny(part);
        }

        _stopped.Dispose();
    }

    private void Send(long indexLessLine)
    {
        int capacity = Math.Max(trail.Capacity / starts.Length, Trail.LeastCapacity);
        List<Task<long>> lineEnds = [];
        for (int number = 0; number < starts.Length; number++)
        {
            long before = number == 0 ? 0 : starts[number - 1];
            long start = starts[number];
            long end = number + 1 < starts.Length ? starts[number + 1] : long.MaxValue;
            Scout scout = new(trail.File, options, sample, _stopped.Token);
            lineEnds.Add(Task.Run(() => CountLineEnds(before, start)));
            _parts.Add(Task.WhenAll(lineEnds).ContinueWith(Explore, TaskScheduler.Default));

            ScoutedPart? Explore(Task<long[]> counts) =>
                scout.Explore(start, end, line: 1 + counts.Result.Sum(), indexLessLine, capacity);
        }
    }

    private long Meet(ScoutedPart? part, Walk walk)
    {
        if (part?.Waypoints[0] is { } first && walk.Index < first.Index && Own.Text.Line < first.Place.Line)
        {
            walk.Stop = first.Index;
            return 0;
        }

        long passed = part is null ? 0 : TakeOver(part, walk.Index);
        walk.Index += passed;
        walk.Stop = long.MaxValue;
        _next++;
        return passed;
    }

    /// <summary>Gives the records in the part, or 0 unless the reader is at the very place where it starts.</summary>
    private long TakeOver(ScoutedPart part, long index)
    {
        TextPlace here = Own.Text.Place;
        long moved = here.Character - part.Waypoints[0].Place.Character;
        Waypoint[] waypoints = [.. part.Waypoints.Select(found => found with { Place = found.Place.MovedBy(moved) })];
        if (waypoints[0].Index != index || waypoints[0].Place != here || !Own.Parser.IsAtRest)
        {
            return 0;
        }

        if (!reader.TryMoveTo(waypoints[^1]))
        {
            throw LogSource.Changed(trail.File.Path);
        }

        Array.ForEach(waypoints, waypoint => trail.Adopt(waypoint, Own));
        part.Sampled.ForEach(sample.Add);
        return waypoints[^1].Index - index;
    }

    private long CountLineEnds(long start, long end)
    {
        byte[] chunk = new byte[TextCursor.ChunkSize];
        long count = 0;
        try
        {
            using FileStream file = FileBytes.Open(trail.File.Path);
            for (long offset = start; offset < end && !_stopped.IsCancellationRequested; offset += chunk.Length)
            {
                int length = RandomAccess.Read(file.SafeFileHandle, chunk, offset);
                count += chunk.AsSpan(0, length).Count((byte)'\n');
            }
        }
        catch (Exception fault) when (LogException.From(fault) is not null)
        {
            // The guess will be wrong, and the pass will meet the fault itself.
        }

        return count;
    }
}
