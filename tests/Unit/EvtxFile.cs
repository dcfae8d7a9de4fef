using Ace.Logs;
using static Ace.Tests.EvtxXml;

namespace Ace.Tests;

/// <summary>Makes .evtx files.</summary>
internal static class EvtxFile
{
    public const int HeaderSize = 4096;
    public const int ChunkSize = 65536;

    /// <summary>A value of each type that evtxexport can show, and how the reader should.</summary>
    public static readonly (Value Value, string Shown)[] CommonValues =
    [
        (Text("naïve 名前"), "'naïve 名前'"),
        (Hex(0x02, "636166E9"), "'café'"),
        (Hex(0x03, "7E"), "126"),
        (Hex(0x04, "FE"), "254"),
        (Hex(0x05, "FE7F"), "32766"),
        (Hex(0x06, "FEFF"), "65534"),
        (Hex(0x07, "FEFFFF7F"), "2147483646"),
        (Hex(0x08, "FEFFFFFF"), "4294967294"),
        (Hex(0x09, "0100000000002000"), "9007199254740993"),
        (Hex(0x0A, "FEFFFFFFFFFFFFFF"), "18446744073709551614"),
        (Hex(0x0D, "01000000"), "True"),
        (Hex(0x0E, "00FF10"), "'00FF10'"),
        (Hex(0x0F, "33221100554477668899AABBCCDDEEFF"), "'{00112233-4455-6677-8899-AABBCCDDEEFF}'"),
        (new(0x11, BitConverter.GetBytes(FileTimeOf(5))), "2024-03-01 12:00:05"),
        (Hex(0x12, "E807020004001D0017003B003A00E703"), "2024-02-29 23:59:58"),
        (Hex(0x13, "01020000000000052000000020020000"), "'S-1-5-32-544'"),
        (Hex(0x14, "E7030000"), "'0x3e7'"),
        (Hex(0x15, "E703000000000080"), "'0x80000000000003e7'"),
    ];

    /// <summary>The other types, arrays, bytes that do not fit, and negatives, which evtxexport misprints.</summary>
    public static readonly (Value Value, string Shown)[] RareValues =
    [
        (Hex(0x03, "FE"), "-2"),
        (Hex(0x05, "FEFF"), "-2"),
        (Hex(0x07, "FEFFFFFF"), "-2"),
        (Hex(0x09, "FEFFFFFFFFFFFFFF"), "-2"),
        (Hex(0x09, "0000000000000080"), "-9223372036854775808"),
        (new(0x0B, BitConverter.GetBytes(0.1f)), "0.1"),
        (new(0x0C, BitConverter.GetBytes(-2.5)), "-2.5"),
        (Hex(0x10, "10000000"), "'0x10'"),
        (Hex(0x10, "1000000001000000"), "'0x100000010'"),
        (Hex(0x20, "10000000"), "'0x10'"),
        (Text("<a/>") with { Type = 0x23 }, "'<a/>'"),
        (Text("a\0\0b\0") with { Type = 0x81 }, "[a, , b]"),
        (Hex(0x82, "610062"), "[a, b]"),
        (Hex(0x86, "01000200"), "[1, 2]"),
        (Hex(0x8D, "0100000000000000"), "[True, False]"),
        (Hex(0x90, "010000000200000003000000"), "[0x1, 0x2, 0x3]"),
        (new(0x91, BitConverter.GetBytes(FileTimeOf(5))), "[2024-03-01T12:00:05Z]"),
        (Hex(0x93, "01010000000000051200000001020000000000052000000020020000"), "[S-1-5-18, S-1-5-32-544]"),
        (Hex(0x81, ""), ""),
        (Hex(0x11, "FFFFFFFFFFFFFF7F"), "'0x7fffffffffffffff'"),
        (Hex(0x12, "00000000000000000000000000000000"), ""),
        (Hex(0x08, "0102"), "'0102'"),
        (Hex(0x7F, "0102"), "'0102'"),
    ];

    public static Tag EventDataOf((Value Value, string Shown)[] cases) =>
        Element("EventData", [.. cases.Select((item, i) => Data($"V{i}", item.Value))]);

    /// <summary>A chunk of ten plain events.</summary>
    public static byte[] Chunk(int firstNumber) =>
        Chunk(firstNumber, [.. Enumerable.Range(firstNumber, 10).Select(Order)]);

    public static byte[] Chunk(int firstNumber, params Document[] records)
    {
        byte[] chunk = new byte[ChunkSize];
        using EvtxChunkWriter writer = new(chunk);
        writer.WriteChunk(firstNumber, records);
        return MendChecksums(chunk);
    }

    public static Document Order(int number) =>
        new(Event(number, 4, new Document(Element("EventData", Data("Order", Text($"A{number}"))))));

    public static byte[] MendChecksums(byte[] chunk)
    {
        int end = Math.Clamp(BitConverter.ToInt32(chunk, 48), 512, ChunkSize);
        BitConverter.TryWriteBytes(chunk.AsSpan(52), Crc32.Of(chunk.AsSpan(512..end)));
        BitConverter.TryWriteBytes(chunk.AsSpan(124), Crc32.Of([.. chunk[..120], .. chunk[128..512]]));
        return chunk;
    }

    /// <summary>A dirty file's header counts only its first chunk.</summary>
    public static byte[] Of(byte[][] chunks, bool isDirty = false)
    {
        int count = isDirty ? 1 : chunks.Length;
        byte[] header = new byte[HeaderSize];
        using BinaryWriter writer = new(new MemoryStream(header));
        writer.Write("ElfFile\0"u8);
        writer.Write(0L);
        writer.Write(count - 1L);
        writer.Write(BitConverter.ToInt64(chunks[count - 1], 32) + 1);
        writer.Write(128);
        writer.Write([1, 0, 3, 0]);
        writer.Write((ushort)HeaderSize);
        writer.Write((ushort)count);
        writer.Seek(120, SeekOrigin.Begin);
        writer.Write(isDirty ? 1 : 0);
        writer.Write(Crc32.Of(header.AsSpan(..120)));
        return [.. header, .. chunks.SelectMany(chunk => chunk)];
    }

    /// <summary>Where a chunk's record starts, counting records from 0.</summary>
    public static int OffsetOf(byte[] chunk, int record) =>
        Enumerable.Range(0, record).Aggregate(512, (offset, _) => offset + BitConverter.ToInt32(chunk, offset + 4));
}
