using System.Text;
using System.Text.Unicode;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Ace.Logs;

/// <summary>What a zip says of one member, in its directory or in the header before its data.</summary>
/// <remarks>
/// <code>
/// both       0 flags   2 method   4 time   6 date   8 CRC-32   12 packed size   16 size   20, 22 lengths of name, extras
/// header     "PK" 3 4   version    both    name   extras   data
/// directory  "PK" 1 2   4 made by   6 version   8 both   32 length of comment   38 attributes   42 header's offset
///            46 name   extras   comment
/// </code>
/// </remarks>
internal sealed record ZipEntry(string Name, int Flags, int Method, DateTimeOffset? Written)
{
    public const string Format = "zip";
    public const int HeaderSize = 30;
    public const int DirectoryEntrySize = 46;

    private const long MaxNumber = 1L << 44;
    private const int Zip64Tag = 1;

    private static readonly Encoding s_dos = CodePagesEncodingProvider.Instance.GetEncoding(437)!;

    public static ReadOnlySpan<byte> HeaderSignature => "PK\u0003\u0004"u8;

    public uint Crc { get; init; }

    public long PackedSize { get; init; }

    public long Size { get; init; }

    /// <summary>Where its header is.</summary>
    public long Offset { get; init; }

    public bool IsLink { get; init; }

    public bool IsFile => !IsLink && Name is not [.., '/' or '\\'];

    public bool IsEncrypted => (Flags & 1) != 0;

    /// <summary>Its header was written before its sizes were known, so they follow its data.</summary>
    public bool HasLateSizes => (Flags & 8) != 0;

    /// <summary>The length of the name and the extras after a header.</summary>
    public static int TailOfHeader(ReadOnlySpan<byte> header) =>
        ReadUInt16LittleEndian(header[26..]) + ReadUInt16LittleEndian(header[28..]);

    /// <summary>The length of the name, the extras and the comment after an entry of the directory.</summary>
    public static int TailOfDirectoryEntry(ReadOnlySpan<byte> entry) =>
        TailOfHeader(entry[2..]) + ReadUInt16LittleEndian(entry[32..]);

    public static ZipEntry FromHeader(ReadOnlySpan<byte> header, ReadOnlySpan<byte> tail, long offset) =>
        Parse(header[6..], tail, offset: 0) with
        {
            Offset = offset,
        };

    public static ZipEntry FromDirectory(ReadOnlySpan<byte> entry, ReadOnlySpan<byte> tail)
    {
        bool isFromUnix = entry[5] == 3;
        return Parse(entry[8..], tail, ReadUInt32LittleEndian(entry[42..])) with
        {
            IsLink = isFromUnix && entry[41] >> 4 == 0xA,
        };
    }

    public static long LongNumber(ReadOnlySpan<byte> bytes) =>
        bytes.Length >= sizeof(long) && ReadInt64LittleEndian(bytes) is >= 0 and <= MaxNumber and long number
            ? number
            : throw LogException.Damaged(Format);

    private static ZipEntry Parse(ReadOnlySpan<byte> fields, ReadOnlySpan<byte> tail, uint offset)
    {
        ReadOnlySpan<byte> name = tail[..ReadUInt16LittleEndian(fields[20..])];
        ReadOnlySpan<byte> wide = Zip64In(tail.Slice(name.Length, ReadUInt16LittleEndian(fields[22..])));

        // Many tools write UTF-8 without setting its flag.
        string text = (Utf8.IsValid(name) ? Encoding.UTF8 : s_dos).GetString(name);
        return new(text, ReadUInt16LittleEndian(fields), ReadUInt16LittleEndian(fields[2..]), TimeOf(fields[4..]))
        {
            Crc = ReadUInt32LittleEndian(fields[8..]),
            Size = Widen(ReadUInt32LittleEndian(fields[16..]), ref wide),
            PackedSize = Widen(ReadUInt32LittleEndian(fields[12..]), ref wide),
            Offset = Widen(offset, ref wide),
        };
    }

    /// <summary>A number that is all ones stands for the next one in the Zip64 field.</summary>
    private static long Widen(uint number, ref ReadOnlySpan<byte> wide)
    {
        if (number != uint.MaxValue || wide.IsEmpty)
        {
            return number;
        }

        long widened = LongNumber(wide);
        wide = wide[sizeof(long)..];
        return widened;
    }

    private static ReadOnlySpan<byte> Zip64In(ReadOnlySpan<byte> extras)
    {
        while (extras.Length >= 4)
        {
            int end = Math.Min(extras.Length, 4 + ReadUInt16LittleEndian(extras[2..]));
            if (ReadUInt16LittleEndian(extras) == Zip64Tag)
            {
                return extras[4..end];
            }

            extras = extras[end..];
        }

        return [];
    }

    /// <summary>MS-DOS's time, which has no zone. Tools that keep no time write its first day, in 1980.</summary>
    private static DateTimeOffset? TimeOf(ReadOnlySpan<byte> fields)
    {
        int time = ReadUInt16LittleEndian(fields);
        int date = ReadUInt16LittleEndian(fields[2..]);
        if (date >> 9 == 0)
        {
            return null;
        }

        DateTimeOffset year = new(1980 + (date >> 9), 1, 1, 0, 0, 0, TimeSpan.Zero);
        TimeSpan sinceMonth = new((date & 31) - 1, time >> 11, (time >> 5) & 63, 2 * (time & 31));
        return year.AddMonths(((date >> 5) & 15) - 1) + sinceMonth;
    }
}
