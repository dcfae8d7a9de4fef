using System.Globalization;
using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Storage;

namespace Ace.Records;

// How a field reads its values, and how it tells of them.
public sealed partial class Field
{
    /// <summary>
    /// Turns a value into a number: itself for a numeric field, otherwise a 24-bit code, which a float holds exactly.
    /// A missing value is NaN.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ParseOutcome Encode(in FieldValue value, Notation? notation, out double encoded)
    {
        if (value.Form == ValueForm.Number && Kind == FieldKind.Number)
        {
            encoded = value.Number;
            return ParseOutcome.Valid;
        }

        return IsNumeric
            ? EncodeNumber(value, (notation ?? Notation).Mark, out encoded)
            : EncodeCode(value, notation ?? Notation, out encoded);
    }

    /// <summary>
    /// The hash of a value's category or template. A number is hashed as its text, so that 200 and "200" are one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal ulong HashOf(in FieldValue value, Notation? notation)
    {
        Span<char> digits = stackalloc char[32];
        scoped ReadOnlySpan<char> text;
        if (TryReadCode(value, (notation ?? Notation).Mark, out double number))
        {
            text = Spell(number, digits);
        }
        else
        {
            text = value.IsText ? value.Text.Trim() : value.ToString();
        }

        text =
            ReadsAsFormat1 && Reason == ReasonOfPlainLines && text.IndexOf('\n') is var end and > 0
                ? text[..end]
                : text;
        return Templates?.Hash(text) ?? TextHash.Of(ReadsAsFormat1 ? text : CanonicalText.OfWhole(text));
    }

    /// <summary>What a person would call the category or template that this value belongs to.</summary>
    internal string Label(in FieldValue value, Notation? notation)
    {
        if (
            Kind is FieldKind.Hour or FieldKind.Weekday
            && ReadClock(value, notation ?? Notation, out int part) == ParseOutcome.Valid
        )
        {
            return Kind == FieldKind.Hour ? $"{part:00}h" : ((DayOfWeek)part).ToString();
        }

        return Wording.Abridged(Templates?.Pattern(value.ToString()) ?? value.ToString().Trim());
    }

    internal string Format(double number, bool grouped = false, bool inFull = false) =>
        Kind == FieldKind.Duration ? Wording.Duration(number) : Wording.Number(number, grouped, inFull);

