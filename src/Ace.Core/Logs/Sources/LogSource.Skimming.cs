using Ace.Records;

namespace Ace.Logs;

// A pass that reads only the few records that are wanted.
internal sealed partial class LogSource
{
    private Trail?[]? _trails;

    public void PrepareToSkim() => _trails = new Trail[paths.Count];

    public IEnumerable<LogRecord> Skim(Func<bool> wantsNext)
    {
        LogRecord record = new(new());
        Trail?[]? trails = _trails;
        _trails = null;
        int[] files = [.. Enumerable.Range(0, paths.Count).Where(file => _counts[file] > 0)];
        if (trails is null || Array.Exists(files, file => trails[file] is null))
        {
            return Pass((_, reader) => (record, IsWanted: wantsNext() || !reader.HasIndependentRecords));
        }

        return files.SelectMany(file => SkimAlong(trails[file]!, file, record, wantsNext));
    }

    /// <summary>Null unless one has been asked for. Archives and event logs have none.</summary>
    private Trail? NewTrail(int file)
    {
        if (_trails is null || _files[file] is null)
        {
            return null;
        }

        _trails[file] = new();
        return _trails[file];
    }

    private IEnumerable<LogRecord> SkimAlong(Trail trail, int file, LogRecord record, Func<bool> wantsNext)
    {
        using EntryReader reader = new(new(paths[file]), options, new LaterPassListener(listener), _files[file]);
        long next = _counts.Take(file).Sum();
        long last = next + _counts[file] - 1;
        for (long index = next; index <= last; index++)
        {
            // The last record is always read, which shows whether the file is still the same.
            if (wantsNext() || index == last)
            {
                ReadUpTo(index);
            }

            record.Index = index;
            yield return record;
        }

        void ReadUpTo(long index)
        {
            if (trail.Before(index) is { } waypoint && waypoint.Index >= next)
            {
                next = reader.TryMoveTo(waypoint) ? waypoint.Index : throw Changed(file);
            }

            for (; next <= index; next++)
            {
                if (!reader.TryRead(record, isWanted: next == index || !reader.HasIndependentRecords))
                {
                    throw Changed(file);
                }
            }
        }
    }
}
