using System.Globalization;
using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Storage;

namespace Ace.Records;

/// <summary>A field of the records, with how a model reads it and why.</summary>
public sealed class Field
{
    internal const int CodeBits = 24;

    // Such a field of format 1 learned each line as a record, so of a record of several lines it knows the first.
    private const string ReasonOfPlainLines = "known from the Text format";

    private static readonly Section s_section = new("FELD", Version: 3);

    internal Field(string name, FieldKind kind, string reason)
    {
        Name = name;
        Kind = kind;
        Reason = reason;
    }

    /// <summary>The name; <c>a.b</c> for a nested value, <c>a[0]</c> for an element of a numeric array.</summary>
    public string Name { get; }

    /// <summary>How its values are compared.</summary>
    public FieldKind Kind { get; }

    /// <summary>False for a field that is left out.</summary>
    public bool IsUsed => Kind is not (FieldKind.Ignore or FieldKind.Time);

    /// <summary>Why it has this kind.</summary>
    public string Reason { get; }

    internal bool IsNumeric => Kind is FieldKind.Number or FieldKind.Duration;

    internal bool IsFreeText => Templates is not null;

    internal Notation Notation { get; init; } = Notation.Unknown;

    internal NumberSpelling? Spelling { get; init; }

    internal TextTemplates? Templates { get; init; }

    /// <summary>Set for a field that no record has: it says how strange the numbers in a text field's message are.</summary>
    internal MessageMeasures? Measures { get; init; }

    /// <summary>The field of the records that this one is read from.</summary>
    internal string SourceName =>
        Measures is not null && Name.EndsWith(MessageMeasures.Suffix, StringComparison.Ordinal)
            ? Name[..^MessageMeasures.Suffix.Length]
            : Name;

    /// <summary>In a shingle, how many records back this field is.</summary>
    internal int Lag { get; init; }

    /// <summary>A record that lacks this field has 0 there, and not a gap.</summary>
    internal bool IsCount { get; init; }

    /// <summary>
    /// A counter. A detector judges how much it has risen since the record before, and not its value.
    /// </summary>
    internal bool IsRunningTotal { get; init; }

    /// <summary>A category of numbers, in which 200, "200" and "200.0" are one value.</summary>
    internal bool IsNumericCode { get; init; }

    /// <summary>
    /// It comes from a format 1 file, whose counts were made without composing accents and with long integers rounded.
    /// It goes on reading so, or the values that it learned would be new to it.
    /// </summary>
    internal bool ReadsAsFormat1 { get; init; }

    /// <inheritdoc/>
    public override string ToString() => Wording.Printable(Name);

    internal static Field Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        int version = section.Version;
        return new(reader.Text(), reader.Choice<FieldKind>(), reader.Text())
        {
            Lag = reader.Int(),
            IsCount = reader.Flag(),
            Notation = Notation.Read(reader),
            Spelling = reader.Optional(() => new NumberSpelling(reader.Text(), [.. reader.List(reader.Text)])),
            Templates = reader.Optional(() => ReadTemplates(reader, version)),
            ReadsAsFormat1 = section.Version < 2 || reader.Flag(),
            IsRunningTotal = section.Version >= 2 && reader.Flag(),
            IsNumericCode = section.Version >= 2 && reader.Flag(),
            Measures = version >= 3 ? reader.Optional(() => MessageMeasures.Read(reader)) : null,
        };
    }

    internal void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        writer.Text(Name);
        writer.Integer((int)Kind);
        writer.Text(Reason);
        writer.Integer(Lag);
        writer.Flag(IsCount);
        Notation.Write(writer);
        writer.Optional(Spelling, spelling =>
        {
            writer.Text(spelling.Unit);
            writer.List(spelling.GapWords, writer.Text);
        });
        writer.Optional(Templates, templates =>
        {
            writer.Flag(templates is MessageTemplates);
            templates.Write(writer);
        });
        writer.Flag(ReadsAsFormat1);
        writer.Flag(IsRunningTotal);
        writer.Flag(IsNumericCode);
        writer.Optional(Measures, measures => measures.Write(writer));
    }

    internal Field Lagged(int lag) =>
        new(Lags.Name(Name, lag), Kind, $"{Wording.Printable(Name)}, {lag} back in the shingle")
        {
            Lag = lag,
            IsCount = IsCount,
            Notation = Notation,
            Spelling = Spelling,
            Templates = Templates,
            IsRunningTotal = IsRunningTotal,
            IsNumericCode = IsNumericCode,
            ReadsAsFormat1 = ReadsAsFormat1,
        };

    /// <summary>What a private copy keeps of a field that was chosen from the private records.</summary>
    internal Field Bare() =>
        new(Name, Kind, "kept in a private copy") { IsCount = IsCount, Spelling = Spelling?.WithoutWords() };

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

    private static TextTemplates ReadTemplates(ModelReader reader, int version) =>
        version >= 3 && reader.Flag() ? MessageTemplates.Read(reader) : WordTemplates.Read(reader);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ParseOutcome EncodeNumber(in FieldValue value, DecimalMark mark, out double number)
    {
        number = value.Number;
        if (value.Form == ValueForm.Number || (value.Form == ValueForm.Duration && Kind == FieldKind.Duration))
        {
            return ParseOutcome.Valid;
        }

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
