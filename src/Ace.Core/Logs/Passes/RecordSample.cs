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
    private int _slot;

    /// <summary>An index from this one on, before which no record is taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long NextWanted(long index)
    {
        if (index > _next)
        {
            _next = index - 1;
            _slot = -1;
            while (_slot < 0 && _next < index + LookAhead)
            {
                _next++;
                _slot = Reservoir.SlotFor(_next, size, seed);
            }
        }

        return _next;
    }

    /// <summary>Offers the record that <see cref="NextWanted"/> has named. It is copied.</summary>
    /// <exception cref="LogException">The sample has grown too large.</exception>
    public void Add(LogRecord record)
    {
        if (_slot < 0)
        {
            return;
        }

        if (_slot == _records.Count)
        {
            _records.Add(new(record.Layout));
        }
        else
        {
            _bytes -= _records[_slot].EstimateSize();
        }

        _bytes += record.EstimateSize();
        if (_bytes > LogLimits.SampleBytes)
        {
            throw new LogException(
                LogFault.LimitExceeded,
                $"The records are too large: a sample of them passes the limit of {LogLimits.SampleBytes >> 20} MiB."
            );
        }

        record.CopyTo(_records[_slot]);
    }

    public List<LogRecord> InInputOrder()
    {
        _records.Sort((left, right) => left.Index.CompareTo(right.Index));
        return _records;
    }
}
