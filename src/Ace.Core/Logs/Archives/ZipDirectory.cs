using static System.Buffers.Binary.BinaryPrimitives;

namespace Ace.Logs;

/// <summary>Reads the list of members at the end of a zip.</summary>
/// <remarks>
/// <code>
/// [Zip64 end  "PK" 6 6   32 count   40 directory's size   48 its offset]   [locator  "PK" 6 7   8 that end's offset]
/// end         "PK" 5 6   10 count   12 directory's size   16 its offset   20 length of comment   22 comment
/// </code>
/// </remarks>
internal static class ZipDirectory
{
    private const int EndSize = 22;
    private const int LocatorSize = 20;
    private const int WideEndSize = 56;

    // The directory is held in memory. This leaves each member of the fullest zip a name of 600 bytes.
    private const int MaxSize = 64 << 20;

    public static ReadOnlySpan<byte> EndSignature => "PK\u0005\u0006"u8;

    /// <summary>Null if there is no end, as in a zip that is cut off.</summary>
    /// <exception cref="LogException">The directory is damaged, or past a limit.</exception>
    public static List<ZipEntry>? Read(ByteSource source, ArchiveBudget budget)
    {
        if (FindEnd(source) is not var (count, size, offset))
        {
            return null;
        }

        budget.Expect(count, unpacked: 0);
        if (size > MaxSize)
        {
            throw UnpackLimits.Exceeded($"Its list of members is longer than the limit of {MaxSize >> 20} MiB.");
        }

        List<ZipEntry> entries = [];
        long end = offset + size;
        while (offset < end)
        {
            byte[] entry = Take(source, offset, ZipEntry.DirectoryEntrySize, "PK\u0001\u0002"u8);
            byte[] tail = Take(source, offset + entry.Length, ZipEntry.TailOfDirectoryEntry(entry), []);
            entries.Add(ZipEntry.FromDirectory(entry, tail));
            budget.Expect(entries.Count, unpacked: 0);
            offset += entry.Length + tail.Length;
        }

        // Some tools let the count wrap at 65,536.
        return (ushort)entries.Count == (ushort)count ? entries : throw LogException.Damaged(ZipEntry.Format);
    }

    public static byte[] Take(ByteSource source, long offset, int count, ReadOnlySpan<byte> signature)
    {
        byte[] bytes = new byte[count];
        bool isThere = source.Fill(offset, bytes) == count && bytes.AsSpan().StartsWith(signature);
        return isThere ? bytes : throw LogException.Damaged(ZipEntry.Format);
    }

    private static (long Count, long Size, long Offset)? FindEnd(ByteSource source)
    {
        byte[] last = new byte[Math.Min(source.Length, LocatorSize + EndSize + ushort.MaxValue)];
        long start = source.Length - last.Length;
        source.Fill(start, last);
        int place = last.AsSpan(0, Math.Max(0, last.Length - EndSize + EndSignature.Length)).LastIndexOf(EndSignature);
        if (place < 0)
        {
            return null;
        }

        if (place >= LocatorSize && last.AsSpan(place - LocatorSize).StartsWith("PK\u0006\u0007"u8))
        {
            long wideOffset = ZipEntry.LongNumber(last.AsSpan(place - LocatorSize + 8));
            ReadOnlySpan<byte> wide = Take(source, wideOffset, WideEndSize, "PK\u0006\u0006"u8);
            return (ZipEntry.LongNumber(wide[32..]), ZipEntry.LongNumber(wide[40..]), ZipEntry.LongNumber(wide[48..]));
        }

        ReadOnlySpan<byte> end = last.AsSpan(place);
        long size = ReadUInt32LittleEndian(end[12..]);
        long offset = ReadUInt32LittleEndian(end[16..]);

        // Otherwise it is the end of another zip, stored in this one or joined to it.
        return offset + size == start + place
            ? (ReadUInt16LittleEndian(end[10..]), size, offset)
            : throw LogException.Damaged(ZipEntry.Format);
    }
}
