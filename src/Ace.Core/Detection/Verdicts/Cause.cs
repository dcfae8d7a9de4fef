using Ace.Common;

namespace Ace.Detection;

/// <summary>A field that makes a record strange.</summary>
public sealed class Cause
{
    internal Cause(string field, object? value, string typical)
    {
        Field = field;
        Value = value;
        Typical = typical;
    }

    /// <summary>The field's name.</summary>
    public string Field { get; }

    /// <summary>Its value in this record, or null if it is missing.</summary>
    public object? Value { get; }

    /// <summary>What the learned records have there, such as <c>38 to 52</c>.</summary>
    public string Typical { get; }

    /// <inheritdoc/>
    public override string ToString() => Wording.Printable(Field);
}
