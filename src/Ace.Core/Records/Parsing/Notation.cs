using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using Ace.Storage;

namespace Ace.Records;

internal enum DecimalMark
{
    Unknown,
    Point,
    Comma,
}

internal enum DateOrder
{
    Unknown,
    DayFirst,
    MonthFirst,
}

/// <summary>The outcome of parsing a value.</summary>
internal enum ParseOutcome
{
    Invalid,
    Valid,

    /// <summary>It has two meanings, and the notation does not say which.</summary>
    Ambiguous,
}

/// <summary>What settles <c>1,500</c> and <c>03/02/2026</c>. It never comes from the machine's culture.</summary>
internal sealed record Notation(DecimalMark Mark, DateOrder Order, CultureInfo? Culture = null)
{
    public static Notation Unknown { get; } = new(DecimalMark.Unknown, DateOrder.Unknown);

    /// <summary>Null where no culture was given.</summary>
    [return: NotNullIfNotNull(nameof(culture))]
    public static Notation? Of(CultureInfo? culture)
    {
        if (culture is null)
        {
            return null;
        }

        string pattern = culture.DateTimeFormat.ShortDatePattern;
        return new(
            culture.NumberFormat.NumberDecimalSeparator == "," ? DecimalMark.Comma : DecimalMark.Point,
            pattern.IndexOf('d') < pattern.IndexOf('M') ? DateOrder.DayFirst : DateOrder.MonthFirst,
            culture
        );
    }

    public static Notation Read(ModelReader reader) =>
        new(reader.Choice<DecimalMark>(), reader.Choice<DateOrder>(), reader.OptionalCulture());

    public void Write(ModelWriter writer)
    {
        writer.Integer((int)Mark);
        writer.Integer((int)Order);
        writer.Optional(Culture?.Name, writer.Text);
    }

    /// <summary>What some notations say and none contradicts.</summary>
    public static Notation Agreed(IEnumerable<Notation> notations)
    {
        bool hasPoint = false;
        bool hasComma = false;
        bool hasDayFirst = false;
        bool hasMonthFirst = false;
        foreach (Notation notation in notations)
        {
            hasPoint |= notation.Mark == DecimalMark.Point;
            hasComma |= notation.Mark == DecimalMark.Comma;
            hasDayFirst |= notation.Order == DateOrder.DayFirst;
            hasMonthFirst |= notation.Order == DateOrder.MonthFirst;
        }

        DecimalMark mark = hasPoint ? DecimalMark.Point : DecimalMark.Comma;
        DateOrder order = hasDayFirst ? DateOrder.DayFirst : DateOrder.MonthFirst;
        return new(
            hasPoint != hasComma ? mark : DecimalMark.Unknown,
            hasDayFirst != hasMonthFirst ? order : DateOrder.Unknown
        );
    }

    /// <summary>This notation, with what it leaves open taken from another.</summary>
    public Notation Or(Notation other) =>
        this with
        {
            Mark = Mark == DecimalMark.Unknown ? other.Mark : Mark,
            Order = Order == DateOrder.Unknown ? other.Order : Order,
        };
}
