using Ace.Common;

namespace Ace.Logs;

/// <summary>
/// Counts the work that a chunk causes. Templates can refer to one another and repeat their values, so a few bytes
/// could otherwise expand without end. The limits are far above real logs.
/// </summary>
internal sealed class EvtxLimits
{
    /// <summary>How far elements, templates and nested documents may lie inside one another.</summary>
    public const int Depth = 64;

    public const int DataFields = 2048;

    /// <summary>The characters that a record may expand to.</summary>
    public const int RecordSize = LogLimits.RecordLength;

    /// <summary>The characters that all the records of a chunk may expand to.</summary>
    public const int ChunkSize = 64 * EvtxChunk.Size;

    /// <summary>The characters that a node, a value or an array's item counts as, beside its text.</summary>
    public const int NodeSize = 8;

    /// <summary>After so many bad records, the rest of their chunk is given up.</summary>
    public const int BadRecordsInChunk = 16;

    private long _spentOnRecord;
    private long _spentOnChunk;

    public static void CheckDepth(int depth)
    {
        if (depth > Depth)
        {
            throw Exceeded($"is nested more than {Depth} deep");
        }
    }

    public static void CheckDataFields(int count)
    {
        if (count > DataFields)
        {
            throw Exceeded($"has more than {Wording.Count(DataFields)} fields");
        }
    }

    public void StartChunk() => _spentOnChunk = 0;

    public void StartRecord() => _spentOnRecord = 0;

    /// <summary>Counts one node that has so many characters.</summary>
    public void Spend(int characters = 0)
    {
        _spentOnRecord += NodeSize + characters;
        _spentOnChunk += NodeSize + characters;
        if (_spentOnRecord > RecordSize)
        {
            throw Exceeded($"expands to more than {Wording.Count(RecordSize)} characters");
        }

        if (_spentOnChunk > ChunkSize)
        {
            throw Exceeded($"expands its chunk to more than {Wording.Count(ChunkSize)} characters");
        }
    }

    private static LogException Exceeded(string how) => new(LogFault.LimitExceeded, $"a record {how}");
}
