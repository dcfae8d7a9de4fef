using System.Globalization;
using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Storage;

namespace Ace.Records;

/// <summary>What a source knows about a value before any text is parsed.</summary>
internal enum ValueForm : byte
{
    Missing,
    Number,
    Text,

    /// <summary>Text that is known to be one of a set: an enum's name, a Boolean, an address.</summary>
    Symbol,

    /// <summary>The items of a list, joined. Digits in them are part of their names.</summary>
    Set,
    Duration,
    Time,

    /// <summary>The source would not read it; the text says why.</summary>
    Unreadable,

    /// <summary>A whole number that a double would round, as its digits.</summary>
    Digits,
}

/// <summary>One value of a record, unboxed. The default is a missing value.</summary>
public readonly struct FieldValue
{
    private readonly object? _text;
    private readonly long _bits;
    private readonly short _offsetMinutes;
    private readonly short _clockMinutes;

    // Where the value starts in its string. The fields of a text log share the string of the record's whole text,
    // and for those _bits counts the characters that follow the value.
    private readonly ushort _start;

    private FieldValue(ValueForm form, long bits, object? text = null, short offsetMinutes = 0, short clockMinutes = 0)
    {
        Form = form;
        _bits = bits;
        _text = text;
        _offsetMinutes = offsetMinutes;
        _clockMinutes = clockMinutes;
    }

    private FieldValue(string text, ushort start, int following)
        : this(ValueForm.Text, following, text) => _start = start;

    internal ValueForm Form { get; }

    /// <summary>The number, or a duration's seconds.</summary>
    internal double Number => BitConverter.Int64BitsToDouble(_bits);

    internal DateTimeOffset Time => new(_bits, TimeSpan.FromMinutes(_offsetMinutes));

    /// <summary>The time as its source's clock showed it, which gives its hour and weekday.</summary>
    internal DateTimeOffset ClockTime => _clockMinutes == 0 ? Time : Time.ToOffset(TimeSpan.FromMinutes(_clockMinutes));

    internal bool IsText => Form is ValueForm.Text or ValueForm.Symbol or ValueForm.Set or ValueForm.Digits;

    internal ReadOnlySpan<char> Text
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            _text is string text && Form != ValueForm.Unreadable
                ? text.AsSpan(_start, text.Length - _start - (int)_bits)
                : (_text as ItemList)?.Joined;
    }

    internal string? WhyUnreadable => Form == ValueForm.Unreadable ? (string?)_text : null;

    /// <summary>True for no value, and for the placeholders that logs write for one.</summary>
    internal bool IsMissing => Form == ValueForm.Missing || (Form == ValueForm.Text && Placeholders.MeansMissing(Text));

    /// <summary>A number. NaN and the infinities count as missing.</summary>
    public static implicit operator FieldValue(double value) =>
        double.IsFinite(value) ? new(ValueForm.Number, BitConverter.DoubleToInt64Bits(value)) : default;

    /// <summary>Text, which may spell a number, a duration or a time.</summary>
    public static implicit operator FieldValue(string? value) =>
        value is null ? default : new(ValueForm.Text, 0, value);

    /// <summary>A category with two values.</summary>
    public static implicit operator FieldValue(bool value) => Symbol(value ? bool.TrueString : bool.FalseString);

    /// <summary>A duration.</summary>
    public static implicit operator FieldValue(TimeSpan value) =>
        new(ValueForm.Duration, BitConverter.DoubleToInt64Bits(value.TotalSeconds));

    /// <summary>A time. Its hour and weekday are those at its own offset.</summary>
    public static implicit operator FieldValue(DateTimeOffset value) =>
        new(ValueForm.Time, value.Ticks, null, (short)value.TotalOffsetMinutes);

    /// <summary>The value as text, the same in every culture.</summary>
    public override string ToString() =>
        Form switch
        {
            ValueForm.Number => Number.ToString(CultureInfo.InvariantCulture),
            ValueForm.Duration => Wording.Duration(Number),
            ValueForm.Time => Time.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
            ValueForm.Unreadable => "(an object)",
            _ => _text is string whole && whole.Length == Text.Length ? whole : Text.ToString(),
        };

    /// <summary>
    /// Stores a finite number in place. Copying a whole value goes through the garbage collector's write barrier.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static void Store(ref FieldValue target, double number) =>
        target = new(ValueForm.Number, BitConverter.DoubleToInt64Bits(number));

    /// <summary>A part of the text, without copying it. Missing if it is empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static FieldValue Part(string text, Range part)
    {
        (int start, int length) = part.GetOffsetAndLength(text.Length);
        if (length == 0)
        {
            return default;
        }

        return start <= ushort.MaxValue
            ? new FieldValue(text, (ushort)start, text.Length - start - length)
            : text[part];
    }

    /// <summary>The nearest tick. <see cref="TimeSpan.FromSeconds(double)"/> cuts off, and makes 0.0010349 of 0.001035.</summary>
    internal static TimeSpan ToTimeSpan(double seconds) =>
        Math.Abs(seconds) < 1e11
            ? TimeSpan.FromTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond))
            : TimeSpan.FromSeconds(seconds);

    internal static FieldValue Symbol(string name) => new(ValueForm.Symbol, 0, name);

    internal static FieldValue Set(string[] items) =>
        items.Length == 0 ? default : new(ValueForm.Set, 0, new ItemList(items, string.Join(", ", items)));

    internal static FieldValue Unreadable(string reason) => new(ValueForm.Unreadable, 0, reason);

    internal static FieldValue Digits(string digits) => new(ValueForm.Digits, 0, digits);

    /// <summary>A time that is shown in UTC, and remembers its offset for <see cref="ClockTime"/>.</summary>
    internal static FieldValue InUtc(DateTimeOffset time) =>
        new(ValueForm.Time, time.UtcTicks, clockMinutes: (short)time.TotalOffsetMinutes);

    /// <param name="reader">The source.</param>
    /// <param name="version">The version of the section that holds the value.</param>
    internal static FieldValue Read(ModelReader reader, int version) =>
        reader.Choice<ValueForm>() switch
        {
            ValueForm.Missing => default,
            ValueForm.Number => reader.Real(),
            ValueForm.Duration => new(ValueForm.Duration, BitConverter.DoubleToInt64Bits(reader.Real())),
            ValueForm.Time => ReadTime(reader, version),
            ValueForm.Set => Set([.. reader.List(reader.Text)]),
            var form => new FieldValue(form, 0, reader.Text()),
        };

    internal void Write(ModelWriter writer)
    {
        writer.Integer((int)Form);
        if (Form is ValueForm.Number or ValueForm.Duration)
        {
            writer.Real(Number);
        }
        else if (Form == ValueForm.Time)
        {
            writer.Integers([_bits, _offsetMinutes, _clockMinutes]);
        }
        else if (_text is ItemList list)
        {
            writer.List(list.Items, writer.Text);
        }
        else if (_text is string)
        {
            writer.Text(WhyUnreadable ?? ToString());
        }
    }

    /// <summary>
    /// The value as format 1 knew it: a long integer rounded, and a log file's time without its offset.
    /// </summary>
    internal FieldValue AsFormat1() =>
        Form switch
        {
            ValueForm.Digits when double.TryParse(Text, CultureInfo.InvariantCulture, out double rounded) => rounded,
            ValueForm.Time => Time,
            _ => this,
        };

    /// <summary>
    /// The value as a label or a group's key. Spreadsheets and pandas write 1 as 1.0, so those are one.
    /// </summary>
    internal string ToKey()
    {
        ReadOnlySpan<char> key = CanonicalText.OfWhole(ToString()).Trim();
        int mark = key.IndexOfAny('.', ',');
        if (mark <= 0 || key[..mark].TrimStart('-').ContainsAnyExceptInRange('0', '9'))
        {
            return key.ToString();
        }

        // Three zeros may be a group of thousands.
        ReadOnlySpan<char> fraction = key[(mark + 1)..];
        bool isWhole = fraction.Length is not (0 or 3) && !fraction.ContainsAnyExcept('0');
        return (isWhole ? key[..mark] : key).ToString();
    }

    internal object? ToObject() =>
        Form switch
        {
            ValueForm.Number => Number,
            ValueForm.Duration => ToTimeSpan(Number),
            ValueForm.Time => Time,
            ValueForm.Set => ((ItemList)_text!).Items,
            _ => IsText ? ToString() : null,
        };

    private static FieldValue ReadTime(ModelReader reader, int version)
    {
        DateTimeOffset time = new(reader.Ticks(), ReadOffset());
        TimeSpan clock = version < 2 ? TimeSpan.Zero : ReadOffset();
        return clock == TimeSpan.Zero ? time : InUtc(time.ToOffset(clock));

        TimeSpan ReadOffset() => TimeSpan.FromMinutes(reader.Int(-14 * 60, 14 * 60));
    }

    private sealed record ItemList(string[] Items, string Joined);
}
