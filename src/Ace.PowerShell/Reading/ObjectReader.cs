using System.Collections;
using System.Globalization;
using System.Management.Automation;
using System.Runtime.CompilerServices;
using Ace.Records;
using Ace.Simd;

namespace Ace.PowerShell.Reading;

/// <summary>The one way from whatever is on the pipeline to a record. It never changes the object.</summary>
/// <param name="selection">The fields to read.</param>
/// <param name="notation">How the records spell numbers and dates, if the user has said.</param>
/// <param name="context">Fields to read whatever the selection says, such as a group's key.</param>
internal sealed partial class ObjectReader(FieldSelection selection, Notation? notation, params string[] context)
{
    private const int MaxDepth = 4;

    // Reading by name cannot notice a new field, so now and then a record is read whole.
    private const int ReadWholeEvery = 128;

    private readonly RecordBuilder _builder = new();
    private readonly Getters _getters = new();
    private readonly NextObjectHint _nextObject = new();
    private readonly LogRecord _record = new(new RecordLayout()) { Notation = notation };
    private readonly ReadPlan _context = new([.. context, RecordLayout.SignatureName]);
    private ReadPlan? _plan = selection.ExactNames is { } names ? new([.. names, .. context]) : null;
    private Schema? _schema;
    private long _reads;
    private bool _readsCounters;

    /// <summary>Whole numbers that a double would round stay text, for callers to whom they are names.</summary>
    public bool KeepsDigits { get; init; }

    /// <summary>True for a list of numbers, which is one record and not many.</summary>
    public static bool IsVector(IList items, bool fromText = false)
    {
        bool hasNumber = false;
        foreach (object? item in items)
        {
            if (Scalars.Read(item) is not { } value)
            {
                return false;
            }

            bool isNumber =
                value.Form is ValueForm.Number or ValueForm.Digits
                || (fromText && NumberParser.Parse(value.Text, DecimalMark.Unknown, out _) != ParseOutcome.Invalid);
            if (!isNumber && !value.IsMissing)
            {
                return false;
            }

            hasNumber |= isNumber || Scalars.Unwrap(item) is double or float;
        }

        return hasNumber;
    }

