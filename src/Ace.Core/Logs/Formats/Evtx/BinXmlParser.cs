using System.Buffers.Binary;
using static Ace.Logs.BinXmlNode;

namespace Ace.Logs;

/// <summary>
/// Turns the tokens of BinXML (MS-EVEN6) into nodes. A chunk spells out a name or a template where it is first used,
/// and points there afterwards, so each is parsed once a chunk.
/// </summary>
internal sealed class BinXmlParser(byte[] chunk, EvtxLimits limits)
{
    /// <summary>On an element, says that it has attributes. Elsewhere it says only that more follows.</summary>
    private const int MoreFlag = 0x40;

    private readonly Dictionary<int, (string Name, int End)> _names = [];
    private readonly Dictionary<int, (BinXmlNode[] Nodes, int End)> _templates = [];

    private enum Token
    {
        EndOfDocument,
        OpenElement,
        CloseStartTag,
        CloseEmptyElement,
        EndElement,
        Text,
        Attribute,
        CData,
        CharacterReference,
        EntityReference,
        InstructionTarget,
        InstructionData,
        TemplateInstance,
        Substitution,
        OptionalSubstitution,
        FragmentHeader,
    }

    public void StartChunk()
    {
        _names.Clear();
        _templates.Clear();
    }

    /// <summary>Parses the document in a stretch of the chunk.</summary>
    public BinXmlNode[] Parse(int start, int end, int depth = 0)
    {
        BinXmlCursor cursor = new(chunk, start, end);
        List<BinXmlNode> nodes = [];
        while (!cursor.IsAtEnd && Next(cursor) != Token.EndOfDocument)
        {
            ReadNode(ref cursor, nodes, depth);

            // A document has one root, and the padding after it may hold anything.
            if (nodes is [.., Element or Instance])
            {
                break;
            }
        }

        return [.. nodes];
    }

    private static Token Next(in BinXmlCursor cursor) => (Token)(cursor.Peek() & ~MoreFlag);

    private static string Entity(string name) =>
        name switch
        {
            "amp" => "&",
            "lt" => "<",
            "gt" => ">",
            "quot" => "\"",
            "apos" => "'",
            _ => $"&{name};",
        };

    private void ReadNode(ref BinXmlCursor cursor, List<BinXmlNode> nodes, int depth)
    {
        EvtxLimits.CheckDepth(depth);
        limits.Spend();
        Token token = Next(cursor);
        byte tokenByte = cursor.ReadByte();
        switch (token)
        {
            case Token.OpenElement:
                nodes.Add(ReadElement(ref cursor, hasAttributes: (tokenByte & MoreFlag) != 0, depth + 1));
                break;
            case Token.TemplateInstance:
                nodes.Add(ReadInstance(ref cursor, depth + 1));
                break;
            case Token.Substitution or Token.OptionalSubstitution:
                nodes.Add(new Substitution(cursor.ReadUInt16(), token == Token.OptionalSubstitution));
                cursor.Take(1); // The type that is expected. Each value brings its own.
                break;
            case Token.Text:
                cursor.Take(1); // The type, which is always a string.
                nodes.Add(new Literal(ReadText(ref cursor)));
                break;
            case Token.CData:
                nodes.Add(new Literal(ReadText(ref cursor)));
                break;
            case Token.CharacterReference:
                nodes.Add(new Literal(char.ToString((char)cursor.ReadUInt16())));
                break;
            case Token.EntityReference:
                nodes.Add(new Literal(Entity(ReadName(ref cursor))));
                break;
            case Token.InstructionTarget:
                ReadName(ref cursor);
                break;
            case Token.InstructionData:
                ReadText(ref cursor);
                break;
            case Token.FragmentHeader:
                cursor.Take(3); // The version and flags.
                break;
            default:
                throw BinXmlCursor.Malformed($"has the token 0x{tokenByte:X2} out of place");
        }
    }

