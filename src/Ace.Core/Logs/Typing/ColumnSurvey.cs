using Ace.Records;

namespace Ace.Logs.Typing;

internal enum ColumnType
{
    /// <summary>Nothing is known, so each value is what it looks like.</summary>
    Unknown,
    Text,
    Number,
    Time,
    Boolean,
}

/// <summary>What a column's values have shown about its type and notation.</summary>
internal sealed class ColumnSurvey
{
    private int _values, _numbers, _times, _booleans, _fillers;
    private bool _hasCode, _hasTwoWayNumber, _hasTwoWayDate;

    public bool ProvesPoint { get; private set; }

    public bool ProvesComma { get; private set; }

    public bool ProvesDayFirst { get; private set; }

    public bool ProvesMonthFirst { get; private set; }

    public ColumnType Type => _values == 0 ? (_fillers == 0 ? ColumnType.Unknown : ColumnType.Text)
        : IsMost(_numbers) && !_hasCode ? ColumnType.Number
        : IsMost(_times) ? ColumnType.Time
        : _booleans == _values ? ColumnType.Boolean
        : ColumnType.Text;

    /// <summary>Some number has a point or a comma in it.</summary>
    public bool HasMarks => ProvesPoint || ProvesComma || _hasTwoWayNumber;

    /// <summary>Some value has two readings, and no other has settled which.</summary>
    public bool IsInDoubt => Type == ColumnType.Number ? _hasTwoWayNumber && !ProvesPoint && !ProvesComma
        : Type == ColumnType.Time && _hasTwoWayDate && !ProvesDayFirst && !ProvesMonthFirst;

    /// <summary>Digits that a number would not keep: a leading zero, or more than a double holds.</summary>
    public static bool IsCode(ReadOnlySpan<char> text) =>
        (text is ['0', >= '0' and <= '9', ..] || text.Length > 15) && !text.TrimStart('-').ContainsAnyExceptInRange('0', '9');

    /// <summary>A number with a unit stays text, so that the unit is not lost.</summary>
    public static Reading ReadNumber(ReadOnlySpan<char> text, DecimalMark mark, out double number)
    {
        number = 0;
        Reading reading = char.IsAsciiDigit(text[^1]) && text[0] is not ('$' or '€' or '£' or '¥') && !IsCode(text) ? NumberParser.Parse(text, mark, out number) : Reading.Invalid;
        return double.IsFinite(number) ? reading : Reading.Invalid;
    }

    public static Reading ReadTime(ReadOnlySpan<char> text, Notation notation, out DateTimeOffset time) =>
        TimeParser.Parse(text, notation, out time) is var reading && time.Year != TimeParser.UnknownYear ? reading : Reading.Invalid;

    public void ObserveNumber() => (_values, _numbers) = (_values + 1, _numbers + 1);

    public void Observe(ReadOnlySpan<char> text, Notation notation)
    {
        if (Placeholders.MeansNoNumber(text))
        {
            _fillers += Placeholders.MeansMissing(text) ? 0 : 1;
            return;
        }

        _values++;
        _hasCode |= IsCode(text);
        if (ReadNumber(text, DecimalMark.Unknown, out _) != Reading.Invalid)
        {
            DecimalMark mark = NumberParser.MarkProvedBy(text);
            _numbers++;
            ProvesPoint |= mark == DecimalMark.Point;
            ProvesComma |= mark == DecimalMark.Comma;
            _hasTwoWayNumber |= mark == DecimalMark.Unknown && text.ContainsAny('.', ',');
        }
        else if (ReadTime(text, notation with { Order = DateOrder.Unknown }, out _) is not Reading.Invalid and var reading)
        {
            DateOrder order = TimeParser.OrderProvedBy(text);
            _times++;
            ProvesDayFirst |= order == DateOrder.DayFirst;
            ProvesMonthFirst |= order == DateOrder.MonthFirst;
            _hasTwoWayDate |= reading == Reading.Ambiguous;
        }
        else
        {
            _booleans += bool.TryParse(text, out _) ? 1 : 0;
        }
    }

    // One stray value must not turn a short column into text either.
    private bool IsMost(int count) => _values - count <= Math.Max(_values / 10, _values >= 3 ? 1 : 0);
}
