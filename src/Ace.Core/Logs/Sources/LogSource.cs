using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Records;

namespace Ace.Logs;

/// <summary>Several files as one input. A file that cannot be read is reported once, and costs only its own remaining records.</summary>
internal sealed class LogSource(IReadOnlyList<string> paths, LogOptions options, LogListener listener) : IRecordSource
{
    private const int BatchRecords = 3840;
    private const int BatchBytes = 8 << 20;

    private readonly LogFile?[] _files = new LogFile[paths.Count];
    private readonly long[] _counts = new long[paths.Count];
    private bool _hasBeenRead;
    private bool _hasFailed;
    private long _characters;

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
        foreach (LogRecord record in Pass(index => (current, (slot = Reservoir.SlotFor(index, size, seed)) >= 0)))
        {
            if (slot == sample.Count)
            {
                sample.Add(new(new()));
            }

            if (slot >= 0)
            {
                bytes += record.EstimateSize() - sample[slot].EstimateSize();
                sample[slot] =
                    bytes <= LogLimits.SampleBytes
                        ? record.Copy()
                        : throw new LogException(
                            LogFault.LimitExceeded,
                            $"The records are too large: a sample of them passes the limit of {LogLimits.SampleBytes >> 20} MiB."
                        );
            }
        }

        return [.. sample.OrderBy(record => record.Index)];
    }

    public IEnumerable<ArraySegment<LogRecord>> Read()
    {
        LogRecord[] batch = new LogRecord[BatchRecords],
            spare = new LogRecord[BatchRecords];
        int count = 0;
        long bytes = 0;
        foreach (LogRecord record in Pass(_ => (batch[count] ??= new(new()), IsWanted: true)))
        {
            bytes += (24L * record.Width) + (2 * _characters);
            if (++count == batch.Length || bytes >= BatchBytes)
            {
                // Records past a short batch would otherwise keep their large values alive.
                batch.AsSpan(count).Clear();
                yield return new(batch, 0, count);
                (batch, spare, count, bytes) = (spare, batch, 0, 0);
            }
        }

        yield return new(batch, 0, count);
    }

    /// <param name="next">Gives the record to fill with the one at this index, and whether its values are needed.</param>
    private IEnumerable<LogRecord> Pass(Func<long, (LogRecord Record, bool IsWanted)> next)
    {
        LogListener heard = _hasBeenRead ? new Repeat(listener) : listener;
        long index = 0;
        for (int i = 0; i < paths.Count; i++)
        {
            long first = index;
            _hasFailed = false;
            using LogReader? reader = Open(i, heard);
            while (
                reader is not null
                && next(index) is var (record, isWanted)
                && TryRead(i, reader, record, isWanted, heard)
            )
            {
                record.Index = index++;
                yield return record;
            }

            if (!_hasBeenRead && reader is { Context.HasReported: false } && index == first && !_hasFailed)
            {
                heard.OnWarning(
                    paths[i],
                    _files[i]!.IsEmpty ? "It is empty." : "It has a header or comments, but no records."
                );
            }

            _counts[i] =
                !_hasBeenRead || _counts[i] == index - first
                    ? index - first
                    : throw new LogException(
                        LogFault.FileChanged,
                        $"{Wording.Printable(paths[i], 400)} was replaced or cut back while it was being read. Run the command again."
                    );
        }

        _hasBeenRead = true;
    }

    private LogReader? Open(int i, LogListener heard)
    {
        try
        {
            return (
                _hasBeenRead ? _files[i] : _files[i] = new(paths[i], options, isGrowing: false, heard.Cancellation)
            )?.Open(heard);
        }
        catch (Exception exception) when (LogException.From(exception) is { } fault)
        {
            heard.OnFault(paths[i], fault);
            return null;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryRead(int i, LogReader reader, LogRecord record, bool isWanted, LogListener heard)
    {
        try
        {
            _files[i]!.Columns.Mode = isWanted ? ColumnMode.Reading : ColumnMode.Skipping;
            long before = reader.Text.Consumed;
            bool found = reader.TryRead(record);
            _characters = reader.Text.Consumed - before;
            return found;
        }
        catch (Exception exception) when (LogException.From(exception) is { } fault)
        {
            _hasFailed = true;
            heard.OnFault(paths[i], fault);
            return false;
        }
    }

    /// <summary>A later pass meets the same faults again.</summary>
    private sealed class Repeat(LogListener first) : LogListener(first.Cancellation)
    {
        public override void OnWarning(string path, string warning) => first.OnWarning(path, warning);

        public override void OnProgress(string path, double share) => first.OnProgress(path, share);
    }
}
