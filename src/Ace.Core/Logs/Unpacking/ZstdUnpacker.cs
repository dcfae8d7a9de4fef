using ZstdSharp;
using ZstdSharp.Unsafe;

namespace Ace.Logs;

/// <summary>Unpacks zstd, also several frames joined.</summary>
internal sealed class ZstdUnpacker(Stream source) : Unpacker(Name, source)
{
    private const string Name = "zstd";

    // Small, so that the input's position says how much has really been used.
    private const int InputSize = 4096;

    private Stream? _stream;

    protected override int Decode(Span<byte> buffer)
    {
        try
        {
            _stream ??= Open();
            return _stream.Read(buffer);
        }
        catch (ZstdException fault) when (fault.Code == ZSTD_ErrorCode.ZSTD_error_frameParameter_windowTooLarge)
        {
            throw UnpackLimits.WindowTooLarge(Name);
        }
    }

    protected override void Dispose(bool disposing)
    {
        _stream?.Dispose();
        base.Dispose(disposing);
    }

    private DecompressionStream Open()
    {
        DecompressionStream stream = new(Input, InputSize);
        stream.SetParameter(ZSTD_dParameter.ZSTD_d_windowLogMax, UnpackLimits.WindowBits);
        return stream;
    }
}
