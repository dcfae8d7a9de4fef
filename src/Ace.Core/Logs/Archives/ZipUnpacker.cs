using System.Diagnostics.CodeAnalysis;
using System.IO.Compression;
using System.Runtime.CompilerServices;

namespace Ace.Logs;

/// <summary>Unpacks one member of a zip, and holds it to the size and checksum that the zip gives.</summary>
internal sealed class ZipUnpacker(ZipEntry entry, Stream source) : Unpacker(ZipEntry.Format, source)
{
    private Stream? _data;
    private uint _crc;

    protected override int Decode(Span<byte> buffer)
    {
        _data ??= OpenData();
        int count = _data.Read(buffer);
        _crc = Crc32.Of(buffer[..count], _crc);
        return Passed + count <= entry.Size ? count : throw LogException.Damaged(ZipEntry.Format);
    }

    protected override LogException? FaultAtEnd() =>
        Passed == entry.Size && _crc == entry.Crc ? null : LogException.Damaged(ZipEntry.Format);

    protected override void Dispose(bool disposing)
    {
        _data?.Dispose();
        base.Dispose(disposing);
    }

    private Stream OpenData() =>
        entry.Method switch
        {
            0 => Input,
            8 => new DeflateStream(Input, CompressionMode.Decompress),
            9 => OpenDeflate64(),
            12 => Packings.Open(Packing.Bzip2, Input),
            93 => Packings.Open(Packing.Zstd, Input),
            95 => Packings.Open(Packing.Xz, Input),
            _ => throw new LogException(
                LogFault.UnreadableFile,
                $"It is packed with zip method {entry.Method}, which Ace does not read. Unpack it first."
            ),
        };

    /// <summary>Windows Explorer uses it for large files. Inlining would load the library for every zip.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    [SuppressMessage("Performance", "CA1859", Justification = "It hides the library.")]
    private Stream OpenDeflate64() =>
        new SharpCompress.Compressors.Deflate64.Deflate64Stream(
            Input,
            SharpCompress.Compressors.CompressionMode.Decompress
        );
}
