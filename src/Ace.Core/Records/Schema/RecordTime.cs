using Ace.Common;

namespace Ace.Records;

/// <summary>When a record happened.</summary>
internal static class RecordTime
{
    /// <summary>
    /// Reads a date, a number of seconds to nanoseconds since 1970, or a spreadsheet's serial date with a time of day.
    /// </summary>
    public static ParseOutcome Read(in FieldValue value, Notation notation, out DateTimeOffset time)
    {
        if (value.Form == ValueForm.Time)
        {
            time = value.ClockTime;
            return ParseOutcome.Valid;
        }

        ParseOutcome outcome = TimeParser.Parse(value.Text, notation, out time);
        if (outcome != ParseOutcome.Invalid)
        {
            return outcome;
        }

        double number = value.Number;
        bool isNumber =
            value.Form == ValueForm.Number
            || (value.IsText && NumberParser.Parse(value.Text, notation.Mark, out number) == ParseOutcome.Valid);
        if (!isNumber)
        {
            return ParseOutcome.Invalid;
        }

        bool isTime =
            TimeParser.TryFromEpoch(number, out time)
            || (!double.IsInteger(number) && TimeParser.TryFromSerial(number, out time));
        return isTime ? ParseOutcome.Valid : ParseOutcome.Invalid;
    }

    /// <exception cref="RecordException">The record has no readable time in that field.</exception>
    public static DateTimeOffset Of(LogRecord record, string name, Notation? otherwise)
    {
        if (record.Find(name) is not { } value)
        {
            throw new RecordException(
                RecordFault.FieldMismatch,
                $"The record has no field '{Wording.Printable(name)}' to tell its time. "
                    + $"Its own are: {Wording.Names(record.Layout.Names)}.",
                name
            );
        }

        ParseOutcome outcome = Read(value, record.Notation ?? otherwise ?? Notation.Unknown, out DateTimeOffset time);
        if (outcome == ParseOutcome.Invalid && FieldClues.IsNamedLikeDate(name) && TryReadSerial(value, out time))
        {
            return time;
        }

        if (outcome == ParseOutcome.Valid)
        {
            return time;
        }

        if (outcome == ParseOutcome.Ambiguous)
        {
            throw new Field(name, FieldKind.Time, "").Refuse(value, outcome);
        }

        throw new RecordException(
            RecordFault.InvalidValue,
            $"'{Wording.Printable(value.ToString())}' in field '{Wording.Printable(name)}' is not a date and time.",
            name
        );
    }

    /// <summary>
    /// A field with a usual name for the time, even if it is empty; or else the first that holds one. A number counts
    /// only if its name says so.
    /// </summary>
    public static string? FindField(LogRecord record, Notation? otherwise)
    {
        Notation notation = record.Notation ?? otherwise ?? Notation.Unknown;
        return record
            .Layout.Names.Where((name, i) => MayTellTime(name, record[i], notation))
            .OrderByDescending(IsUsualName)
            .FirstOrDefault();
    }

    private static bool MayTellTime(string name, FieldValue value, Notation notation)
    {
        if (value.IsMissing && IsUsualName(name))
        {
            return true;
        }

        bool holdsTime =
            Read(value, notation, out _) != ParseOutcome.Invalid
            && (FieldClues.IsNamedLikeTime(name) || value.Form == ValueForm.Time || value.Text.ContainsAny("-/: "));
        return holdsTime && (FieldClues.IsNamedLikeDate(name) || IsUsualName(name) || !TryReadSerial(value, out _));
    }

    // A ResponseTime of 45000 is no date, and neither is a Time of 40000, which is four o'clock.
    private static bool TryReadSerial(FieldValue value, out DateTimeOffset time)
    {
        time = default;
        return NumberParser.Parse(value.ToString(), DecimalMark.Unknown, out double number) == ParseOutcome.Valid
            && TimeParser.TryFromSerial(number, out time);
    }

    private static bool IsUsualName(string name) =>
        name.ToUpperInvariant() is "TIME" or "TIMESTAMP" or "@TIMESTAMP" or "TS" or "TIMECREATED" or "TIMEGENERATED";
}
