using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using Ace.Records;

namespace Ace.Tests;

/// <summary>Compares records with what libevtx's evtxexport makes of the same file.</summary>
internal static partial class EvtxExport
{
    private static readonly string[] s_levels =
    [
        "Information",
        "Critical",
        "Error",
        "Warning",
        "Information",
        "Verbose",
    ];

    private static readonly (string Field, string Element, string? Attribute)[] s_system =
    [
        ("Time", "TimeCreated", "SystemTime"),
        ("TimeCreated", "TimeCreated", "SystemTime"),
        ("Id", "EventID", null),
        ("Qualifiers", "EventID", "Qualifiers"),
        ("Source", "Provider", "Name"),
        ("ProviderName", "Provider", "Name"),
        ("ProviderId", "Provider", "Guid"),
        ("LogName", "Channel", null),
        ("MachineName", "Computer", null),
        ("RecordId", "EventRecordID", null),
        ("UserId", "Security", "UserID"),
        ("ProcessId", "Execution", "ProcessID"),
        ("ThreadId", "Execution", "ThreadID"),
        ("Task", "Task", null),
        ("Opcode", "Opcode", null),
        ("Keywords", "Keywords", null),
        ("Version", "Version", null),
        ("ActivityId", "Correlation", "ActivityID"),
        ("RelatedActivityId", "Correlation", "RelatedActivityID"),
    ];

    /// <summary>Asserts that every field agrees, and gives the count of values that were compared.</summary>
    public static int AssertSame(string path, List<LogRecord> records)
    {
        XElement[] events = Run(path);
        Assert.Equal(events.Length, records.Count);
        List<string> differences = [];
        int compared = 0;
        foreach ((XElement expected, LogRecord record) in events.Zip(records))
        {
            (string Name, string Text)[] data = [.. DataOf(expected)];
            Assert.Equal(data.Select(field => field.Name), record.Layout.Names.Skip(EvtxTests.FixedFields));
            foreach ((string name, string text) in SystemOf(expected).Concat(data))
            {
                compared++;
                if (!Agree(text, record.Find(name).Value))
                {
                    differences.Add($"Record {record.Line}, {name}: '{text}' is not '{record.Find(name)}'");
                }
            }
        }

        Assert.True(differences.Count == 0, $"{differences.Count} differ:\n{string.Join('\n', differences.Take(20))}");
        return compared;
    }

    private static XElement[] Run(string path)
    {
        string? program = Environment
            .GetEnvironmentVariable("PATH")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, "evtxexport"))
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(program is null, "evtxexport is not installed. Debian has it in libevtx-utils.");
        ProcessStartInfo start = new(program, ["-f", "xml", path])
        {
            RedirectStandardOutput = true,
            StandardOutputEncoding = Encoding.UTF8,
        };
        using var process = Process.Start(start);
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0 && output.Contains('<'), output[..Math.Min(output.Length, 2000)]);

        // It prints control characters as they are, which XML does not allow.
        string xml = Control().Replace(output[output.IndexOf('<')..], match => $"&#{(int)match.Value[0]};");
        using var reader = XmlReader.Create(new StringReader($"<All>{xml}</All>"), new() { CheckCharacters = false });
        return [.. XElement.Load(reader, LoadOptions.PreserveWhitespace).Elements()];
    }

    private static IEnumerable<(string Name, string Text)> SystemOf(XElement expected)
    {
        XNamespace space = expected.Name.Namespace;
        XElement system = expected.Element(space + "System");
        yield return ("LevelDisplayName", s_levels[(int)system.Element(space + "Level")]);
        foreach ((string field, string element, string? attribute) in s_system)
        {
            XElement? found = system.Element(space + element);
            yield return (field, (attribute is null ? found?.Value : found?.Attribute(attribute)?.Value) ?? "");
        }
    }

    private static IEnumerable<(string Name, string Text)> DataOf(XElement expected)
    {
        int unnamed = 0;
        foreach (XElement leaf in expected.Elements().Skip(1).Descendants().Where(element => !element.HasElements))
        {
            string name = leaf.Attribute("Name")?.Value ?? leaf.Name.LocalName;
            yield return (name == "Data" ? $"Data{++unnamed}" : name, leaf.Value);
        }
    }

    /// <summary>Allows for spelling only: the padding of hex, and the case and braces of GUIDs and Booleans.</summary>
    private static bool Agree(string expected, FieldValue actual)
    {
        string text = actual.ToString();
        return actual.Form switch
        {
            ValueForm.Time => DateTimeOffset.Parse(expected, CultureInfo.InvariantCulture) == actual.Time,
            _ when expected == text => true,

            // It prints a value that is only a line feed as empty.
            _ when text == "\n" => expected.Length == 0,
            ValueForm.Symbol => expected is "true" or "false" && bool.Parse(expected).ToString() == text,
            _ when Guid.TryParse(expected, out Guid guid) => Guid.TryParse(text, out Guid other) && guid == other,
            _ => HexPadding().Replace(expected, "0x") == text,
        };
    }

    [GeneratedRegex(@"[\x00-\x08\x0B-\x1F]")]
    private static partial Regex Control();

    [GeneratedRegex("^0x0+(?=[0-9a-f]+$)")]
    private static partial Regex HexPadding();
}