    internal RecordException Refuse(
        in FieldValue value,
        ParseOutcome outcome,
        string advice =
            "Correct it or leave the field out. A detector can also give the field another kind, with -FieldKind."
    )
    {
        string subject = $"'{Wording.Printable(value.ToString())}' in field '{Wording.Printable(Name)}'";
        string expected = Kind switch
        {
            FieldKind.Number => "number",
            FieldKind.Duration => "duration",
            _ => "full date and time",
        };
        if (outcome == ParseOutcome.Ambiguous)
        {
            return new(
                RecordFault.AmbiguousValue,
                $"{subject} can be read in two ways. Say which with -Culture, such as en-US or de-DE.",
                Name
            );
        }

        return new(RecordFault.InvalidValue, $"{subject} is not a {expected}. {advice}", Name);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ParseOutcome EncodeNumber(in FieldValue value, DecimalMark mark, out double number)
    {
        number = value.Number;
        if (value.Form == ValueForm.Number || (value.Form == ValueForm.Duration && Kind == FieldKind.Duration))
        {
            return ParseOutcome.Valid;
        }

        // Import-Csv gives every number as text.
        if (
            value.Form == ValueForm.Text
            && mark != DecimalMark.Comma
            && NumberParser.TryParsePlain(value.Text, out number)
        )
        {
            return ParseOutcome.Valid;
        }

        return EncodeAnyNumber(value, mark, out number);
    }

    private ParseOutcome EncodeAnyNumber(in FieldValue value, DecimalMark mark, out double number)
    {
        number = value.Number;
        ParseOutcome outcome = value.IsText ? NumberParser.Parse(value.Text, mark, out number) : ParseOutcome.Invalid;
        if (outcome == ParseOutcome.Invalid && value.IsText && Kind == FieldKind.Duration)
        {
            outcome = DurationParser.Parse(value.Text, mark, out number);
        }

        if (outcome == ParseOutcome.Invalid && value.IsText && Spelling is not null)
        {
            outcome = NumberParser.Parse(Spelling.WithoutUnit(value.Text), mark, out number);
        }

        if (outcome == ParseOutcome.Invalid && ReadsAsFormat1)
        {
            outcome = ReadAsFormat1Did(value, out number);
        }

        if (outcome == ParseOutcome.Valid && double.IsFinite(number))
        {
            return outcome;
        }

        number = double.NaN;
        bool isGap =
            value.IsMissing
            || (value.IsText && (Placeholders.MeansNoNumber(value.Text) || Spelling?.IsGap(value.Text) == true));
        return isGap ? ParseOutcome.Valid : outcome;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ParseOutcome EncodeCode(in FieldValue value, Notation notation, out double code)
    {
        code = double.NaN;
        if (value.IsMissing)
        {
            return ParseOutcome.Valid;
        }

        if (Kind is FieldKind.Hour or FieldKind.Weekday)
        {
            ParseOutcome outcome = ReadClock(value, notation, out int part);
            code = outcome == ParseOutcome.Valid ? part : code;
            return outcome;
        }

        code = HashOf(value, notation) >> (64 - CodeBits);
        return ParseOutcome.Valid;
    }

    /// <summary>
    /// Format 1 took some addresses and serial dates for numbers. A field that learned them so must not refuse them.
    /// </summary>
    private static ParseOutcome ReadAsFormat1Did(in FieldValue value, out double number)
    {
        if (value.Form == ValueForm.Time)
        {
            number = (value.Time.UtcDateTime - DateTime.FromOADate(0)).TotalDays;
            return ParseOutcome.Valid;
        }

        return NumberParser.Parse(value.Text, DecimalMark.Comma, out number);
    }

    /// <summary>The value as a number, if this field reads it as one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryReadCode(in FieldValue value, DecimalMark mark, out double number)
    {
        number = value.Number;
        return value.Form switch
        {
            ValueForm.Number => true,
            ValueForm.Digits => ReadsAsFormat1 && double.TryParse(value.Text, CultureInfo.InvariantCulture, out number),
            ValueForm.Text => IsNumericCode
                && NumberParser.ParseBare(value.Text.Trim(), mark, out number) == ParseOutcome.Valid,
            _ => false,
        };
    }

    // Most such numbers are small and whole, and an integer is written several times as fast.
    private static Span<char> Spell(double number, Span<char> digits)
    {
        int length;
        if (number is >= 1 and < 1e9 && double.IsInteger(number))
        {
            ((int)number).TryFormat(digits, out length, default, CultureInfo.InvariantCulture);
        }
        else
        {
            number.TryFormat(digits, out length, default, CultureInfo.InvariantCulture);
        }

        return digits[..length];
    }

    private ParseOutcome ReadClock(in FieldValue value, Notation notation, out int part)
    {
        ParseOutcome outcome = RecordTime.Read(
            ReadsAsFormat1 ? value.AsFormat1() : value,
            notation,
            out DateTimeOffset time
        );
        if (Kind == FieldKind.Weekday)
        {
            part = (int)time.DayOfWeek;
            return time.Year == TimeParser.UnknownYear ? ParseOutcome.Invalid : outcome;
        }

        if (
            outcome == ParseOutcome.Invalid
            && TimeOnly.TryParse(value.Text, CultureInfo.InvariantCulture, out TimeOnly clock)
        )
        {
            part = clock.Hour;
            return ParseOutcome.Valid;
        }

        // The hour is the same whichever way the day and month are read.
        part = time.Hour;
        return outcome == ParseOutcome.Invalid ? outcome : ParseOutcome.Valid;
    }
}
