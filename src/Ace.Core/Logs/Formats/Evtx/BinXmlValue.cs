using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ace.Records;

namespace Ace.Logs;

internal enum BinXmlType : byte
{
    Null,
    String,
    AnsiString,
    Int8,
    UInt8,
    Int16,
    UInt16,
    Int32,
    UInt32,
    Int64,
    UInt64,
    Real32,
    Real64,
    Boolean,
    Binary,
    Guid,
    Size,
    FileTime,
    SystemTime,
    Sid,
    Hex32,
    Hex64,
    Handle = 0x20,
    BinXml = 0x21,
    XmlText = 0x23,

    /// <summary>Added to another type, for an array of it.</summary>
    ArrayFlag = 0x80,
}

/// <summary>A value that a record gives its template. It is decoded only if it is wanted.</summary>
/// <param name="Type">What the bytes are.</param>
/// <param name="Bytes">A part of the chunk.</param>
/// <param name="Document">What the bytes parse to, if they are nested BinXML.</param>
internal readonly record struct BinXmlValue(BinXmlType Type, ReadOnlyMemory<byte> Bytes, BinXmlNode[]? Document)
{
    public bool IsArray => Type >= BinXmlType.ArrayFlag;

    private BinXmlType ItemType => Type & ~BinXmlType.ArrayFlag;

    public FieldValue Decode(EvtxLimits limits)
    {
        if (IsArray)
        {
            return FieldValue.Set([.. DecodeItems(limits).Select(BinXmlScalars.Spell)]);
        }

        FieldValue value = BinXmlScalars.Decode(Type, Bytes.Span);
        limits.Spend(Math.Max(Bytes.Length, value.Text.Length));
        return value;
    }

    public List<FieldValue> DecodeItems(EvtxLimits limits)
    {
        List<FieldValue> items = [];
        ReadOnlySpan<byte> rest = Bytes.Span;
        while (!rest.IsEmpty)
        {
            int size = Math.Min(SizeOfFirstItem(rest), rest.Length);
            FieldValue item = BinXmlScalars.Decode(ItemType, rest[..size]);
            limits.Spend(Math.Max(size, item.Text.Length));
            items.Add(item);
            rest = rest[size..];
        }

        return items;
    }

    private static int SizeWithTerminator<T>(ReadOnlySpan<byte> bytes)
        where T : unmanaged, IEquatable<T>
    {
        int length = MemoryMarshal.Cast<byte, T>(bytes).IndexOf(default(T));
        return length < 0 ? bytes.Length : (length + 1) * Unsafe.SizeOf<T>();
    }

    private int SizeOfFirstItem(ReadOnlySpan<byte> items) =>
        ItemType switch
        {
            BinXmlType.String or BinXmlType.XmlText => SizeWithTerminator<char>(items),
            BinXmlType.AnsiString => SizeWithTerminator<byte>(items),
            BinXmlType.Sid => BinXmlScalars.SizeOfSid(items),

            // The file does not say how wide its machine's pointers were.
            BinXmlType.Size or BinXmlType.Handle => Bytes.Length % sizeof(ulong) == 0 ? sizeof(ulong) : sizeof(uint),
            _ => BinXmlScalars.FixedSizeOf(ItemType) ?? items.Length,
        };
}
