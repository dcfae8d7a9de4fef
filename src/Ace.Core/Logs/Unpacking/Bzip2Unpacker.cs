using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using SharpCompress.Compressors;
using SharpCompress.Compressors.BZip2;

namespace Ace.Logs;

/// <summary>
/// Unpacks bzip2, also several streams joined. Damage scrambles the whole of a block, so each is held back until it has
/// passed its checksum.
/// </summary>
internal sealed class Bzip2Unpacker(Stream source) : Unpacker("bzip2", source)
{
    // A block is at most 900 kB, except where long runs of one byte swell it.
    private const int MaxHeld = 4 << 20;

    private readonly List<byte> _block = [];
    private int _given;
    private Stream? _stream;
    private ExceptionDispatchInfo? _faultAfterBlock;

    protected override int Decode(Span<byte> buffer)
    {
        while (_given == _block.Count)
        {
            _faultAfterBlock?.Throw();
            if (_stream is null && !Input.SkipPadding())
            {
                return 0;
            }

            _stream ??= new BZip2Stream(Input, CompressionMode.Decompress, decompressConcatenated: false);
            ReadBlock(_stream);
        }

        int count = Math.Min(buffer.Length, _block.Count - _given);
        CollectionsMarshal.AsSpan(_block).Slice(_given, count).CopyTo(buffer);
        _given += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        _stream?.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>The decoder takes more input only when a block has passed, which shows where one ends.</summary>
    private void ReadBlock(Stream stream)
    {
        _block.Clear();
        _given = 0;
        long start = Input.Position;
        try
        {
            while (Input.Position == start && _block.Count < MaxHeld)
            {
                int next = stream.ReadByte();
                if (next < 0)
                {
                    _stream = null;
                    return;
                }

                _block.Add((byte)next);
            }
        }
        catch (Exception fault) when (Input.Position > start || Input.HasRunOut || Input.Fault is not null)
        {
            _faultAfterBlock = ExceptionDispatchInfo.Capture(fault);
        }
    }
}
