using System.Text;
using static Ace.Tests.EvtxXml;

namespace Ace.Tests;

/// <summary>Writes one chunk, sharing names and templates between its records as Windows does.</summary>
internal sealed class EvtxChunkWriter(byte[] chunk) : BinaryWriter(new MemoryStream(chunk))
{
    private readonly Dictionary<string, int> _names = [];
    private readonly Dictionary<string, int> _templates = [];

    private int Position
    {
        get => (int)BaseStream.Position;
        set => BaseStream.Position = value;
    }

    public void WriteChunk(long firstNumber, Document[] records)
    {
        Position = 512;
        int lastStart = 0;
        for (int i = 0; i < records.Length; i++)
        {
            lastStart = Position;
            WriteRecord(firstNumber + i, records[i]);
        }

        int end = Position;
        Position = 0;
        Write("ElfChnk\0"u8);
        for (int numbersThenIds = 0; numbersThenIds < 2; numbersThenIds++)
        {
            Write(firstNumber);
            Write(firstNumber + records.Length - 1);
        }

        Write(128);
        Write(lastStart);
        Write(end);
    }

    private static IEnumerable<object> ValuesIn(object part) =>
        part switch
        {
            Tag tag => tag.Attributes.Select(attribute => attribute.Content).Concat(tag.Content).SelectMany(ValuesIn),
            Value or Document => [part],
            _ => [],
        };

    private static string ShapeOf(object part) =>
        part switch
        {
            Tag tag => $"<{tag.Name} {string.Concat(tag.Attributes.Concat(tag.Content).Select(ShapeOf))}>",
            Property attribute => $"{attribute.Name}={ShapeOf(attribute.Content)}",
            Value value => $"%{value.Type}",
            Document document => $"%{document.Uses} documents",
            _ => part.ToString(),
        };

    private static byte TypeOf(object value) => value is Value plain ? plain.Type : (byte)0x21;

    private void WriteRecord(long number, Document document)
    {
        int start = Position;
        Write("**\0\0"u8);
        Write(0);
        Write(number);
        Write(FileTimeOf((int)number));
        WriteDocument(document);
        Write(new byte[4 + (-Position & 7)]);
        int size = Position + 4 - start;
        Write(size);
        BitConverter.TryWriteBytes(chunk.AsSpan(start + 4), size);
    }

    private void WriteDocument(Document document)
    {
        Write([0x0F, 1, 1, 0]);
        if (document.HasTemplate)
        {
            WriteTemplate(document.Root);
            WriteValues([.. ValuesIn(document.Root)]);
        }
        else
        {
            WriteElement(document.Root, values: null);
        }

        Write((byte)0);
    }

    private void WriteTemplate(Tag root)
    {
        Write([0x0C, 1, 0, 0, 0, 0]);
        if (WriteReference(_templates, ShapeOf(root)))
        {
            Write(new byte[20]);
            WriteWithSize(() =>
            {
                Write([0x0F, 1, 1, 0]);
                WriteElement(root, []);
                Write((byte)0);
            });
        }
    }

    private void WriteValues(object[] values)
    {
        Write(values.Length);
        int descriptors = Position;
        Position += 4 * values.Length;
        for (int i = 0; i < values.Length; i++)
        {
            int start = Position;
            if (values[i] is Document nested)
            {
                WriteDocument(nested);
            }
            else
            {
                Write(((Value)values[i]).Bytes);
            }

            BitConverter.TryWriteBytes(
                chunk.AsSpan(descriptors + (4 * i)),
                Position - start + (TypeOf(values[i]) << 16)
            );
        }
    }

    /// <summary>The values are those that the template has used so far, or null outside a template.</summary>
    private void WriteElement(Tag tag, List<object>? values)
    {
        Write((byte)(tag.Attributes.Length > 0 ? 0x41 : 0x01));
        if (values is not null)
        {
            Write(ushort.MaxValue);
        }

        WriteWithSize(() =>
        {
            WriteName(tag.Name);
            if (tag.Attributes.Length > 0)
            {
                WriteWithSize(() => WriteAttributes(tag.Attributes, values));
            }

            if (tag.Content.Length == 0)
            {
                Write((byte)0x03);
                return;
            }

            Write((byte)0x02);
            Array.ForEach(tag.Content, part => WriteContent(part, values));
            Write((byte)0x04);
        });
    }

    private void WriteAttributes(Property[] attributes, List<object>? values)
    {
        for (int i = 0; i < attributes.Length; i++)
        {
            Write((byte)(i < attributes.Length - 1 ? 0x46 : 0x06));
            WriteName(attributes[i].Name);
            WriteContent(attributes[i].Content, values);
        }
    }

    private void WriteContent(object part, List<object>? values)
    {
        switch (part)
        {
            case Tag tag:
                WriteElement(tag, values);
                break;
            case string text:
                WriteText([0x05, 1], text);
                break;
            case CData data:
                WriteText([0x07], data.Text);
                break;
            case char character:
                Write([0x08, (byte)character, (byte)(character >> 8)]);
                break;
            case Entity entity:
                Write((byte)0x09);
                WriteName(entity.Name);
                break;
            case Instruction instruction:
                Write((byte)0x0A);
                WriteName(instruction.Target);
                WriteText([0x0B], instruction.Text);
                break;
            default:
                byte token = (byte)(TypeOf(part) == 0 ? 0x0E : 0x0D);
                for (int uses = (part as Document)?.Uses ?? 1; uses > 0; uses--)
                {
                    Write([token, (byte)values.Count, (byte)(values.Count >> 8), TypeOf(part)]);
                }

                values.Add(part);
                break;
        }
    }

    private void WriteName(string name)
    {
        if (WriteReference(_names, name))
        {
            WriteText(new byte[6], name);
            Write((ushort)0);
        }
    }

    /// <summary>Writes where something is defined, and says whether the definition must follow.</summary>
    private bool WriteReference(Dictionary<string, int> offsets, string key)
    {
        bool isNew = offsets.TryAdd(key, Position + 4);
        Write(offsets[key]);
        return isNew;
    }

    private void WriteText(byte[] prefix, string text)
    {
        Write(prefix);
        Write((ushort)text.Length);
        Write(Encoding.Unicode.GetBytes(text));
    }

    private void WriteWithSize(Action write)
    {
        int start = Position;
        Write(0);
        write();
        BitConverter.TryWriteBytes(chunk.AsSpan(start), Position - start - 4);
    }
}
