using System.Collections.Specialized;
using System.Management.Automation;
using System.Runtime.CompilerServices;
using Ace.Records;

namespace Ace.PowerShell.Reading;

/// <summary>
/// Makes the same objects as <see cref="RecordObjects.From(LogRecord)"/>, for many records of a file. The first of each
/// layout is made that way, which tells PowerShell of its property names, and the rest are modelled on it.
/// </summary>
internal sealed class BulkObjects
{
    private const int MaxLayouts = 1024;

    private readonly Dictionary<RecordLayout, Model> _models = [];
    private KindHints? _hints;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PSObject From(LogRecord record)
    {
        if (!ReferenceEquals(record.Hints, _hints) || _models.Count > MaxLayouts)
        {
            _hints = record.Hints;
            _models.Clear();
        }

        if (!_models.TryGetValue(record.Layout, out Model? model))
        {
            PSObject first = RecordObjects.From(record);
            _models[record.Layout] =
                first.BaseObject is Log.Text
                    ? new(TextClasses.PrototypeFor(record), TypeNames: null)
                    : new(Prototype: null, ObjectInternals.Found?.ShareTypeNames(first.TypeNames));
            return first;
        }

        return model switch
        {
            { Prototype: { } prototype } => RecordObjects.AsText(record, prototype),
            { TypeNames: { } typeNames } => WithNotes(record, typeNames, ObjectInternals.Found!),
            _ => RecordObjects.From(record),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static PSObject WithNotes(LogRecord record, object typeNames, ObjectInternals internals)
    {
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

    private sealed record Model(Log.Text? Prototype, object? TypeNames);
}
