using System.Runtime.CompilerServices;
using Ace.Records;

namespace Ace.Logs;

/// <summary>Goes through one log, passes over the records that are not wanted, and lays a trail on the way.</summary>
/// <param name="reader">Between two records.</param>
/// <param name="trail">Null if none is to be laid.</param>
/// <param name="index">Of the next record.</param>
internal sealed class Walk(EntryReader reader, Trail? trail, long index)
{
    /// <summary>Of the next record.</summary>
    public long Index { get; set; } = index;

    /// <summary>No step passes over this index.</summary>
    public long Stop { get; set; } = long.MaxValue;

    /// <summary>Where a record's values may depend on those before, none is only counted.</summary>
    public bool ReadsAllThatDepend { get; init; }

    /// <summary>Goes on by at least one record, and by no more than the wanted one. False at the end of the log.</summary>
    /// <param name="wanted">The next index whose record is wanted.</param>
    /// <param name="record">Holds that record if <see cref="Index"/> is past it afterwards.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryStep(long wanted, LogRecord record)
    {
        trail?.Mark(reader.Text!, Index);
        long stop = Math.Min(Math.Min(wanted, Stop), trail?.NextStop(Index) ?? wanted);
        if (stop > Index && reader.Skip(stop - Index) is > 0 and var skipped)
        {
            Index += skipped;
            return true;
        }

        bool isNeeded = ReadsAllThatDepend || trail?.NeedsValuesOf(Index) == true;
        if (!reader.TryRead(record, Index == wanted || (isNeeded && !reader.HasIndependentRecords)))
        {
            return false;
        }

        record.Index = Index++;
        return true;
    }
}
