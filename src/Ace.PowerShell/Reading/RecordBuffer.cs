using System.Management.Automation;
using Ace.Records;

namespace Ace.PowerShell.Reading;

/// <summary>
/// Holds records, each beside its object, until the input ends. An object is read when it arrives and not at the end:
/// a live object changes, and a script may reuse one hashtable for every record.
/// </summary>
internal sealed class RecordBuffer
{
    private readonly List<LogRecord> _records = [];
    private readonly List<PSObject?> _objects = [];

    public IReadOnlyList<LogRecord> Records => _records;

    public int Count => _records.Count;

    /// <summary>Keeps a copy, since a reader fills the same record again.</summary>
    public void Add(LogRecord record, PSObject? piped, long index)
    {
        LogRecord copy = record.Copy();
        copy.Index = index;
        _records.Add(copy);
        _objects.Add(piped);
    }

    /// <summary>The object that was piped in. A file's record gets one when it is first asked for.</summary>
    public PSObject? ObjectAt(int place) => _objects[place] ??= RecordObjects.Behind(_records[place], null);
}
