using System.Buffers.Binary;
using System.IO.Compression;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Ace.Storage;

/// <summary>
/// What is around every model's body. Numbers are little-endian.
/// <code>
///  0  8  magic: 89 'A' 'C' 'E' 0D 0A 1A 0A
///  8  2  format version
/// 10  2  kind
/// 12  4  length of the body
/// 16  4  length of the packed body, n
/// 20  n  the body, packed with Deflate
///  .  4  CRC-32C of all that comes before
/// </code>
/// </summary>
internal static class Envelope
{
    public const ushort Version = 2;

    private const int VersionOffset = 8;
    private const int KindOffset = 10;
    private const int BodyLengthOffset = 12;
    private const int PackedLengthOffset = 16;
    private const int HeaderLength = 20;
    private const int ChecksumLength = 4;

    // As in PNG, the first byte and the line ends show a transfer that took the file for text.
    private static ReadOnlySpan<byte> Magic => [0x89, (byte)'A', (byte)'C', (byte)'E', 0x0D, 0x0A, 0x1A, 0x0A];

    public static byte[] Seal(ModelKind kind, ReadOnlySpan<byte> body)
    {
        byte[] packed = Pack(body, CompressionLevel.Fastest);
        if (body.Length > MaxBodyLength(packed.Length))
        {
            packed = Pack(body, CompressionLevel.NoCompression);
        }

        byte[] file = [.. Magic, .. new byte[HeaderLength - Magic.Length], .. packed, .. new byte[ChecksumLength]];
        BinaryPrimitives.WriteUInt16LittleEndian(file.AsSpan(VersionOffset), Version);
        BinaryPrimitives.WriteUInt16LittleEndian(file.AsSpan(KindOffset), (ushort)kind);
        BinaryPrimitives.WriteInt32LittleEndian(file.AsSpan(BodyLengthOffset), body.Length);
        BinaryPrimitives.WriteInt32LittleEndian(file.AsSpan(PackedLengthOffset), packed.Length);
        BinaryPrimitives.WriteUInt32LittleEndian(
            file.AsSpan(^ChecksumLength),
            Checksum(file.AsSpan(..^ChecksumLength))
        );
        return file;
    }

    /// <summary>Reads a seekable stream, and allocates nothing on the header's word alone.</summary>
    public static (ModelKind Kind, byte[] Body, int Version) Open(Stream stream)
    {
        Span<byte> header = stackalloc byte[HeaderLength];
        header = header[..stream.ReadAtLeast(header, HeaderLength, throwOnEndOfStream: false)];
        CheckStart(header);
        long packedLength = BinaryPrimitives.ReadUInt32LittleEndian(header[PackedLengthOffset..]);
        long expected = HeaderLength + packedLength + ChecksumLength;
        if (stream.Length != expected || expected > Array.MaxLength)
        {
            string fault = stream.Length < expected ? "cut off" : "too long";
            throw ModelException.Damaged($"it is {fault}, with {stream.Length} bytes where its header says {expected}");
        }

        byte[] file = new byte[expected];
        header.CopyTo(file);
        stream.ReadExactly(file.AsSpan(HeaderLength));
        if (!EndsWithChecksum(file))
        {
            throw ModelException.Damaged("its checksum does not match");
        }

        int kind = BinaryPrimitives.ReadUInt16LittleEndian(header[KindOffset..]);
        if (kind > byte.MaxValue || !Enum.IsDefined((ModelKind)kind))
        {
            throw new ModelException(
                ModelFault.NewerModel,
                $"It is a kind of model ({kind}) that this release does not know. Update Ace."
            );
        }

        long bodyLength = BinaryPrimitives.ReadUInt32LittleEndian(header[BodyLengthOffset..]);
        byte[] body = Unpack(new(file, HeaderLength, (int)packedLength), bodyLength);
        return ((ModelKind)kind, body, VersionIn(header));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
        {
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }

        foreach (byte last in bytes)
        {
            crc = BitOperations.Crc32C(crc, last);
        }

        return ~crc;
    }

    /// <summary>Whether the last four bytes are the checksum of those before them.</summary>
    public static bool EndsWithChecksum(ReadOnlySpan<byte> bytes) =>
        bytes.Length >= ChecksumLength
        && Checksum(bytes[..^ChecksumLength]) == BinaryPrimitives.ReadUInt32LittleEndian(bytes[^ChecksumLength..]);

    // A small file must not unpack to a huge one. The rare body that packs better than this is stored as it is.
    private static long MaxBodyLength(long packedLength) => Math.Min(Array.MaxLength, (4 << 20) + (64 * packedLength));

    private static int VersionIn(ReadOnlySpan<byte> header) =>
        BinaryPrimitives.ReadUInt16LittleEndian(header[VersionOffset..]);

    private static void CheckStart(ReadOnlySpan<byte> header)
    {
        if (header.IsEmpty)
        {
            throw new ModelException(ModelFault.NotAModel, "It is empty, and not a saved model.");
        }

        if (!header.StartsWith(Magic) && !Magic.StartsWith(header))
        {
            bool wasCopiedAsText = header.IndexOf("ACE"u8) is > 0 and < 8 && header[0] > 0x7F;
            string message = wasCopiedAsText
                ? "It is a model that was copied as text, which ruins it. Copy it as bytes."
                : "It is not a saved model. Those come from Export-AceModel or -StatePath.";
            throw new ModelException(ModelFault.NotAModel, message);
        }

        if (header.Length < HeaderLength)
        {
            throw ModelException.Damaged("it is cut off inside its header");
        }

        int version = VersionIn(header);
        if (version == 0)
        {
            throw ModelException.Damaged("it has no format version");
        }

        if (version > Version)
        {
            throw new ModelException(
                ModelFault.NewerModel,
                $"It has format version {version}, and this release reads up to {Version}. Update Ace."
            );
        }
    }

    private static byte[] Pack(ReadOnlySpan<byte> body, CompressionLevel level)
    {
        using MemoryStream packed = new();
        using (DeflateStream deflate = new(packed, level))
        {
            deflate.Write(body);
        }

        return packed.ToArray();
    }

    private static byte[] Unpack(MemoryStream packed, long length)
    {
        ModelReader.Require(length <= MaxBodyLength(packed.Length));
        try
        {
            using DeflateStream deflate = new(packed, CompressionMode.Decompress);
            byte[] body = new byte[length];
            deflate.ReadExactly(body);
            return body;
        }
        catch (Exception fault) when (fault is InvalidDataException or EndOfStreamException)
        {
            throw ModelException.Damaged("its body does not unpack");
        }
    }
}
