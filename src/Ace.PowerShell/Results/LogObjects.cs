using Ace.PowerShell.Reading;
using Ace.Records;

namespace Ace.Log;

/// <summary>Any record from a log. Its name chooses a view that is safe to print.</summary>
public abstract class Record
{
    private protected Record() { }
}

/// <summary>A record of a text log. An object of a class takes a fraction of the time to make that a custom one does.</summary>
public class Text : Record
{
    // A value becomes an object only when it is asked for, since most scripts look at few properties.
    private FieldValue[] _values = [];
    private Dictionary<int, object?>? _changed;

    /// <summary>For the classes of named formats, which are made while the module runs.</summary>
    protected internal Text() { }

    /// <summary>A <see cref="DateTime"/> in UTC, or null. It comes boxed, since its offset is kept beside the box.</summary>
    public object? Time
    {
        get => ValueAt(0);
        set => SetValueAt(0, value);
    }

    /// <summary>Trace, Debug, Information, Warning, Error or Critical, or null.</summary>
    public string? Level
    {
        get => (string?)ValueAt(1);
        set => SetValueAt(1, value);
    }

    /// <summary>The logger, component or program.</summary>
    public string? Source
    {
        get => (string?)ValueAt(2);
        set => SetValueAt(2, value);
    }

    /// <summary>The text after the header, with its continuation lines.</summary>
    public string? Body
    {
        get => (string?)ValueAt(3);
        set => SetValueAt(3, value);
    }

    /// <summary>The record's whole text.</summary>
    public string? Message
    {
        get => (string?)ValueAt(4);
        set => SetValueAt(4, value);
    }

    /// <summary>The record's whole text.</summary>
    public override string ToString() => Message ?? "";

    /// <summary>An object of the same class, with a value for each of its properties.</summary>
    internal Text With(FieldValue[] values)
    {
        Text copy = NewOfSameClass();
        copy._values = values;
        return copy;
    }

    /// <summary>The value of the property at a position.</summary>
    protected internal object? ValueAt(int position)
    {
        if (_changed is not null && _changed.TryGetValue(position, out object? changed))
        {
            return changed;
        }

        FieldValue value = _values[position];
        bool isStringProperty = position > 0 && position < LogFields.All.Count;
        return isStringProperty && value.Form != ValueForm.Missing ? value.ToString() : RecordObjects.ToObject(value);
    }

    /// <summary>Changes the value of the property at a position.</summary>
    protected internal void SetValueAt(int position, object? value)
    {
        // A new table each time, so that a thread which reads this object never sees one that is being changed.
        _changed = new(_changed ?? []) { [position] = value };
    }

    /// <summary>An empty object of the same class.</summary>
    protected internal virtual Text NewOfSameClass() => new();
}
