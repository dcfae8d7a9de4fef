using Ace.Common;

namespace Ace.Logs;

/// <summary>Gathers what is wrong with one chunk, so that it is reported once.</summary>
internal sealed class EvtxDamage(EvtxChunk chunk, ReadContext context)
{
    private const int ShownBytes = 16;

    private readonly List<string> _lostRanges = [];
    private (string Reason, int Offset, long Line)? _first;
    private bool _isRestUnknown;

    public int BadRecordCount { get; private set; }

    /// <summary>Notes a fault at an offset of the chunk. The first one stands for all.</summary>
    public void Note(string reason, int offset, long line) => _first ??= (reason, offset, line);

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
        if (_first is not var (reason, offset, line))
        {
            return;
        }

        if (_isRestUnknown)
        {
            _lostRanges.Add("all from the damage to the chunk's end");
        }

        string place = Wording.Count(chunk.Place);
        string message = $"Chunk {place} is damaged: {reason}. Records lost: {Wording.List(_lostRanges, "and")}.";
        string bytes = Convert.ToHexString(chunk.Bytes, offset, Math.Min(ShownBytes, EvtxChunk.Size - offset));
        _first = null;
        _isRestUnknown = false;
        _lostRanges.Clear();
        BadRecordCount = 0;
        context.Malformed(line, message, bytes);
    }
}
