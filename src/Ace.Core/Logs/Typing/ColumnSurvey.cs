using Ace.Records;

namespace Ace.Logs;

internal enum ColumnType
{
    /// <summary>Nothing is known, so each value is what it looks like.</summary>
    Unknown,
    Text,
    Number,
    Time,
    Boolean,

    /// <summary>Text for a model, which a value's type must not respell.</summary>
    Verbatim,
}

/// <summary>What a column's values have shown about its type and notation.</summary>
internal sealed class ColumnSurvey
{
    private int _values;
    private int _numbers;
    private int _times;
    private int _booleans;
    private int _fillers;
    private int _serials;
    private int _rises;
    private int _falls;
    private int _addressLike;
    private double _last = double.NaN;
    private bool _hasFractions;
    private bool _hasCode;
    private bool _hasTwoWayNumber;
    private bool _hasTwoWayDate;

    public bool ProvesPoint { get; private set; }

    public bool ProvesComma { get; private set; }

    public bool ProvesDayFirst { get; private set; }

    public bool ProvesMonthFirst { get; private set; }

    public ColumnType Type
    {
        get
        {
            if (_values == 0)
            {
                return _fillers == 0 ? ColumnType.Unknown : ColumnType.Text;
            }

            int numbers = ProvesComma ? _numbers + _addressLike : _numbers;
            if (IsMost(numbers) && !_hasCode)
            {
                return ColumnType.Number;
            }

            if (IsMost(_times))
            {
                return ColumnType.Time;
            }

            return _booleans == _values ? ColumnType.Boolean : ColumnType.Text;
        }
    }

    /// <summary>Some number has a point or a comma in it.</summary>
    public bool HasMarks => ProvesPoint || ProvesComma || _hasTwoWayNumber;

    /// <summary>Some value has two readings, and no other has settled which.</summary>
    public bool IsInDoubt =>
        Type == ColumnType.Number
            ? _hasTwoWayNumber && !ProvesPoint && !ProvesComma
            : Type == ColumnType.Time && _hasTwoWayDate && !ProvesDayFirst && !ProvesMonthFirst;

    public static ParseOutcome ReadTime(ReadOnlySpan<char> text, Notation notation, out DateTimeOffset time)
    {
        ParseOutcome outcome = TimeParser.Parse(text, notation, out time);
        return time.Year == TimeParser.UnknownYear ? ParseOutcome.Invalid : outcome;
    }

    /// <summary>True if the numbers are a spreadsheet's serial dates, in a column of this name.</summary>
    public bool HoldsSerialDates(string name) =>
        Type == ColumnType.Number
        && _serials == _numbers
        && FieldClues.SuggestsSerialDates(
            name,
            areInOrder: _numbers >= FieldClues.MinValues && Math.Min(_rises, _falls) <= _numbers / 100,
            _hasFractions
        );

    public void ObserveNumber(double number)
    {
        NoteSize(number);
        _values++;
        _numbers++;
    }

    public void Observe(ReadOnlySpan<char> text, Notation notation)
    {
        if (Placeholders.MeansNoNumber(text))
        {
            _fillers += Placeholders.MeansMissing(text) ? 0 : 1;
            return;
        }

        _values++;
        _hasCode |= NumberParser.IsCode(text);
        if (NumberParser.ParseBare(text, DecimalMark.Unknown, out double number) != ParseOutcome.Invalid)
        {
            NoteSize(number);
            DecimalMark mark = NumberParser.MarkProvedBy(text);
            _numbers++;
            ProvesPoint |= mark == DecimalMark.Point;
            ProvesComma |= mark == DecimalMark.Comma;
            _hasTwoWayNumber |= mark == DecimalMark.Unknown && text.ContainsAny('.', ',');
            return;
        }

        ParseOutcome outcome = ReadTime(text, notation with { Order = DateOrder.Unknown }, out _);
        if (outcome != ParseOutcome.Invalid)
        {
            DateOrder order = TimeParser.OrderProvedBy(text);
            _times++;
            ProvesDayFirst |= order == DateOrder.DayFirst;
            ProvesMonthFirst |= order == DateOrder.MonthFirst;
            _hasTwoWayDate |= outcome == ParseOutcome.Ambiguous;
        }
        else
        {
            _booleans += bool.TryParse(text, out _) ? 1 : 0;

            // 1.200.100.200 is a number if the column's other values group their thousands with points.
            _addressLike += NumberParser.ParseBare(text, DecimalMark.Comma, out _) == ParseOutcome.Valid ? 1 : 0;
        }
    }

    private void NoteSize(double number)
    {
        _serials += TimeParser.TryFromSerial(number, out _) ? 1 : 0;
        _rises += number > _last ? 1 : 0;
        _falls += number < _last ? 1 : 0;
        _hasFractions |= !double.IsInteger(number);
        _last = number;
    }

    // One stray value must not turn a short column into text either.
    private bool IsMost(int count) => _values - count <= Math.Max(_values / 10, _values >= 3 ? 1 : 0);
}
