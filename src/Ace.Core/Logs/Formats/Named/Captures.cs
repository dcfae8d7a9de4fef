using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ace.Common;
using Ace.Records;

namespace Ace.Logs;

/// <summary>What a format's patterns have found in one record. Of several groups with one name, the first counts.</summary>
internal sealed class Captures
{
    private readonly FormatRules _rules;
    private readonly Dictionary<string, CaptureSlot> _slots = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<char> _stampText = [];
    private readonly CaptureSlot[] _filled;
    private readonly CaptureSlot _date;
    private readonly CaptureSlot _bias;
    private readonly CaptureSlot _keys;
    private readonly CaptureSlot _values;

    /// <param name="rules">The format.</param>
    /// <param name="patterns">All that will be run.</param>
    public Captures(FormatRules rules, IEnumerable<FormatPattern> patterns)
    {
        _rules = rules;
        Time = SlotFor(LogFields.Time);
        LevelText = SlotFor(LogFields.Level);
        Source = SlotFor(LogFields.Source);
        Body = SlotFor(LogFields.Body);
        _date = SlotFor("Date");
        _bias = SlotFor("Bias");
        _keys = SlotFor("Key");
        _values = SlotFor("Value");
        CaptureSlot[] special = [.. _slots.Values, SlotFor(LogFields.Message)];

        _filled = [.. patterns.SelectMany(pattern => pattern.Groups).Select(group => SlotFor(group.Name)).Distinct()];
        OwnFields = [.. _filled.Except(special)];
    }

    public CaptureSlot Time { get; }

    public CaptureSlot LevelText { get; }

    public CaptureSlot Source { get; }

    public CaptureSlot Body { get; }

    /// <summary>The groups that become fields of their own name, other than those that every text log has.</summary>
    public CaptureSlot[] OwnFields { get; }

    public Level Level => LevelText.IsFilled ? _rules.LevelOf(LevelText.Text.Trim()) : Level.None;

    /// <summary>The groups <c>Key</c> and <c>Value</c>, which repeat, have found something.</summary>
    public bool HasPairs => _keys.IsFilled && _values.IsFilled;

    /// <summary>The slot of the groups with this name. It stays empty if no pattern has one.</summary>
    public CaptureSlot SlotFor(string name)
    {
        if (!_slots.TryGetValue(name, out CaptureSlot? slot))
        {
            slot = new(name, _rules.TypeOf(name));
            _slots[name] = slot;
        }

        return slot;
    }

    /// <summary>Readies one of the patterns to fill these slots.</summary>
    public SlotPattern Bind(FormatPattern pattern) =>
        new(pattern, [.. pattern.Groups.Select(group => (SlotFor(group.Name), group.Place))]);

    /// <summary>True if some pattern has a group for the slot.</summary>
    public bool MayFill(CaptureSlot slot) => _filled.Contains(slot);

    public bool IsPartOfStamp(CaptureSlot slot) => slot == Time || slot == _date || slot == _bias;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Clear()
    {
        foreach (CaptureSlot slot in _filled)
        {
            slot.Clear();
        }
    }

    /// <summary>Null if no time was captured, or if it cannot be read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Stamp? StampOrNull(ReadContext? context = null)
    {
        CaptureList times = Time.All;
        if (!times.MoveNext())
        {
            return null;
        }

        ReadOnlySpan<char> text = times.Current.Trim();
        if (_date.IsFilled)
        {
            text = WithDate(text);
        }

        if (!StampScanner.TryScan(text, out Stamp stamp))
        {
            context?.Warn($"'{Wording.Printable(text)}' is not a time, so its record has none.");
            return null;
        }

        // Windows counts the minutes to add to get UTC, which is the opposite of an offset.
        if (int.TryParse(_bias.Text, CultureInfo.InvariantCulture, out int bias) && bias is >= -840 and <= 840)
        {
            stamp.OffsetMinutes = -bias;
        }

        return stamp;
    }

    /// <summary>The captures of the groups <c>Key</c> and <c>Value</c>.</summary>
    public IReadOnlyList<(string Name, FieldValue Value)> Pairs(ColumnSet columns)
    {
        if (!HasPairs)
        {
            return [];
        }

        List<(string Name, FieldValue Value)> pairs = [];
        CaptureList keys = _keys.All;
        CaptureList values = _values.All;
        while (pairs.Count < LogLimits.Columns / 2 && keys.MoveNext() && values.MoveNext())
        {
            string name = keys.Current.ToString();
            pairs.Add((name, CaptureSlot.Typed(values.Text, values.Place, _rules.TypeOf(name), columns[name])));
        }

        return pairs;
    }

    private ReadOnlySpan<char> WithDate(ReadOnlySpan<char> time)
    {
        _stampText.Clear();
        foreach (ReadOnlySpan<char> part in _date.All)
        {
            _stampText.AddRange(part);
            _stampText.Add('-');
        }

        // After a number, a T lets the time go without colons.
        _stampText[^1] = char.IsAsciiDigit(_stampText[^2]) ? 'T' : ' ';
        _stampText.AddRange(time);
        return CollectionsMarshal.AsSpan(_stampText);
    }
}
