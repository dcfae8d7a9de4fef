using System.Runtime.CompilerServices;
using Ace.Records;

namespace Ace.Logs.Typing;

/// <summary>Turns one column's text into typed values. A value that is not of the column's type stays text, so nothing is lost.</summary>
internal sealed class Column(string name, ColumnSet set)
{
    private const int MaxSharedLength = 48;

    // Most text in a log repeats. Handing out the last string with this hash saves allocating it again.
    private string?[]? _recent;
    private bool _hasPlainNumbers;

    public ColumnSurvey Survey { get; } = new();

    public ColumnType Type { get; private set; }

    public Notation Notation { get; private set; } = set.Notation;

    public void Decide(Notation notation)
    {
        (Type, Notation) = (FieldClues.IsNamedLikeVersion(name) && Survey.HasMarks ? ColumnType.Text : Survey.Type, notation);
        _hasPlainNumbers = Type == ColumnType.Number && (notation.Mark == DecimalMark.Point || (notation.Mark == DecimalMark.Unknown && !set.MayGroupWithPoints));
    }

    /// <summary>The short way for the commonest cell. Where this gives false, <see cref="Read(ReadOnlySpan{char})"/> decides.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryReadPlainNumber(ReadOnlySpan<char> text, out double number)
    {
        number = 0;
        return _hasPlainNumbers && text is not ['0', >= '0', ..] && NumberParser.TryParsePlain(text, out number);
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
        return text.IsEmpty ? default : TryReadPlainNumber(text, out double number) ? number : Type == ColumnType.Text ? Share(text) : ReadTyped(text);
    }

    /// <summary>A value that the format itself marks as a number.</summary>
    public FieldValue Read(double number)
    {
        if (set.Mode == ColumnMode.Surveying)
        {
            Survey.ObserveNumber();
        }

        return number;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FieldValue Share(ReadOnlySpan<char> text)
    {
        if (text.Length is 0 or > MaxSharedLength)
        {
            return text.IsEmpty ? default(FieldValue) : text.ToString();
        }

        ref string? recent = ref (_recent ??= new string[128])[((text.Length * 37) + (text[0] * 11) + (text[text.Length / 2] * 5) + text[^1]) & 127];
        return text.SequenceEqual(recent) ? recent : recent = text.ToString();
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
        Reading reading = Reading.Invalid;
        if (Type is ColumnType.Number or ColumnType.Unknown && (reading = ColumnSurvey.ReadNumber(text, Notation.Mark, out double number)) == Reading.Valid)
        {
            if (Notation.Mark == DecimalMark.Unknown && set.MayGroupWithPoints && text.Contains('.') && NumberParser.MarkProvedBy(text) == DecimalMark.Unknown)
            {
                set.WarnOnce(name, $"'{Wording.Printable(text)}' in column '{Wording.Printable(name)}' was read with a decimal point. If the point groups thousands, give -Culture, such as de-DE.");
            }

            return number;
        }

        if (Type is ColumnType.Time or ColumnType.Unknown && reading == Reading.Invalid && (reading = ColumnSurvey.ReadTime(text, Notation, out DateTimeOffset time)) == Reading.Valid)
        {
            return time.ToUniversalTime();
        }

        if (Type is ColumnType.Boolean or ColumnType.Unknown && bool.TryParse(text, out bool flag))
        {
            return flag;
        }

        if (reading == Reading.Ambiguous)
        {
            set.WarnOnce(name, $"'{Wording.Printable(text)}' in column '{Wording.Printable(name)}' can be read in two ways, so it stays text. Say which with -Culture, such as en-US or de-DE.");
        }

        return (Type == ColumnType.Number ? Placeholders.MeansNoNumber(text) : Placeholders.MeansMissing(text)) ? default : Share(text);
    }
}
