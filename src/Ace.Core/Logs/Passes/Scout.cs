using Ace.Records;

namespace Ace.Logs;

/// <summary>What a <see cref="Scout"/> found between its first waypoint and its last, where nothing was amiss.</summary>
/// <param name="Waypoints">Their characters are counted as by <see cref="TextCursor.TryEnterAt"/>.</param>
/// <param name="Sampled">The records that the sample wants.</param>
internal sealed record ScoutedPart(IReadOnlyList<Waypoint> Waypoints, List<LogRecord> Sampled);

/// <summary>
/// Does the first pass's work in a later part of a table, on a guess of where it stands. It tells the user nothing: at a
/// fault or a warning it stops, and leaves that to the pass itself.
/// </summary>
internal sealed class Scout : LogListener
{
    private const long MostSampledBytes = LogLimits.SampleBytes / 32;

    private readonly LogFile _file;
    private readonly LogOptions _options;
    private readonly RecordSample _sample;
    private readonly List<LogRecord> _sampled = [];
    private long _sampledBytes;
    private bool _hasMetTrouble;

    /// <summary>Made on the pass's thread, because it copies what that one changes.</summary>
    public Scout(LogFile file, LogOptions options, RecordSample sample, CancellationToken cancellation)
        : base(cancellation)
    {
        _file = file.Copy(OnWarning);
        _options = options;
        _sample = sample.Blank();
    }

    public override void OnFault(string path, LogException fault) => _hasMetTrouble = true;

    public override void OnWarning(string path, string warning) => _hasMetTrouble = true;

    /// <summary>Null if it found nothing to pass on.</summary>
    /// <param name="start">The offset soon after which it starts.</param>
    /// <param name="end">The offset before which it stops.</param>
    /// <param name="line">The line that the start is taken to be in.</param>
    /// <param name="indexLessLine">What is taken to make a line's number the index of its record.</param>
    /// <param name="capacity">The most waypoints.</param>
    public ScoutedPart? Explore(long start, long end, long line, long indexLessLine, int capacity)
    {
        using EntryReader reader = new(new(_file.Path), _options, this, _file);

        // The pass has given the warnings that come with opening the file.
        _hasMetTrouble = false;
        if (!reader.TryEnterAt(start, line))
        {
            return null;
        }

        Trail trail = new(_file, reader.Text!.Text.Line + indexLessLine, capacity);
        Lay(trail, reader, end);
        if (trail.Waypoints is not [_, .., var last])
        {
            return null;
        }

        _sampled.RemoveAll(record => record.Index >= last.Index);
        return new(trail.Waypoints, _sampled);
    }

    private void Lay(Trail trail, EntryReader reader, long end)
    {
        Walk walk = new(reader, trail, trail.First);
        LogRecord record = new(new());
        while (!_hasMetTrouble && reader.Text!.Bytes.Position < end && _sampledBytes < MostSampledBytes)
        {
            long wanted = _sample.NextWanted(walk.Index);
            if (!walk.TryStep(wanted, record))
            {
                return;
            }

            if (walk.Index > wanted)
            {
                _sampled.Add(record.Copy());
                _sampledBytes += record.EstimateSize();
            }
        }
    }
}
