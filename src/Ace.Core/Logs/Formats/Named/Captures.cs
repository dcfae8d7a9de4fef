using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Ace.Common;
using Ace.Records;

namespace Ace.Logs;

/// <summary>What a format's patterns have found in one record. Of several groups with one name, the first counts.</summary>
internal sealed class Captures
{
    private readonly FormatRules _rules;
    private readonly Dictionary<string, CaptureSlot> _slots = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<FormatPattern, (CaptureSlot Slot, int Number)[]> _groups = [];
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

        foreach (FormatPattern pattern in patterns)
        {
            _groups[pattern] = [.. pattern.Groups.Select(group => (SlotFor(group.Name), group.Number))];
        }

        _filled = [.. _groups.Values.SelectMany(groups => groups).Select(group => group.Slot).Distinct()];
        OwnFields = [.. _filled.Except(special)];
    }

    public CaptureSlot Time { get; }

    public CaptureSlot LevelText { get; }

    public CaptureSlot Source { get; }

    public CaptureSlot Body { get; }

    /// <summary>The groups that become fields of their own name, other than those that every text log has.</summary>
    public CaptureSlot[] OwnFields { get; }

    public Level Level => LevelText.Found is null ? Level.None : _rules.LevelOf(LevelText.Text.Trim());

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

    /// <summary>True if some pattern has a group for the slot.</summary>
    public bool MayFill(CaptureSlot slot) => _filled.Contains(slot);

    /// <summary>True if the pattern captures any part of the stamp.</summary>
    public bool AddsToStamp(FormatPattern pattern) =>
        _groups[pattern].Any(group => group.Slot == Time || group.Slot == _date || group.Slot == _bias);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Clear()
    {
        foreach (CaptureSlot slot in _filled)
        {
            slot.Found = null;
        }
    }

    /// <summary>False if all that the pattern could find has been found.</summary>
    public bool HasRoomFor(FormatPattern pattern) => Array.Exists(_groups[pattern], group => group.Slot.Found is null);

    public void Run(FormatPattern pattern, string text)
    {
        if (HasRoomFor(pattern))
        {
            Keep(pattern, pattern.Match(text));
        }
    }

    /// <summary>Fills the slots that are still empty from a match of the pattern.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Keep(FormatPattern pattern, Match match)
    {
        if (!match.Success)
        {
            return;
        }

        GroupCollection groups = match.Groups;
        foreach ((CaptureSlot slot, int number) in _groups[pattern])
        {
            if (slot.Found is null && groups[number] is { Length: > 0 } group)
            {
                slot.Found = group;
            }
        }
    }

    /// <summary>Null if no time was captured, or if it cannot be read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Stamp? StampOrNull(ReadContext? context = null)
    {
        if (Time.Found is not { } time)
        {
            return null;
        }

        ReadOnlySpan<char> text = time.Captures[0].ValueSpan.Trim();
        if (_date.Found is { } date)
        {
            text = WithDate(date, text);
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

    /// <summary>The captures of the groups <c>Key</c> and <c>Value</c>, which repeat.</summary>
    public IEnumerable<(string Name, FieldValue Value)> Pairs(ColumnSet columns) =>
        _keys.Found is { } keys && _values.Found is { } values ? Pairs(keys, values, columns) : [];

    /// <summary>After a number, a T lets the time go without colons.</summary>
    private static string WithDate(Group date, ReadOnlySpan<char> time)
    {
        string day = string.Join('-', date.Captures.Select(part => part.Value));
        return $"{day}{(char.IsAsciiDigit(day[^1]) ? 'T' : ' ')}{time}";
    }

    private IEnumerable<(string Name, FieldValue Value)> Pairs(Group keys, Group values, ColumnSet columns)
    {
        foreach ((Capture key, Capture value) in keys.Captures.Zip(values.Captures).Take(LogLimits.Columns / 2))
        {
            string name = key.Value;
            yield return (name, CaptureSlot.Typed(value.ValueSpan, _rules.TypeOf(name), columns[name]));
        }
    }
}
