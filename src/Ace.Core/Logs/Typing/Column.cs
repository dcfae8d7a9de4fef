using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Records;

namespace Ace.Logs;

/// <summary>
/// Turns one column's text into typed values. A value that is not of the column's type stays text, so nothing is lost.
/// </summary>
internal sealed class Column(string name, ColumnSet set)
{
    private const int MaxSharedLength = 48;
    private const int RecentSlots = 128;

    // Most text in a log repeats. Handing out the last string with this hash saves allocating it again.
    private string?[]? _recent;
    private WallClock? _wallClock;

    private bool _holdsSerialDates;

    public ColumnSurvey Survey { get; } = new();

    public ColumnType Type { get; private set; }

    public Notation Notation { get; private set; } = set.Notation;

    /// <summary>Digits in it are numbers, and a point is their decimal mark.</summary>
    public bool HasPlainNumbers { get; private set; }

    /// <summary>True if its values may prove how the file's other numbers are written.</summary>
    public bool HoldsQuantities => Survey.Type == ColumnType.Number && !FieldClues.IsNamedLikeVersion(name);

    /// <summary>A column of another set that reads as this one does.</summary>
    public Column CopyFor(ColumnSet other) =>
        new(name, other)
        {
            Type = Type,
            Notation = Notation,
            HasPlainNumbers = HasPlainNumbers,
            _holdsSerialDates = _holdsSerialDates,
        };

    /// <summary>Settles the type from the survey, unless a model's field settles it.</summary>
    public void Decide(Notation notation)
    {
        if (set.FixedFields?.GetValueOrDefault(name) is { } field)
        {
            Follow(field);
            return;
        }

        _holdsSerialDates = Survey.HoldsSerialDates(name);
        bool holdsVersions = FieldClues.IsNamedLikeVersion(name) && Survey.HasMarks;
        SetType(holdsVersions ? ColumnType.Text : Survey.Type, notation);
    }

    /// <summary>
    /// Reads each value by itself, as the field would, so that no record can change how another is read.
    /// </summary>
    public void Follow(Field field)
    {
        ColumnType type = field switch
        {
            { IsNumeric: true } or { IsNumericCode: true } => ColumnType.Number,
            { Kind: FieldKind.Hour or FieldKind.Weekday } => ColumnType.Time,
            _ => ColumnType.Verbatim,
        };
        SetType(type, set.GivenNotation ?? field.Notation);
    }

