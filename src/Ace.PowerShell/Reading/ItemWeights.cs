using System.Collections;
using System.Globalization;
using Ace.Common;
using Ace.Records;
using Ace.Similarity;

namespace Ace.PowerShell.Reading;

/// <summary>
/// The weights behind -Weight: the name of a property, a table from item to weight, or a list with one for each item.
/// </summary>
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
        _options = OddSketch.RequireWeighable(options);
        _notation = notation;
        object bare = Scalars.Unwrap(given)!;
        switch (bare)
        {
            case string name:
                Property = name;
                break;
            case IDictionary table:
                _table = ReadTable(table, options.CaseSensitive);
                break;
            case IList list:
                _list = [.. list.Cast<object?>().Select(RequireWeight)];
                break;
            default:
                _list = [RequireWeight(bare)];
                break;
        }
    }

    public string? Property { get; }

    /// <exception cref="RecordException">The item has no usable weight.</exception>
    public void Add(string item, LogRecord record)
    {
        int place = _offered++;
        if (WeightOf(item, record, place) is not { } weight)
        {
            string where = Property is null ? "" : $" in '{Wording.Printable(Property)}'";
            throw new RecordException(
                RecordFault.InvalidValue,
                $"'{Wording.Printable(item)}' has no weight{where} that is plainly a number, 0 or more.",
                Property
            );
        }

        _items.Add(new(item, weight));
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

    private Dictionary<string, double> ReadTable(IDictionary table, bool isCaseSensitive) =>
        table
            .Keys.Cast<object>()
            .ToDictionary(
                key => Convert.ToString(key, CultureInfo.InvariantCulture)!.Trim(),
                key => RequireWeight(table[key]),
                isCaseSensitive ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase
            );

    private double? WeightOf(string item, LogRecord record, int place)
    {
        if (item.Length == 0)
        {
            return 0;
        }

        if (Property is not null)
        {
            return Read(record.Find(Property), record.Notation);
        }

        if (_table is not null)
        {
            return _table.TryGetValue(item, out double listed) ? listed : null;
        }

        // A list that is too short is refused at the end, when the items have been counted.
        return _list!.ElementAtOrDefault(place);
    }

    private double RequireWeight(object? value) =>
        Read(Scalars.Read(value), null)
        ?? throw new ArgumentException(
            $"-Weight has '{Wording.Printable($"{value}")}', which is not a number, 0 or more."
        );

    private double? Read(FieldValue? value, Notation? own)
    {
        if (value is not { } known)
        {
            return null;
        }

        Field number = new("", FieldKind.Number, "");
        ParseOutcome outcome = number.Encode(known, own ?? _notation, out double weight);
        return outcome == ParseOutcome.Valid && weight >= 0 ? weight : null;
    }
}
