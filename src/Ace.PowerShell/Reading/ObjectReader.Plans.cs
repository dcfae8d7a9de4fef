using System.Collections.Specialized;
using System.Management.Automation;
using System.Runtime.CompilerServices;
using Ace.Records;

namespace Ace.PowerShell.Reading;

// Reading only the properties that a plan names, once the fields are known.
internal sealed partial class ObjectReader
{
    /// <summary>The short way for a row of a table: each value has no parts, and is where the last object had it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryReadFlat(PSObject input, NotePlaces places, RecordLayout layout)
    {
        _nextObject.Follow(input, layout.Width);
        OrderedDictionary? notes = NotePlaces.NotesOf(input);
        Span<FieldValue> values = _record.Reset(layout);
        for (int i = 0; i < values.Length; i++)
        {
            if (places.Find(notes, i) is not { } note)
            {
                return false;
            }

            object? value = note.Value;
            if (value is string text)
            {
                values[i] = text;
            }
            else if (ReadScalar(value) is { } scalar)
            {
                values[i] = scalar;
            }
            else
            {
                return false;
            }
        }

        return true;
    }

    private ReadPlan PlanFor(Schema schema)
    {
        IEnumerable<Field> used = schema.Fields.Where(field => field is { IsUsed: true, Lag: 0 });
        string[] names = [.. used.Select(field => field.SourceName)];

        // A record with no body is judged by its message.
        string[] standIns = names.Contains(LogFields.Body) ? [LogFields.Message] : [];
        return new([.. names, .. standIns, .. context]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryAddByName(PSObject input, ReadPlan plan)
    {
        OrderedDictionary? notes = NotePlaces.NotesOf(input);
        for (int step = 0; step < plan.Steps.Length; step++)
        {
            (string name, int parent) = plan.Steps[step];
            plan.IsCovered[step] = parent >= 0 && plan.IsCovered[parent];
            if (plan.IsCovered[step] || (plan.Notes.Find(notes, step) ?? input.Properties[name]) is not { } property)
            {
                continue;
            }

            object? value = property is PSNoteProperty note ? note.Value : Getters.Call(property);
            if (value is string text)
            {
                _builder.Add(property.Name, text);
            }
            else
            {
                plan.IsCovered[step] = AddValue(property.Name, value, depth: 1);
            }
        }

        return _builder.Count > 0;
    }
}