    /// <summary>
    /// The short way for the commonest cell. Where this gives false, <see cref="Read(ReadOnlySpan{char})"/> decides.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryReadPlainNumber(ReadOnlySpan<char> text, out double number)
    {
        number = 0;
        return HasPlainNumbers && text is not ['0', >= '0', ..] && NumberParser.TryParsePlain(text, out number);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FieldValue Read(ReadOnlySpan<char> text)
    {
        if (set.Mode != ColumnMode.Reading)
        {
            Observe(text);
            return default;
        }

        text = text.Trim();
        if (text.IsEmpty)
        {
            return default;
        }

        if (TryReadPlainNumber(text, out double number))
        {
            return number;
        }

        return Type == ColumnType.Text ? Share(text) : ReadTyped(text);
    }

    /// <summary>A value that the format itself marks as a number.</summary>
    public FieldValue Read(double number)
    {
        if (set.Mode == ColumnMode.Surveying)
        {
            Survey.ObserveNumber(number);
        }

        return DateOrNumber(number);
    }

    /// <summary>The text as a value, in the same string as last time if it has been seen lately.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FieldValue Share(ReadOnlySpan<char> text)
    {
        if (text.Length is 0 or > MaxSharedLength)
        {
            return text.IsEmpty ? default(FieldValue) : text.ToString();
        }

        _recent ??= new string[RecentSlots];
        int hash = (text.Length * 37) + (text[0] * 11) + (text[text.Length / 2] * 5) + text[^1];
        int slot = hash & (RecentSlots - 1);

        string? recent = _recent[slot];
        if (!text.SequenceEqual(recent))
        {
            recent = text.ToString();
            _recent[slot] = recent;
        }

        return recent;
    }

    private void SetType(ColumnType type, Notation notation)
    {
        Type = type;
        Notation = notation;
        bool hasPoint =
            notation.Mark == DecimalMark.Point || (notation.Mark == DecimalMark.Unknown && !set.MayGroupWithPoints);
        HasPlainNumbers = type == ColumnType.Number && hasPoint && !_holdsSerialDates;
    }

    private FieldValue DateOrNumber(double number) =>
        _holdsSerialDates && TimeParser.TryFromSerial(number, out DateTimeOffset time)
            ? FieldValue.InUtc(InGivenZone(time, []))
            : number;

    private DateTimeOffset InGivenZone(DateTimeOffset time, ReadOnlySpan<char> text)
    {
        if (set.TimeZone is null || TimeParser.NamesZone(text))
        {
            return time;
        }

        // A table's rows may be in any order, so the hour that comes twice is always taken for its first turn.
        _wallClock ??= new(set.TimeZone);
        return _wallClock.At(time.Ticks, previous: null);
    }

    /// <summary>A number or Boolean only where it would be spelled the same again.</summary>
    private FieldValue ReadVerbatim(ReadOnlySpan<char> text)
    {
        if (NumberParser.TryParsePlain(text, out double number) && text.SequenceEqual(((FieldValue)number).ToString()))
        {
            return number;
        }

        return bool.TryParse(text, out bool flag) ? flag : Share(text);
    }

    private void Observe(ReadOnlySpan<char> text)
    {
        if (set.Mode == ColumnMode.Surveying || (set.Mode == ColumnMode.SettlingDoubts && Survey.IsInDoubt))
        {
            Survey.Observe(text.Trim(), Notation);
        }
    }

    private FieldValue ReadTyped(ReadOnlySpan<char> text)
    {
        if (Type == ColumnType.Verbatim)
        {
            return ReadVerbatim(text);
        }

        ParseOutcome outcome = ParseOutcome.Invalid;
        if (Type is ColumnType.Number or ColumnType.Unknown)
        {
            outcome = NumberParser.ParseBare(text, Notation.Mark, out double number);
            if (outcome == ParseOutcome.Valid)
            {
                WarnIfPointMayGroup(text);
                return DateOrNumber(number);
            }
        }

        if (Type is ColumnType.Time or ColumnType.Unknown && outcome == ParseOutcome.Invalid)
        {
            outcome = ColumnSurvey.ReadTime(text, Notation, out DateTimeOffset time);
            if (outcome == ParseOutcome.Valid)
            {
                return FieldValue.InUtc(InGivenZone(time, text));
            }
        }

        if (Type is ColumnType.Boolean or ColumnType.Unknown && bool.TryParse(text, out bool flag))
        {
            return flag;
        }

        if (outcome == ParseOutcome.Ambiguous)
        {
            set.WarnOnce(
                name,
                $"'{Wording.Printable(text)}' in column '{Wording.Printable(name)}' can be read in two ways, "
                    + "so it stays text. Say which with -Culture, such as en-US or de-DE."
            );
        }

        bool isMissing = Type == ColumnType.Number ? Placeholders.MeansNoNumber(text) : Placeholders.MeansMissing(text);
        return isMissing ? default : Share(text);
    }

    private void WarnIfPointMayGroup(ReadOnlySpan<char> text)
    {
        if (
            Notation.Mark == DecimalMark.Unknown
            && set.MayGroupWithPoints
            && text.Contains('.')
            && NumberParser.MarkProvedBy(text) == DecimalMark.Unknown
        )
        {
            set.WarnOnce(
                name,
                $"'{Wording.Printable(text)}' in column '{Wording.Printable(name)}' was read with a decimal point. "
                    + "If the point groups thousands, give -Culture, such as de-DE."
            );
        }
    }
}