    /// <summary>The record is valid until the next call.</summary>
    /// <param name="input">The object.</param>
    /// <param name="schema">If the fields are settled, only they are read, which is several times faster.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LogRecord Read(PSObject? input, Schema? schema = null)
    {
        if (schema is not null && schema != _schema)
        {
            _schema = schema;
            _plan = PlanFor(schema);
        }

        object? value = input?.BaseObject;
        bool mayRepeat = value is PSCustomObject && !_readsCounters && _reads % ReadWholeEvery != 0;
        if (mayRepeat && _plan is { FlatLayout: { } layout } && TryReadFlat(input!, _plan.Notes, layout))
        {
            _reads++;
        }
        else
        {
            ReadAny(input, value);
        }

        _record.Hints = schema is null && value is PSCustomObject or Log.Text ? RecordObjects.HintsOf(input!) : null;
        return _record;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadAny(PSObject? input, object? value)
    {
        _builder.Clear();
        if (value is not (PSCustomObject or Log.Text) && ReadScalar(input) is { } scalar)
        {
            _builder.Add(RecordLayout.BareName, scalar);
        }
        else if (value is IList or IDictionary or IReadOnlySet<string>)
        {
            AddValue("", value, depth: 0);
        }
        else if (_plan is null || _readsCounters || _reads++ % ReadWholeEvery == 0 || !TryAddByName(input!, _plan))
        {
            _plan?.Learn(NotePlaces.NotesOf(input), IsKept);
            AddWhole(input!);
        }

        _builder.WriteTo(_record);
    }

    private void AddWhole(PSObject input)
    {
        bool asksForParts = IsAskedFor(CounterSamples.SamplesName) || IsAskedFor(CounterSamples.ReadingsName);
        if (!asksForParts && CounterSamples.FieldsOf(input) is { } counters)
        {
            _readsCounters = true;
            foreach ((string name, FieldValue value) in counters)
            {
                Add(name, value);
            }

            return;
        }

        _readsCounters |= input.Properties[CounterSamples.ValueName] is not null;
        AddProperties("", input, depth: 0);

        bool IsAskedFor(string name) => selection.StartsWith(name) || _plan?.Reads(name) == true;
    }

    private void AddProperties(string path, PSObject value, int depth)
    {
        HashSet<string>? chosen = selection.HasIncludes ? null : DefaultProperties.For(value);
        foreach (PSPropertyInfo property in value.Properties)
        {
            string name = _builder.MemberName(path, property.Name);
            bool isWanted =
                (selection.HasIncludes && (selection.Names(name) || selection.ReachesInto(name)))
                || _plan?.Reads(name) == true
                || _context.Reads(name);
            if (!isWanted && IsLeftOutByDefault(property, value, chosen))
            {
                continue;
            }

            if (property.Name == CounterSamples.ValueName && CounterSamples.HasFailed(value))
            {
                Add(name, default);
            }
            else if (property is PSNoteProperty || isWanted)
            {
                AddValue(name, Getters.Call(property), depth + 1);
            }
            else if (property.IsGettable && selection.Includes(name))
            {
                // A deserialised object's properties are stored values, whatever they were at home.
                bool isStored = value.BaseObject is PSCustomObject or Log.Text && property is PSProperty;
                AddValue(name, isStored ? property.Value : _getters.CallUnlessCostly(property, name), depth + 1);
            }
        }
    }

    private static bool IsLeftOutByDefault(PSPropertyInfo property, PSObject owner, HashSet<string>? chosen)
    {
        bool isUserNote = property is PSNoteProperty && owner.BaseObject is not PSCustomObject;
        return FieldClues.IsAddedByPowerShell(property.Name)
            || property is PSAliasProperty
            || (chosen?.Contains(property.Name) == false && !isUserNote);
    }

    /// <summary>Adds the value or its parts, and says whether it had parts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool AddValue(string name, object? value, int depth)
    {
        FieldValue? read = value is FieldValue given ? given : ReadScalar(value);
        if (read is { } scalar)
        {
            Add(name, scalar);
            return false;
        }

        AddParts(name, value!, depth);
        return true;
    }

    private void AddParts(string name, object value, int depth)
    {
        object bare = Scalars.Unwrap(value)!;
        bool isAskedInto =
            selection.ReachesInto(name) || _plan?.ReadsInside(name) == true || _context.ReadsInside(name);
        if (depth > MaxDepth && !isAskedInto)
        {
            Add(name, FieldValue.Unreadable($"nested more than {MaxDepth} deep; name a value inside it in -Property"));
        }
        else if (bare is IDictionary dictionary)
        {
            // Not through PSObject, where a key called Count or Keys collides with the hashtable's own property.
            IDictionaryEnumerator entries = dictionary.GetEnumerator();
            while (entries.MoveNext())
            {
                string key = Convert.ToString(entries.Key, CultureInfo.InvariantCulture) ?? "";
                AddValue(_builder.MemberName(name, key), entries.Value, depth + 1);
            }
        }
        else if (bare is IList items && (depth == 0 || bare is not byte[]))
        {
            AddItems(name, items, depth, isAskedInto);
        }
        else if (bare is IReadOnlySet<string> members)
        {
            AddItems(name, members.Order(StringComparer.Ordinal).ToArray(), depth, isAskedInto);
        }
        else if (bare is IEnumerable sequence && ReachesItemsOf(name))
        {
            AddItems(name, sequence.Cast<object?>().Take(Schema.MaxFields).ToArray(), depth, isAskedInto);
        }
        else if (isAskedInto || bare is PSObject || bare.GetType().Assembly.IsDynamic)
        {
            AddProperties(name, PSObject.AsPSObject(value), depth);
        }
        else
        {
            Add(name, FieldValue.Unreadable("an object; name a value inside it in -Property, as in a.b"));
        }
    }

    private bool ReachesItemsOf(string name)
    {
        string first = _builder.ElementName(name, 0);
        return selection.ReachesInto(first) || selection.Names(first) || _plan?.Reads(first) == true;
    }

    private void AddItems(string name, IList items, int depth, bool isAskedInto)
    {
        if (isAskedInto)
        {
            string countName = _builder.MemberName(name, nameof(items.Count));
            if (selection.Names(countName) || _plan?.Reads(countName) == true)
            {
                Add(countName, items.Count);
            }
        }

        if (
            IsVector(items, fromText: depth == 0)
            || (isAskedInto && items.Cast<object?>().Any(item => Scalars.Read(item) is null))
        )
        {
            for (int i = 0; i < items.Count; i++)
            {
                AddValue(_builder.ElementName(name, i), items[i], depth + 1);
            }

            return;
        }

        Add(depth == 0 ? RecordLayout.BareName : name, ToSet(items));
    }

    private FieldValue ToSet(IList items)
    {
        FieldValue?[] values = [.. items.Cast<object?>().Select(ReadScalar)];
        if (Array.Exists(values, value => value is null))
        {
            return FieldValue.Unreadable("a list of objects; name a value inside it in -Property, as in a[0].b");
        }

        IEnumerable<FieldValue?> present = values.Where(value => value!.Value.Form != ValueForm.Missing);
        return FieldValue.Set([.. present.Select(value => value.ToString()!)]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private FieldValue? ReadScalar(object? value) =>
        KeepsDigits && Scalars.Unwrap(value) is long or ulong or System.Numerics.BigInteger
            ? (FieldValue)Convert.ToString(Scalars.Unwrap(value), CultureInfo.InvariantCulture)
            : Scalars.Read(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(string name, FieldValue value)
    {
        if (IsKept(name))
        {
            _builder.Add(name, value);
        }
    }

    private bool IsKept(string name) => selection.Includes(name) || _context.Reads(name);
}
