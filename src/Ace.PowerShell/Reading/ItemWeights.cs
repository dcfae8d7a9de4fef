using System.Collections;
using System.Globalization;
using Ace.Common;
using Ace.Records;
using Ace.Similarity;

namespace Ace.PowerShell.Reading;

/// <summary>The weights behind -Weight: the name of a property, a table from item to weight, or a list with one for each item.</summary>
internal sealed class ItemWeights
{
    private readonly SketchOptions _options;
    private readonly Notation? _notation;
    private readonly Dictionary<string, double>? _table;
    private readonly double[]? _list;
    private readonly List<KeyValuePair<string, double>> _items = [];
    private int _offered;

    /// <exception cref="ArgumentException">It is none of those, or holds a bad weight.</exception>
    public ItemWeights(object given, SketchOptions options, Notation? notation)
    {
        (_options, _notation) = (OddSketch.RequireWeighable(options), notation);
        object bare = Scalars.Unwrap(given)!;
        Property = bare as string;
        _table = bare is IDictionary table
            ? table
                .Keys.Cast<object>()
                .ToDictionary(
                    key => Convert.ToString(key, CultureInfo.InvariantCulture)!.Trim(),
                    key => Given(table[key]),
                    options.CaseSensitive ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase
                )
            : null;
        _list = bare is string or IDictionary
            ? null
            : [.. (bare as IList ?? new[] { bare }).Cast<object?>().Select(Given)];
    }

    public string? Property { get; }

    /// <exception cref="RecordException">The item has no usable weight.</exception>
    public void Add(string item, LogRecord record)
    {
        int place = _offered++;
        double? weight =
            item.Length == 0 ? 0
            : Property is not null ? Read(record.Find(Property), record.Notation)
            : _table is not null ? (_table.TryGetValue(item, out double listed) ? listed : null)
            : _list!.ElementAtOrDefault(place);
        _items.Add(
            new(
                item,
                weight
                    ?? throw new RecordException(
                        RecordFault.InvalidValue,
                        $"'{Wording.Printable(item)}' has no weight{(Property is null ? "" : $" in '{Wording.Printable(Property)}'")} that is plainly a number, 0 or more.",
                        Property
                    )
            )
        );
    }

    /// <summary>With no items given, a table's keys are the items.</summary>
    /// <exception cref="ArgumentException">A list of weights is not as long as the items.</exception>
    public OddSketch TakeSketch(CancellationToken cancellation)
    {
        if (_list is not null && _list.Length != _offered)
        {
            throw new ArgumentException($"-Weight has {_list.Length} numbers, for {_offered} items.");
        }

        var sketch = OddSketch.OfWeighted(
            _offered == 0 && _table is not null ? _table : _items,
            _options,
            cancellation
        );
        _items.Clear();
        _offered = 0;
        return sketch;
    }

    private double Given(object? value) =>
        Read(Scalars.Read(value), null)
        ?? throw new ArgumentException(
            $"-Weight has '{Wording.Printable($"{value}")}', which is not a number, 0 or more."
        );

    private double? Read(FieldValue? value, Notation? own) =>
        value is { } known
        && new Field("", FieldKind.Number, "").Encode(known, own ?? _notation, out double weight) == ParseOutcome.Valid
        && weight >= 0
            ? weight
            : null;
}
