using System.Globalization;
using System.Text.RegularExpressions;
using Ace.Common;
using Ace.Records;

namespace Ace.Logs;

/// <summary>What a format's patterns have found in one record. Of several groups with one name, the first counts.</summary>
internal sealed class Captures
{
    private const string Date = nameof(Date);
    private const string Bias = nameof(Bias);
    private const string Key = nameof(Key);
    private const string Value = nameof(Value);

    private readonly FormatRules _rules;
    private readonly Dictionary<string, int> _slots = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<FormatPattern, (int Slot, int Number)[]> _groups = [];
    private readonly Group?[] _found;

    /// <param name="rules">The format.</param>
    /// <param name="patterns">All that will be run.</param>
    public Captures(FormatRules rules, IEnumerable<FormatPattern> patterns)
    {
        _rules = rules;
        foreach (FormatPattern pattern in patterns)
        {
            _groups[pattern] = [.. pattern.Groups.Select(group => (SlotFor(group.Name), group.Number))];
        }

        _found = new Group?[_slots.Count];
        string[] special = [Date, Bias, Key, Value, .. LogFields.All];
        OwnFields = [.. _slots.Keys.Except(special, StringComparer.OrdinalIgnoreCase)];

        int SlotFor(string name) => _slots.TryAdd(name, _slots.Count) ? _slots.Count - 1 : _slots[name];
    }

    /// <summary>The groups that become fields of their own name, other than those that every text log has.</summary>
    public string[] OwnFields { get; }

    public Level Level => this[LogFields.Level] is { } level ? _rules.LevelOf(level.ValueSpan.Trim()) : Level.None;

    public Group? this[string name] => _slots.TryGetValue(name, out int slot) ? _found[slot] : null;

    public bool MayHave(string name) => _slots.ContainsKey(name);

    public void Clear() => Array.Clear(_found);

    public Match Run(FormatPattern pattern, string text)
    {
        Match match = pattern.Match(text);
        foreach ((int slot, int number) in match.Success ? _groups[pattern] : [])
        {
            _found[slot] ??= match.Groups[number] is { Length: > 0 } group ? group : null;
        }

        return match;
    }

    /// <summary>Null if no time was captured, or if it cannot be read.</summary>
    public Stamp? StampOrNull(Action<string>? warn = null)
    {
        if (this[LogFields.Time] is not { } time)
        {
            return null;
        }

        ReadOnlySpan<char> text = time.Captures[0].ValueSpan.Trim();
        if (this[Date] is { } date)
        {
            text = $"{string.Join('-', date.Captures.Select(part => part.Value))} {text}";
        }
        if (!StampScanner.TryScan(text, out Stamp stamp))
        {
            warn?.Invoke($"'{Wording.Printable(text)}' is not a time, so its record has none.");
            return null;
        }

        // Windows counts the minutes to add to get UTC, which is the opposite of an offset.
        if (int.TryParse(this[Bias]?.Value, CultureInfo.InvariantCulture, out int bias) && bias is >= -840 and <= 840)
        {
            stamp.OffsetMinutes = -bias;
        }

        return stamp;
    }

    /// <summary>The captures of the groups <c>Key</c> and <c>Value</c>, which repeat.</summary>
    public IEnumerable<(string Name, string Text)> Pairs() =>
        this[Key] is { } keys && this[Value] is { } values
            ? keys.Captures.Zip(values.Captures, (key, value) => (key.Value, value.Value)).Take(LogLimits.Columns / 2)
            : [];

    /// <summary>The text as the format types it. Text that is not of its type stays text.</summary>
    public FieldValue Typed(string name, ReadOnlySpan<char> text, ColumnSet columns)
    {
        if (text is "" or "-")
        {
            return default;
        }

        if (!_rules.File.Fields.TryGetValue(name, out FieldType type))
        {
            return columns[name].Read(text);
        }

        bool isText = type is FieldType.Text or FieldType.Category or FieldType.Url || NumberParser.IsCode(text);
        if (isText || !NumberParser.TryParsePlain(text, out double number))
        {
            return columns[name].Share(text);
        }

        return type switch
        {
            FieldType.Seconds => Duration(number),
            FieldType.Milliseconds => Duration(number / 1e3),
            FieldType.Microseconds => Duration(number / 1e6),
            _ => number,
        };
    }

    // Proxies write -1 for a step that was never reached.
    private static FieldValue Duration(double seconds) =>
        seconds is >= 0 and < 1e11
            ? TimeSpan.FromTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond))
            : default(FieldValue);
}
