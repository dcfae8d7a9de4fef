using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Records;

namespace Ace.Logs;

/// <summary>An even sample of a pass's records, which says ahead which ones it will take.</summary>
internal sealed class RecordSample(int size, long seed)
{
    // Far into a long input few records are taken, and the search for the next must not outrun the input by much.
    private const int LookAhead = 4096;

    private readonly List<LogRecord> _records = [];
    private long _bytes;
    private long _next = -1;
    private bool _isNextTaken;

    /// <summary>Another that takes the same records, for another thread to ask.</summary>
    public RecordSample Blank() => new(size, seed);

    /// <summary>This index if its record is taken. Otherwise a later one, before which none is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long NextWanted(long index)
    {
        if (index > _next || (index == _next && !_isNextTaken))
        {
            for (_next = index; _next < index + LookAhead; _next++)
            {
                _isNextTaken = Reservoir.SlotFor(_next, size, seed) >= 0;
                if (_isNextTaken)
                {
                    break;
                }
            }
        }

        return _next;
    }

    /// <summary>Takes a copy of a record that is wanted. They must come in order.</summary>
    /// <exception cref="LogException">The sample has grown too large.</exception>
    public void Add(LogRecord record)
    {
        int slot = Reservoir.SlotFor(record.Index, size, seed);
        if (slot == _records.Count)
        {
            _records.Add(new(record.Layout));
        }
        else
        {
            _bytes -= _records[slot].EstimateSize();
        }

        _bytes += record.EstimateSize();
        if (_bytes > LogLimits.SampleBytes)
        {
            throw new LogException(
                LogFault.LimitExceeded,
                $"The records are too large: a sample of them passes the limit of {LogLimits.SampleBytes >> 20} MiB."
            );
        }

        record.CopyTo(_records[slot]);
    }

    public List<LogRecord> InInputOrder()
    {
        _records.Sort((left, right) => left.Index.CompareTo(right.Index));
        return _records;
    }
}
