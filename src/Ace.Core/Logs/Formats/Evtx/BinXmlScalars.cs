using System.Globalization;
using System.Text;
using Ace.Records;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Ace.Logs;

/// <summary>Decodes single values. What is text in Event Viewer is spelled as it is there.</summary>
internal static class BinXmlScalars
{
    private const long ExactBelow = 1L << 53;
    private const int SidHeaderSize = 8;

    // The file does not name its code page, and this is the commonest.
    private static readonly Encoding s_ansi = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
    private static readonly ulong s_lastFileTime = (ulong)DateTime.MaxValue.ToFileTimeUtc();

    /// <summary>Bytes that are of an unknown type, or wrong for their type, are kept as hex.</summary>
    public static FieldValue Decode(BinXmlType type, ReadOnlySpan<byte> bytes) =>
        type switch
        {
            BinXmlType.Null => default,
            BinXmlType.String or BinXmlType.XmlText => Encoding.Unicode.GetString(bytes).TrimEnd('\0'),
            BinXmlType.AnsiString => s_ansi.GetString(bytes).TrimEnd('\0'),
            _ when bytes.IsEmpty => default,
            BinXmlType.Boolean => bytes.ContainsAnyExcept((byte)0),
            BinXmlType.Sid when bytes.Length == SizeOfSid(bytes) => Sid(bytes),
            BinXmlType.Size or BinXmlType.Handle when bytes.Length == sizeof(uint) => Decode(BinXmlType.Hex32, bytes),
            BinXmlType.Size or BinXmlType.Handle => Decode(BinXmlType.Hex64, bytes),
            _ when bytes.Length == FixedSizeOf(type) => DecodeFixed(type, bytes),
            _ => (FieldValue)Convert.ToHexString(bytes),
        };

    public static int? FixedSizeOf(BinXmlType type) =>
        type switch
        {
            BinXmlType.Int8 or BinXmlType.UInt8 => 1,
            BinXmlType.Int16 or BinXmlType.UInt16 => 2,
            BinXmlType.Int32 or BinXmlType.UInt32 or BinXmlType.Hex32 or BinXmlType.Real32 or BinXmlType.Boolean => 4,
            BinXmlType.Int64 or BinXmlType.UInt64 or BinXmlType.Hex64 or BinXmlType.Real64 or BinXmlType.FileTime => 8,
            BinXmlType.Guid or BinXmlType.SystemTime => 16,
            _ => null,
        };

    /// <summary>A SID is a revision, a count, an authority of six bytes, and that count of parts.</summary>
    public static int SizeOfSid(ReadOnlySpan<byte> bytes) =>
        bytes.Length < SidHeaderSize ? SidHeaderSize : SidHeaderSize + (sizeof(uint) * bytes[1]);

    /// <summary>The value as a part of some text. A time keeps its fraction and its zone.</summary>
    public static string Spell(FieldValue value) =>
        value.Form == ValueForm.Time
            ? value.Time.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", CultureInfo.InvariantCulture)
            : value.ToString();

    public static FieldValue Whole(Int128 number) =>
        Int128.Abs(number) < ExactBelow
            ? (double)(long)number
            : FieldValue.Digits(number.ToString(CultureInfo.InvariantCulture));

    /// <summary>Windows writes "never" as a time beyond the calendar, which is kept as hex.</summary>
    public static FieldValue FileTime(ulong ticks) =>
        ticks <= s_lastFileTime ? FieldValue.InUtc(DateTime.FromFileTimeUtc((long)ticks)) : Hex(ticks);

    private static FieldValue DecodeFixed(BinXmlType type, ReadOnlySpan<byte> bytes) =>
        type switch
        {
            BinXmlType.Int8 => (sbyte)bytes[0],
            BinXmlType.UInt8 => bytes[0],
            BinXmlType.Int16 => ReadInt16LittleEndian(bytes),
            BinXmlType.UInt16 => ReadUInt16LittleEndian(bytes),
            BinXmlType.Int32 => ReadInt32LittleEndian(bytes),
            BinXmlType.UInt32 => ReadUInt32LittleEndian(bytes),
            BinXmlType.Int64 => Whole(ReadInt64LittleEndian(bytes)),
            BinXmlType.UInt64 => Whole(ReadUInt64LittleEndian(bytes)),
            BinXmlType.Real32 => Widen(ReadSingleLittleEndian(bytes)),
            BinXmlType.Real64 => ReadDoubleLittleEndian(bytes),
            BinXmlType.Hex32 => Hex(ReadUInt32LittleEndian(bytes)),
            BinXmlType.Hex64 => Hex(ReadUInt64LittleEndian(bytes)),
            BinXmlType.Guid => new Guid(bytes).ToString("B").ToUpperInvariant(),
            BinXmlType.FileTime => FileTime(ReadUInt64LittleEndian(bytes)),
            _ => SystemTime(bytes),
        };

    private static string Hex(ulong number) => $"0x{number:x}";

    // By way of its digits, so that 0.1 does not become 0.10000000149.
    private static double Widen(float number) =>
        double.Parse(number.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static string Sid(ReadOnlySpan<byte> bytes)
    {
        ulong authority = ReadUInt64BigEndian(bytes) & 0xFFFF_FFFF_FFFF;
        StringBuilder sid = new();
        sid.Append(CultureInfo.InvariantCulture, $"S-{bytes[0]}-{authority}");
        for (int offset = SidHeaderSize; offset < bytes.Length; offset += sizeof(uint))
        {
            sid.Append('-').Append(ReadUInt32LittleEndian(bytes[offset..]));
        }

        return sid.ToString();
    }

    private static FieldValue SystemTime(ReadOnlySpan<byte> bytes)
    {
        int year = ReadUInt16LittleEndian(bytes);
        int month = ReadUInt16LittleEndian(bytes[2..]);
        int day = ReadUInt16LittleEndian(bytes[6..]); // After the weekday.
        int hour = ReadUInt16LittleEndian(bytes[8..]);
        int minute = ReadUInt16LittleEndian(bytes[10..]);
        int second = ReadUInt16LittleEndian(bytes[12..]);
        int millisecond = ReadUInt16LittleEndian(bytes[14..]);
        bool isMonth = year is >= 1 and <= 9999 && month is >= 1 and <= 12;
        bool isDate = isMonth && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        if (isDate && hour < 24 && minute < 60 && second < 60 && millisecond < 1000)
        {
            return FieldValue.InUtc(new(year, month, day, hour, minute, second, millisecond, TimeSpan.Zero));
        }

        return bytes.ContainsAnyExcept((byte)0) ? Convert.ToHexString(bytes) : null;
    }
}
