namespace Ace.Records;

/// <summary>When a record happened.</summary>
internal static class RecordTime
{
    /// <summary>Reads a date, a number of seconds to nanoseconds since 1970, or a spreadsheet's serial date.</summary>
    public static Reading Read(in FieldValue value, Notation notation, out DateTimeOffset time)
    {
        time = value.Form == ValueForm.Time ? value.ClockTime : default;
        Reading reading = value.Form == ValueForm.Time ? Reading.Valid : TimeParser.Parse(value.Text, notation, out time);
        double number = value.Number;
        bool isEpoch = reading == Reading.Invalid && (value.Form == ValueForm.Number || (value.IsText && NumberParser.Parse(value.Text, notation.Mark, out number) == Reading.Valid))
            && (TimeParser.TryFromEpoch(number, out time) || TimeParser.TryFromSerial(number, out time));
        return isEpoch ? Reading.Valid : reading;
    }

    /// <exception cref="RecordException">The record has no readable time in that field.</exception>
    public static DateTimeOffset Of(LogRecord record, string name, Notation? otherwise)
    {
        FieldValue value = record.Find(name) ?? throw new RecordException(
            RecordFault.FieldMismatch, $"The record has no field '{Wording.Printable(name)}' to tell its time. Its own are: {Wording.Names(record.Layout.Names)}.", name);
        Reading reading = Read(value, record.Notation ?? otherwise ?? Notation.Unknown, out DateTimeOffset time);
        return reading == Reading.Valid ? time
            : reading == Reading.Ambiguous ? throw new Field(name, FieldKind.Time, "").Refuse(value, reading)
            : throw new RecordException(RecordFault.InvalidValue, $"'{Wording.Printable(value.ToString())}' in field '{Wording.Printable(name)}' is not a date and time.", name);
    }

    /// <summary>A field with a usual name for the time, even if it is empty; or else the first that holds one. A number counts only if its name says so.</summary>
    public static string? FindField(LogRecord record, Notation? otherwise) => record.Layout.Names
        .Where((name, i) => (record[i].IsMissing && IsUsualName(name)) || (Read(record[i], record.Notation ?? otherwise ?? Notation.Unknown, out _) != Reading.Invalid
            && (FieldClues.IsNamedLikeTime(name) || record[i].Form == ValueForm.Time || record[i].Text.ContainsAny("-/: "))))
        .Where(name => FieldClues.IsNamedLikeDate(name) || IsUsualName(name) || !IsSerial(record.Find(name)!.Value))
        .OrderByDescending(IsUsualName)
        .FirstOrDefault();

    // A ResponseTime of 45000 is no date.
    private static bool IsSerial(FieldValue value) =>
        NumberParser.Parse(value.ToString(), DecimalMark.Unknown, out double number) == Reading.Valid
        && TimeParser.TryFromSerial(number, out _);

    private static bool IsUsualName(string name) => name.ToUpperInvariant() is "TIME" or "TIMESTAMP" or "@TIMESTAMP" or "TS" or "TIMECREATED" or "TIMEGENERATED";
}
