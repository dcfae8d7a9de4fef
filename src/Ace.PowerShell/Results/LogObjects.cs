namespace Ace.Log;

/// <summary>Any record from a log. Its name chooses a view that is safe to print.</summary>
public abstract class Record
{
    private protected Record() { }
}

/// <summary>A record of a text log. An object of a class takes a fraction of the time to make that a custom one does.</summary>
public class Text : Record
{
    private object?[] _values = [];

    /// <summary>For the classes of named formats, which are made while the module runs.</summary>
    protected internal Text() { }

    /// <summary>A <see cref="DateTime"/> in UTC, or null. It stays boxed, since its offset is kept beside the box.</summary>
    public object? Time
    {
        get => _values[0];
        set => _values[0] = value;
    }

    /// <summary>Trace, Debug, Information, Warning, Error or Critical, or null.</summary>
    public string? Level
    {
        get => (string?)_values[1];
        set => _values[1] = value;
    }

    /// <summary>The logger, component or program.</summary>
    public string? Source
    {
        get => (string?)_values[2];
        set => _values[2] = value;
    }

    /// <summary>The text after the header, with its continuation lines.</summary>
    public string? Body
    {
        get => (string?)_values[3];
        set => _values[3] = value;
    }

    /// <summary>The record's whole text.</summary>
    public string? Message
    {
        get => (string?)_values[4];
        set => _values[4] = value;
    }

    /// <summary>The record's whole text.</summary>
    public override string ToString() => Message ?? "";

    /// <summary>An object of the same class, with a value for each of its properties.</summary>
    internal Text With(object?[] values)
    {
        var copy = (Text)MemberwiseClone();
        copy._values = values;
        return copy;
    }

    /// <summary>The value of the property at a position.</summary>
    protected internal object? ValueAt(int position) => _values[position];

    /// <summary>Changes the value of the property at a position.</summary>
    protected internal void SetValueAt(int position, object? value) => _values[position] = value;
}
