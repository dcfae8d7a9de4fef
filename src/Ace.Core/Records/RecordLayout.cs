using System.Globalization;

namespace Ace.Records;

/// <summary>
/// The field names of a record. Records that share a layout object are matched to a model once, not each time.
/// </summary>
public sealed class RecordLayout
{
    /// <summary>The name of the one field of a bare number or line.</summary>
    internal const string BareName = "Value";

    /// <summary>The name of the one field of a record that stands in for another: see <c>Signature</c>.</summary>
    internal const string SignatureName = "AceSignature";

    private readonly Dictionary<string, int> _positions;

    /// <summary>Creates a layout. Letter case does not tell names apart.</summary>
    /// <exception cref="ArgumentException">A name is repeated.</exception>
    public RecordLayout(params string[] names)
    {
        ArgumentNullException.ThrowIfNull(names);
        Names = [.. names];
        _positions = new(names.Length, StringComparer.OrdinalIgnoreCase);
        foreach (string name in names)
        {
            if (!_positions.TryAdd(name, _positions.Count))
            {
                throw new ArgumentException($"The field '{name}' is named twice.", nameof(names));
            }
        }

        IsSignature = _positions.ContainsKey(SignatureName);
        HasBodyAndMessage = _positions.ContainsKey(LogFields.Body) && _positions.ContainsKey(LogFields.Message);
    }

    /// <summary>The field names, in the order of a record's values.</summary>
    public IReadOnlyList<string> Names { get; }

    internal int Width => _positions.Count;

    internal bool IsSignature { get; }

    internal bool HasBodyAndMessage { get; }

    /// <summary>What a schema last worked out about this layout, kept here to save a look-up for each record.</summary>
    internal object? Binding { get; set; }

    internal static RecordLayout OfVector(int length) =>
        new([.. Enumerable.Range(0, length).Select(index => ElementName("", index))]);

    internal static string ElementName(string array, int index) =>
        string.Create(CultureInfo.InvariantCulture, $"{array}[{index}]");

    /// <summary>The array that a name such as <c>Embedding[3]</c> is an element of, or null.</summary>
    internal static string? ArrayOf(string name)
    {
        int open = name.EndsWith(']') ? name.LastIndexOf('[') : -1;
        if (open < 0)
        {
            return null;
        }

        ReadOnlySpan<char> index = name.AsSpan()[(open + 1)..^1];
        return index.IsEmpty || index.ContainsAnyExceptInRange('0', '9') ? null : name[..open];
    }

    /// <summary>-1 for a name that is not here.</summary>
    internal int PositionOf(string name) => _positions.GetValueOrDefault(name, -1);

    internal Dictionary<string, int> ArrayLengths()
    {
        Dictionary<string, int> lengths = new(StringComparer.OrdinalIgnoreCase);
        foreach (string name in Names)
        {
            if (ArrayOf(name) is { } array)
            {
                lengths[array] = lengths.GetValueOrDefault(array) + 1;
            }
        }

        return lengths;
    }
}
