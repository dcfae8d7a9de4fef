using System.Buffers.Binary;
using SharpCompress.Compressors.LZMA;

namespace Ace.Logs;

/// <summary>
/// Unpacks xz, also several streams joined. Only the LZMA2 inside is left to SharpCompress: its own xz reader verifies
/// no block, stops after one stream, and allocates any window that the file asks for.
/// </summary>
/// <remarks>
/// <code>
/// stream   magic (6)  0  kind of check  CRC-32    blocks    index    footer (12)    zeros
/// block    size / 4 - 1   flags   [packed size]  [size]   filters   zeros  CRC-32    data   zeros   check
/// index    0   count   two sizes for each block   zeros   CRC-32
/// </code>
/// </remarks>
internal sealed class XzUnpacker(Stream source) : Unpacker(Name, source)
{
    private const string Name = "xz";
    private const int StreamHeaderSize = 12;
    private const int Lzma2Filter = 0x21;

    private int? _checkKind;
    private long _blockCount;
    private long _partStart;
    private Stream? _block;
    private XzCheck? _check;

    protected override int Decode(Span<byte> buffer)
    {
        while (_block is not null || StartBlock())
        {
            int count = _block!.Read(buffer);
            if (count > 0)
            {
                _check!.Add(buffer[..count]);
                return count;
            }

            EndBlock();
        }

        return 0;
    }

    protected override void Dispose(bool disposing)
    {
        _block?.Dispose();
        _check?.Dispose();
        base.Dispose(disposing);
    }

    private static void Require(bool condition)
    {
        if (!condition)
        {
            throw LogException.Damaged(Name);
        }
    }

    private static bool EndsInItsCrc(ReadOnlySpan<byte> bytes) =>
        Crc32.Of(bytes[..^sizeof(uint)]) == BinaryPrimitives.ReadUInt32LittleEndian(bytes[^sizeof(uint)..]);

    private static long ReadNumber(Stream stream) => new BinaryReader(stream).Read7BitEncodedInt64();

    /// <summary>The one byte that says how large the block's window is.</summary>
    private static byte WindowCodeIn(byte[] header)
    {
        using MemoryStream fields = new(header, 2, header.Length - 2);
        byte flags = header[1];
        for (int sizes = byte.PopCount((byte)(flags >> 6)); sizes > 0; sizes--)
        {
            ReadNumber(fields);
        }

        if ((flags & 0x3F) != 0 || ReadNumber(fields) != Lzma2Filter)
        {
            throw new LogException(
                LogFault.UnreadableFile,
                "The xz data uses a filter other than LZMA2, which Ace does not read. Unpack it first."
            );
        }

        Require(ReadNumber(fields) == 1);
        return (byte)fields.ReadByte();
    }

    private bool StartBlock()
    {
        while (_checkKind is not null || StartStream())
        {
            _partStart = Input.Position;
            int sizeCode = Input.ReadByte();
            if (sizeCode == 0)
            {
                EndStream();
                continue;
            }

            byte[] header = [(byte)sizeCode, .. Take((4 * sizeCode) + 3)];
            Require(EndsInItsCrc(header));
            byte windowCode = WindowCodeIn(header);

            // Code 0 is 4 KiB, and every second one doubles it.
            if (windowCode > 2 * (UnpackLimits.WindowBits - 12))
            {
                throw UnpackLimits.WindowTooLarge(Name);
            }

            _block = new LzmaStream([windowCode], Input);
            _check = new(_checkKind!.Value);
            _blockCount++;
            return true;
        }

        return false;
    }

    private void EndBlock()
    {
        using XzCheck check = _check!;
        _block!.Dispose();
        _block = null;
        SkipAlignment();
        Require(check.Matches(Take(check.Size)));
    }

    private bool StartStream()
    {
        if (!Input.SkipPadding())
        {
            return false;
        }

        byte[] header = Take(StreamHeaderSize);
        Require(Packings.Of(header) == Packing.Xz && EndsInItsCrc(header.AsSpan(6)) && XzCheck.IsKnown(header[7]));
        _checkKind = header[7];
        _blockCount = 0;
        return true;
    }

    /// <summary>Damage may make a block look like the index, so the index must be the right one.</summary>
    private void EndStream()
    {
        Require(ReadNumber(Input) == _blockCount);
        for (long i = 0; i < 2 * _blockCount; i++)
        {
            ReadNumber(Input);
        }

        SkipAlignment();
        Require(Take(sizeof(uint) + StreamHeaderSize).AsSpan().EndsWith("YZ"u8));
        _checkKind = null;
    }

    private void SkipAlignment() => Take((int)((_partStart - Input.Position) & 3));

    private byte[] Take(int count)
    {
        byte[] bytes = new byte[count];
        Input.ReadExactly(bytes);
        return bytes;
    }
}