    private Element ReadElement(ref BinXmlCursor cursor, bool hasAttributes, int depth)
    {
        // The size follows a dependency id in templates, and outside them in some files only. The upper half of a
        // size is always zero and the lower half never is, which tells the two layouts apart.
        bool hasDependencyId = cursor.Peek(2) != 0 || cursor.Peek(3) != 0;
        cursor.Take(hasDependencyId ? sizeof(ushort) + sizeof(uint) : sizeof(uint));
        string name = ReadName(ref cursor);
        Property[] attributes = hasAttributes ? ReadAttributes(ref cursor, depth) : [];
        var close = (Token)cursor.ReadByte();
        if (close is not (Token.CloseStartTag or Token.CloseEmptyElement))
        {
            throw BinXmlCursor.Malformed("has a tag that is not closed");
        }

        List<BinXmlNode> content = [];
        if (close == Token.CloseStartTag)
        {
            while (Next(cursor) != Token.EndElement)
            {
                ReadNode(ref cursor, content, depth);
            }

            cursor.Take(1);
        }

        return new(name[(name.IndexOf(':') + 1)..], attributes, [.. content]);
    }

    private Property[] ReadAttributes(ref BinXmlCursor cursor, int depth)
    {
        cursor.Take(sizeof(uint)); // The list's size.
        List<Property> attributes = [];
        while (Next(cursor) == Token.Attribute)
        {
            cursor.Take(1);
            string name = ReadName(ref cursor);
            List<BinXmlNode> content = [];
            while (Next(cursor) is not (Token.Attribute or Token.CloseStartTag or Token.CloseEmptyElement))
            {
                ReadNode(ref cursor, content, depth);
            }

            if (!name.StartsWith("xmlns", StringComparison.Ordinal))
            {
                attributes.Add(new(name[(name.IndexOf(':') + 1)..], [.. content]));
            }
        }

        return [.. attributes];
    }

    private string ReadName(ref BinXmlCursor cursor)
    {
        int offset = cursor.ReadExtent();
        if (!_names.TryGetValue(offset, out (string Name, int End) known))
        {
            BinXmlCursor definition = new(chunk, offset, chunk.Length);
            definition.Take(sizeof(uint) + sizeof(ushort)); // The next name in the hash table, and the hash.
            known.Name = definition.ReadText();
            known.End = definition.Position + sizeof(char);
            limits.Spend(known.Name.Length);
            _names[offset] = known;
        }

        if (offset == cursor.Position)
        {
            cursor.Take(known.End - offset);
        }

        limits.Spend(known.Name.Length);
        return known.Name;
    }

    private Instance ReadInstance(ref BinXmlCursor cursor, int depth)
    {
        cursor.Take(1 + sizeof(uint)); // A version, and the start of the template's GUID.
        int offset = cursor.ReadExtent();
        if (!_templates.TryGetValue(offset, out (BinXmlNode[] Nodes, int End) template))
        {
            BinXmlCursor definition = new(chunk, offset, chunk.Length);
            definition.Take(sizeof(uint) + 16); // The next template in the hash table, and the GUID.
            int size = definition.Take(definition.ReadExtent()).Length;
            template.End = definition.Position;
            template.Nodes = Parse(template.End - size, template.End, depth);
            _templates[offset] = template;
        }

        if (offset == cursor.Position)
        {
            cursor.Take(template.End - offset);
        }

        return new(template.Nodes, ReadValues(ref cursor, depth));
    }

    /// <summary>A count, then each value's size and type in four bytes, then the values.</summary>
    private BinXmlValue[] ReadValues(ref BinXmlCursor cursor, int depth)
    {
        int count = cursor.ReadExtent();
        ReadOnlySpan<byte> descriptors = cursor.Take(4 * count);
        limits.Spend(count * EvtxLimits.NodeSize);
        var values = new BinXmlValue[count];
        for (int i = 0; i < count; i++)
        {
            int size = BinaryPrimitives.ReadUInt16LittleEndian(descriptors[(4 * i)..]);
            var type = (BinXmlType)descriptors[(4 * i) + 2];
            int start = cursor.Position;
            cursor.Take(size);
            BinXmlNode[]? document = type == BinXmlType.BinXml ? Parse(start, cursor.Position, depth) : null;
            values[i] = new(type, chunk.AsMemory(start, size), document);
        }

        return values;
    }

    private string ReadText(ref BinXmlCursor cursor)
    {
        string text = cursor.ReadText();
        limits.Spend(text.Length);
        return text;
    }
}
