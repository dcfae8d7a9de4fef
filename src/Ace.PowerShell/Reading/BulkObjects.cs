using System.Collections.Specialized;
using System.Management.Automation;
using Ace.Records;

namespace Ace.PowerShell.Reading;

/// <summary>
/// Makes the same objects as <see cref="RecordObjects.From(LogRecord)"/>, for many records of a file. The first of each
/// layout is made that way, which tells PowerShell of its property names, and the rest are modelled on it.
/// </summary>
internal sealed class BulkObjects
{
    private const int MaxLayouts = 1024;

    private readonly Dictionary<RecordLayout, object> _typeNames = [];
    private KindHints? _hints;

    public PSObject From(LogRecord record)
    {
        if (RecordObjects.IsTextLog(record) || ObjectInternals.Found is not { } internals)
        {
            return RecordObjects.From(record);
        }

        if (!ReferenceEquals(record.Hints, _hints) || _typeNames.Count > MaxLayouts)
        {
            _hints = record.Hints;
            _typeNames.Clear();
        }

        if (!_typeNames.TryGetValue(record.Layout, out object? typeNames))
        {
            PSObject first = RecordObjects.From(record);
            _typeNames[record.Layout] = internals.ShareTypeNames(first.TypeNames);
            return first;
        }

        PSObject result = internals.NewObject(record.Width, typeNames);
        OrderedDictionary members = internals.MembersOf(result);
        IReadOnlyList<string> names = record.Layout.Names;
        ReadOnlySpan<FieldValue> values = record.Values;
        for (int i = 0; i < values.Length; i++)
        {
            members.Add(names[i], new PSNoteProperty(names[i], RecordObjects.ToObject(values[i])));
        }

        return result;
    }
}
