using System.Buffers.Binary;

namespace Ace.Logs;

/// <summary>The CRC-32 of RFC 1952. The runtime's own is CRC-32C, which has another polynomial.</summary>
internal static class Crc32
{
    private const uint Polynomial = 0xEDB88320;
    private const int TableLength = 256;

    /// <summary>Table k holds the effect of a byte that k more bytes follow, so that four are taken at once.</summary>
    private static readonly uint[] s_tables = MakeTables();

    /// <param name="bytes">The bytes to sum.</param>
    /// <param name="before">The checksum of the bytes that come before them, if any do.</param>
    public static uint Of(ReadOnlySpan<byte> bytes, uint before = 0)
    {
        uint[] tables = s_tables;
        uint crc = ~before;
        for (; bytes.Length >= sizeof(uint); bytes = bytes[sizeof(uint)..])
        {
            crc ^= BinaryPrimitives.ReadUInt32LittleEndian(bytes);
            crc =
                tables[(3 * TableLength) + (byte)crc]
                ^ tables[(2 * TableLength) + (byte)(crc >> 8)]
                ^ tables[TableLength + (byte)(crc >> 16)]
                ^ tables[crc >> 24];
        }

        foreach (byte last in bytes)
        {
            crc = tables[(byte)(crc ^ last)] ^ (crc >> 8);
        }

        return ~crc;
    }

    private static uint[] MakeTables()
    {
        uint[] tables = new uint[sizeof(uint) * TableLength];
        for (int i = 0; i < tables.Length; i++)
        {
            uint crc = i < TableLength ? (uint)i : tables[i - TableLength];
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * Polynomial);
            }

            tables[i] = crc;
        }

        return tables;
    }
}
