using System.Collections;
using System.Management.Automation;
using Ace.Records;

namespace Ace.PowerShell.Reading;

/// <summary>
/// Reads what Get-Counter and Import-Counter give, live or deserialised. It goes by property names, as the types are
/// Windows' own.
/// </summary>
internal static class CounterSamples
{
    public const string SamplesName = "CounterSamples";
    public const string ReadingsName = "Readings";
    public const string ValueName = "CookedValue";

    /// <summary>The time of a sample set and a field for each of its counters, or null for any other object.</summary>
    public static List<(string Name, FieldValue Value)>? FieldsOf(PSObject set)
    {
        if (Scalars.Unwrap(ValueOf(set, SamplesName)) is not IList samples)
        {
            return null;
        }

        List<(string, FieldValue)> fields = [("Timestamp", ScalarOf(set, "Timestamp"))];
        foreach (PSObject sample in samples.OfType<object>().Select(PSObject.AsPSObject))
        {
            if (Scalars.Unwrap(ValueOf(sample, "Path")) is not string path || sample.Properties[ValueName] is null)
            {
                return Scalars.Unwrap(ValueOf(set, ReadingsName)) is string readings
                    ? [fields[0], .. FromReadings(readings)]
                    : null;
            }

            FieldValue value = HasFailed(sample) ? default : ScalarOf(sample, ValueName);
            fields.Add((path, value));
        }

        return fields;
    }

    /// <summary>
    /// Statuses 0 and 1 mean valid data. With any other, as when a process has ended, the value is 0 and means nothing.
    /// </summary>
    public static bool HasFailed(PSObject sample) =>
        Scalars.Read(ValueOf(sample, "Status")) is { Form: ValueForm.Number, Number: not (0 or 1) };

    /// <summary>
    /// Serialised at a depth of one, the samples are only their type's name, and the text of the readings is what is
    /// left.
    /// </summary>
    private static IEnumerable<(string, FieldValue)> FromReadings(string readings)
    {
        string[] lines = readings.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return lines
            .Chunk(2)
            .Where(pair => pair.Length == 2)
            .Select(pair => (pair[0].TrimEnd(' ', ':'), (FieldValue)pair[1]));
    }

    private static FieldValue ScalarOf(PSObject owner, string name) => Scalars.Read(ValueOf(owner, name)) ?? default;

    private static object? ValueOf(PSObject owner, string name) =>
        owner.Properties[name] is { } property ? Getters.Call(property) : null;
}
