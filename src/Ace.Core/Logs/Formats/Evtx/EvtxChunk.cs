using System.Buffers.Binary;

namespace Ace.Logs;

/// <summary>A run of records that needs nothing else in the file. One object holds each chunk in turn.</summary>
/// <remarks>
/// <code>
/// chunk    0 "ElfChnk\0"         8 first number      16 last number     24 first id     32 last id
///         44 last record's offset  48 free space's offset  52 records' CRC  120 flags  124 header's CRC
///        128 hash tables of names and templates     512 records
/// record   0 "**\0\0"   4 size   8 id   16 time written   24 BinXML ...   the size again
/// </code>
/// </remarks>
internal sealed class EvtxChunk
{
    public const int Size = 1 << 16;
    public const int HeaderSize = 512;

    /// <summary>The start of the header that <see cref="FirstNumberIn"/> needs.</summary>
    public const int NumbersSize = 40;

    private const int RecordHeaderSize = 24;
    private const int MinRecordSize = RecordHeaderSize + sizeof(uint);
    private const uint NoChecksumsFlag = 4;

    /// <summary>The chunk. What a cut-off file lacks is zero.</summary>
    public byte[] Bytes { get; } = new byte[Size];

    /// <summary>How much of the chunk the file has.</summary>
    public int Length { get; set; }

    /// <summary>The chunk's place in the file, from 1.</summary>
    public long Place { get; set; }

    public bool IsEmpty => !Bytes.AsSpan().ContainsAnyExcept((byte)0);

    public bool HasSignature => Bytes.AsSpan().StartsWith("ElfChnk\0"u8);

    public ulong? FirstNumber => FirstNumberIn(Bytes);

    public ulong FirstId => UInt64At(Bytes, 24);

    /// <summary>How many records the header lists, or 0 if it is not to be believed.</summary>
    public int RecordCount => RecordCountIn(Bytes);

    /// <summary>Where the header says that the records end.</summary>
    public int RecordsEnd => (int)Math.Clamp(UInt32At(48), HeaderSize, Size);

    /// <summary>The file ends among the records, so that their checksum says nothing.</summary>
    public bool LacksRecords => Length < RecordsEnd;

    public bool PassesChecksums
    {
        get
        {
            if ((UInt32At(120) & NoChecksumsFlag) != 0 && UInt32At(52) == 0 && UInt32At(124) == 0)
            {
                return true;
            }

            uint header = Crc32.Of(Bytes.AsSpan(128..HeaderSize), before: Crc32.Of(Bytes.AsSpan(..120)));
            return header == UInt32At(124)
                && (LacksRecords || Crc32.Of(Bytes.AsSpan(HeaderSize..RecordsEnd)) == UInt32At(52));
        }
    }

    /// <summary>The number of a chunk's first record, if its range of numbers agrees with its range of ids.</summary>
    public static ulong? FirstNumberIn(ReadOnlySpan<byte> header)
    {
        ulong first = UInt64At(header, 8);
        ulong others = UInt64At(header, 16) - first;
        bool agrees = others == UInt64At(header, 32) - UInt64At(header, 24);
        return agrees && first > 0 && others < Size / MinRecordSize ? first : null;
    }

    public static int RecordCountIn(ReadOnlySpan<byte> header) =>
        FirstNumberIn(header) is null ? 0 : (int)(UInt64At(header, 32) - UInt64At(header, 24) + 1);

    /// <summary>Whether the header promises a record here. Archived logs pad their last record with zeros.</summary>
    public bool ExpectsRecordAt(int offset) =>
        offset < RecordsEnd && (offset <= UInt32At(44) || Bytes.AsSpan(offset..RecordsEnd).ContainsAnyExcept((byte)0));

    /// <summary>The record that starts here, if one does and it is whole.</summary>
    public EvtxRecord? RecordAt(int offset)
    {
        if (Length - offset < MinRecordSize || !Bytes.AsSpan(offset).StartsWith("**\0\0"u8))
        {
            return null;
        }

        uint size = UInt32At(offset + 4);
        if (size < MinRecordSize || size > Length - offset)
        {
            return null;
        }

        int end = offset + (int)size;
        int xmlEnd = end - sizeof(uint);
        if (UInt32At(xmlEnd) != size)
        {
            return null;
        }

        return new(UInt64At(Bytes, offset + 8), UInt64At(Bytes, offset + 16), offset + RecordHeaderSize, xmlEnd, end);
    }

    private static ulong UInt64At(ReadOnlySpan<byte> bytes, int offset) =>
        BinaryPrimitives.ReadUInt64LittleEndian(bytes[offset..]);

    private uint UInt32At(int offset) => BinaryPrimitives.ReadUInt32LittleEndian(Bytes.AsSpan(offset));
}

/// <summary>A record's header, and where its parts lie in its chunk.</summary>
internal readonly record struct EvtxRecord(ulong Id, ulong FileTime, int XmlStart, int XmlEnd, int End);
