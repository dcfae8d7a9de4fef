using static System.Buffers.Binary.BinaryPrimitives;

namespace Ace.Logs;

/// <summary>Finds the members of a zip that has lost its directory, by going from one header to the next.</summary>
internal static class ZipSalvage
{
    /// <summary>A signature, the CRC-32, and two sizes of four or eight bytes.</summary>
    private const int DescriptorSize = 16;
    private const int WideDescriptorSize = 24;

    public static IEnumerable<ZipEntry> Entries(ByteSource source, CancellationToken cancellation)
    {
        long offset = 0;
        while (HeaderAt(source, offset) is var (entry, dataStart))
        {
            offset = dataStart + entry.PackedSize;
            if (entry.HasLateSizes)
            {
                (entry, offset) = WithLateSizes(entry, source, dataStart, cancellation);
            }

            yield return entry;
        }
    }

    private static (ZipEntry Entry, long DataStart)? HeaderAt(ByteSource source, long offset)
    {
        byte[] header = new byte[ZipEntry.HeaderSize];
        if (source.Fill(offset, header) < header.Length || !header.AsSpan().StartsWith(ZipEntry.HeaderSignature))
        {
            return null;
        }

        byte[] tail = new byte[ZipEntry.TailOfHeader(header)];
        if (source.Fill(offset + header.Length, tail) < tail.Length)
        {
            return null;
        }

        return (ZipEntry.FromHeader(header, tail, offset), offset + header.Length + tail.Length);
    }

    /// <summary>The data ends at the first descriptor whose packed size is its own distance from the start.</summary>
    private static (ZipEntry Entry, long End) WithLateSizes(
        ZipEntry entry,
        ByteSource source,
        long dataStart,
        CancellationToken cancellation
    )
    {
        const int Step = 16 << 10;
        byte[] window = new byte[Step + WideDescriptorSize];
        for (long passed = 0; dataStart + passed < source.Length; passed += Step)
        {
            cancellation.ThrowIfCancellationRequested();
            int length = source.Fill(dataStart + passed, window, out _);
            window.AsSpan(length).Clear();
            for (int i = 0; i < Step && i + DescriptorSize <= length; i++)
            {
                ReadOnlySpan<byte> found = window.AsSpan(i);
                if (found.StartsWith("PK\u0007\u0008"u8) && ReadUInt32LittleEndian(found[8..]) == (uint)(passed + i))
                {
                    return Described(entry with { PackedSize = passed + i }, found, dataStart);
                }
            }

            if (length < Step)
            {
                break;
            }
        }

        // It reaches beyond the end, so reading it will say that it is cut off.
        ZipEntry endless = entry with { PackedSize = TarHeader.MaxSize, Size = TarHeader.MaxSize };
        return (endless, source.Length);
    }

    private static (ZipEntry Entry, long End) Described(ZipEntry entry, ReadOnlySpan<byte> descriptor, long dataStart)
    {
        uint narrowSize = ReadUInt32LittleEndian(descriptor[12..]);
        bool isWide = narrowSize == entry.PackedSize >> 32 && !descriptor[DescriptorSize..].StartsWith("PK"u8);
        ZipEntry described = entry with
        {
            Crc = ReadUInt32LittleEndian(descriptor[4..]),
            Size = isWide ? ZipEntry.LongNumber(descriptor[16..]) : narrowSize,
        };
        return (described, dataStart + entry.PackedSize + (isWide ? WideDescriptorSize : DescriptorSize));
    }
}
