using Ace.Common;

namespace Ace.Logs;

/// <summary>Gathers what is wrong with one chunk, so that it is reported once.</summary>
internal sealed class EvtxDamage(EvtxChunk chunk, ReadContext context)
{
    private const int MaxListedChunks = 10;

    private readonly List<string> _lostRanges = [];
    private string? _reason;
    private long _damagedChunks;
    private bool _isRestUnknown;

    public int BadRecordCount { get; private set; }

    /// <summary>Notes a fault of the chunk. The first one stands for all.</summary>
    public void Note(string reason) => _reason ??= reason;

    public void LoseRecord(ulong id)
    {
        BadRecordCount++;
        _lostRanges.Add($"{id}");
    }

    /// <summary>Loses all but the chunk's first records, and gives their count, or 0 if it is not known.</summary>
    public int LoseRest(int passedCount)
    {
        int count = chunk.RecordCount - passedCount;
        if (count <= 0)
        {
            _isRestUnknown = true;
            return 0;
        }

        ulong first = chunk.FirstId + (ulong)passedCount;
        _lostRanges.Add(count == 1 ? $"{first}" : $"{first} to {first + (ulong)count - 1}");
        return count;
    }

    /// <summary>Reports what has been noted, if anything has, and starts again.</summary>
    public void Report()
    {
        if (_reason is null)
        {
            return;
        }

        if (_isRestUnknown)
        {
            _lostRanges.Add("all from the damage to the chunk's end");
        }

        string place = Wording.Count(chunk.Place);
        string message = $"Chunk {place} is damaged: {_reason}. Records lost: {Wording.List(_lostRanges, "and")}.";
        _reason = null;
        _isRestUnknown = false;
        _lostRanges.Clear();
        BadRecordCount = 0;
        _damagedChunks++;
        if (_damagedChunks <= MaxListedChunks)
        {
            context.Report(new(LogFault.DamagedChunk, message));
        }
    }

    /// <summary>For the end of the file: counts the chunks that were too many to report one by one.</summary>
    public void ReportUnlisted()
    {
        long count = _damagedChunks - MaxListedChunks;
        _damagedChunks = 0;
        if (count > 0)
        {
            context.Report(
                new(LogFault.DamagedChunk, $"More chunks are damaged, and lost records: {Wording.Count(count)}.")
            );
        }
    }
}
