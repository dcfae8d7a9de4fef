using System.Text;

namespace Ace.Tests;

/// <summary>The XML of an event, for <see cref="EvtxFile"/> to write. Content is strings and the types here.</summary>
internal static class EvtxXml
{
    public static readonly DateTime Start = new(2024, 3, 1, 12, 0, 0, DateTimeKind.Utc);

    public static Tag Element(string name, params object[] parts) =>
        new(name, [.. parts.OfType<Property>()], [.. parts.Where(part => part is not Property)]);

    public static Tag Data(string name, params object[] content) =>
        Element("Data", [new Property("Name", name), .. content]);

    public static Value Text(string text) => new(0x01, Encoding.Unicode.GetBytes(text));

    public static Value Hex(byte type, string bytes) => new(type, Convert.FromHexString(bytes));

    /// <summary>An event whose System element is filled by substitution, as Windows does it.</summary>
    public static Tag Event(int number, byte level, params object[] sections) =>
        Element(
            "Event",
            [
                new Property("xmlns", "http://schemas.microsoft.com/win/2004/08/events/event"),
                Element(
                    "System",
                    Element(
                        "Provider",
                        new Property("Name", "Shop"),
                        new Property("Guid", Hex(0x0F, "33221100554477668899AABBCCDDEEFF"))
                    ),
                    Element("EventID", new Property("Qualifiers", Hex(0x00, "")), Hex(0x06, "7C1B")),
                    Element("Level", new Value(0x04, [level])),
                    Element("Keywords", Hex(0x15, "0000000000008080")),
                    Element(
                        "TimeCreated",
                        new Property("SystemTime", new Value(0x11, BitConverter.GetBytes(FileTimeOf(number))))
                    ),
                    Element("EventRecordID", new Value(0x0A, BitConverter.GetBytes((long)number))),
                    Element("Channel", "Application"),
                    Element("Computer", Text("web01")),
                    Element("Security", new Property("UserID", Hex(0x13, "010100000000000512000000")))
                ),
                .. sections,
            ]
        );

    public static long FileTimeOf(int number) => Start.AddSeconds(number).ToFileTimeUtc();

    public sealed record Tag(string Name, Property[] Attributes, object[] Content);

    public sealed record Property(string Name, object Content);

    /// <summary>A substitution and its value.</summary>
    public sealed record Value(byte Type, byte[] Bytes);

    /// <summary>A document that is a record's or a value's whole BinXML. A value may be put in many times.</summary>
    public sealed record Document(Tag Root, bool HasTemplate = true, int Uses = 1);

    public sealed record Entity(string Name);

    public sealed record CData(string Text);

    public sealed record Instruction(string Target, string Text);
}
