using System.Runtime.CompilerServices;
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

    private readonly LogFile?[] _files = new LogFile[paths.Count];
    private readonly long[] _counts = new long[paths.Count];
    private bool _hasBeenRead;
    private bool _hasFailed;
    private long _lastRecordLength;

    /// <summary>Every record, in the one object, which is valid until the next.</summary>
    public IEnumerable<LogRecord> Records()
    {
        LogRecord record = new(new());
        return Pass(_ => (record, IsWanted: true));
    }

    public IReadOnlyList<LogRecord> Sample(int size, long seed)
    {
        List<LogRecord> sample = [];
        LogRecord current = new(new());
        long bytes = 0;
        int slot = 0;
        foreach (LogRecord record in Pass(ChooseSlot))
        {
            if (slot < 0)
            {
                continue;
            }

            if (slot == sample.Count)
            {
                sample.Add(new(new()));
            }

            bytes += record.EstimateSize() - sample[slot].EstimateSize();
            if (bytes > LogLimits.SampleBytes)
            {
                throw new LogException(
                    LogFault.LimitExceeded,
                    "The records are too large: "
                        + $"a sample of them passes the limit of {LogLimits.SampleBytes >> 20} MiB."
                );
            }

            sample[slot] = record.Copy();
        }

        return [.. sample.OrderBy(record => record.Index)];

        (LogRecord Record, bool IsWanted) ChooseSlot(long index)
        {
            slot = Reservoir.SlotFor(index, size, seed);
            return (current, IsWanted: slot >= 0);
        }
    }

    public IEnumerable<ArraySegment<LogRecord>> Read()
    {
        LogRecord[] batch = new LogRecord[BatchRecords];
        LogRecord[] spare = new LogRecord[BatchRecords];
        int count = 0;
        long bytes = 0;
        foreach (LogRecord record in Pass(_ => (batch[count] ??= new(new()), IsWanted: true)))
        {
            bytes += (24L * record.Width) + (2 * _lastRecordLength);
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

    /// <param name="next">
    /// Gives the record to fill with the one at this index, and whether its values are needed.
    /// </param>
    private IEnumerable<LogRecord> Pass(Func<long, (LogRecord Record, bool IsWanted)> next)
    {
        LogListener passListener = _hasBeenRead ? new LaterPassListener(listener) : listener;
        long index = 0;
        for (int file = 0; file < paths.Count; file++)
        {
            long first = index;
            _hasFailed = false;
            using LogReader? reader = Open(file, passListener);
            while (reader is not null)
            {
                (LogRecord record, bool isWanted) = next(index);
                if (!TryRead(file, reader, record, isWanted, passListener))
                {
                    break;
                }

                record.Index = index++;
                yield return record;
            }

            long count = index - first;
            if (!_hasBeenRead && reader is { Context.HasReported: false } && count == 0 && !_hasFailed)
            {
                passListener.OnWarning(
                    paths[file],
                    _files[file]!.IsEmpty ? "It is empty." : "It has a header or comments, but no records."
                );
            }

            if (_hasBeenRead && _counts[file] != count)
            {
                throw new LogException(
                    LogFault.FileChanged,
                    $"{Wording.Printable(paths[file], 400)} was replaced or cut back while it was being read. "
                        + "Run the command again."
                );
            }

            _counts[file] = count;
        }

        _hasBeenRead = true;
    }

    private LogReader? Open(int file, LogListener passListener)
    {
        try
        {
            if (!_hasBeenRead)
            {
                _files[file] = new(paths[file], options, isGrowing: false, passListener.Cancellation);
            }

            return _files[file]?.Open(passListener);
        }
        catch (Exception exception) when (LogException.From(exception) is { } fault)
        {
            passListener.OnFault(paths[file], fault);
            return null;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryRead(int file, LogReader reader, LogRecord record, bool isWanted, LogListener passListener)
    {
        try
        {
            _files[file]!.Columns.Mode = isWanted ? ColumnMode.Reading : ColumnMode.Skipping;
            long before = reader.Text.Consumed;
            bool found = reader.TryRead(record);
            _lastRecordLength = reader.Text.Consumed - before;
            return found;
        }
        catch (Exception exception) when (LogException.From(exception) is { } fault)
        {
            _hasFailed = true;
            passListener.OnFault(paths[file], fault);
            return false;
        }
    }

    /// <summary>Keeps quiet about faults, because a later pass meets the same ones again.</summary>
    private sealed class LaterPassListener(LogListener first) : LogListener(first.Cancellation)
    {
        public override void OnWarning(string path, string warning) => first.OnWarning(path, warning);

        public override void OnProgress(string path, double share) => first.OnProgress(path, share);
    }
}
