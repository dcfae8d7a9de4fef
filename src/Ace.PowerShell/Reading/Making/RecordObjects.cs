using System.Management.Automation;
using Ace.Logs;
using Ace.Records;

namespace Ace.PowerShell.Reading;

/// <summary>
/// Makes objects of a file's records, such that <see cref="ObjectReader"/> reads the same records back.
/// </summary>
internal static class RecordObjects
{
    // The format's field kinds travel down the pipeline as a type name.
    private const string TypePrefix = "Ace.Log.";

    // This one chooses a view that is safe to print.
    private const string AnyRecord = TypePrefix + "Record";

    /// <summary>The object that was piped in, or a new one for a record from a file.</summary>
    public static PSObject? Behind(LogRecord record, PSObject? piped) => record.Path is null ? piped : From(record);

    /// <summary>
    /// A record as it would have been piped: a bare value or a vector by itself, and anything else as an object.
    /// </summary>
    public static PSObject AsGiven(LogRecord record)
    {
        if (record.Layout.Names is [RecordLayout.BareName] && ToObject(record[0]) is { } bare)
        {
            return PSObject.AsPSObject(bare);
        }

        bool isVector = record.Width > 0 && record.Layout.Names.All(name => RecordLayout.ArrayOf(name) == "");
        return isVector ? PSObject.AsPSObject(record.Values.ToArray().Select(ToObject).ToArray()) : From(record);
    }

    public static PSObject From(LogRecord record) =>
        From(
            record,
            isFromLog: record.Path is not null || (record.Hints is not null && record.Hints != KindHints.Counts)
        );

    /// <summary>The same, for a record that is known to come from a log's text.</summary>
    public static PSObject FromLog(LogRecord record) => From(record, isFromLog: true);

    /// <param name="record">A record of a text log.</param>
    /// <param name="prototype">What <see cref="TextClasses"/> gave for it.</param>
    public static PSObject AsText(LogRecord record, Log.Text prototype) => new(prototype.With(record.ValuesToKeep()));

    private static PSObject From(LogRecord record, bool isFromLog)
    {
        if (TextClasses.PrototypeFor(record) is { } prototype)
        {
            return AsText(record, prototype);
        }

        PSObject result = new();
        PSMemberInfoCollection<PSPropertyInfo> properties = result.Properties;
        for (int i = 0; i < record.Width; i++)
        {
            properties.Add(new PSNoteProperty(record.Layout.Names[i], ToObject(record[i])), preValidated: true);
        }

        if (isFromLog)
        {
            result.TypeNames.Insert(0, AnyRecord);
        }

        if (record.Hints?.Base is { } general)
        {
            result.TypeNames.Insert(0, TypePrefix + general);
        }

        if (record.Hints is { } hints)
        {
            result.TypeNames.Insert(0, TypePrefix + hints.Format);
        }

        return result;
    }

    public static KindHints? HintsOf(PSObject value)
    {
        if (value.TypeNames is not [var name, ..])
        {
            return null;
        }

        int start = name.IndexOf(TypePrefix, StringComparison.Ordinal);
        return start >= 0 ? HintsOf(name.AsSpan(start + TypePrefix.Length)) : null;
    }

    private static KindHints? HintsOf(ReadOnlySpan<char> name) =>
        name.SequenceEqual(KindHints.Counts.Format) ? KindHints.Counts : LogFormats.HintsOf(name.ToString());

    /// <summary>Whole numbers get the types that PowerShell gives its own literals.</summary>
    public static object? ToObject(FieldValue value) =>
        value.Form switch
        {
            ValueForm.Number when IsWholeBelow(value.Number, int.MaxValue + 1.0) => (int)value.Number,
            ValueForm.Number when IsWholeBelow(value.Number, 1e15) => (long)value.Number,
            ValueForm.Time => LogTimes.Box(value),
            ValueForm.Symbol when bool.TryParse(value.Text, out bool flag) => flag,
            _ => value.ToObject(),
        };

    private static bool IsWholeBelow(double number, double limit) =>
        double.IsInteger(number) && Math.Abs(number) < limit;
}
