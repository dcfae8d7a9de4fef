using System.Buffers.Binary;
using Ace.Common;

namespace Ace.Logs;

/// <summary>
/// Loads a file's chunks: oldest first if the stream can seek, and otherwise as they come. The file's length says how
/// many there are, because the header of a log that is in use lags behind.
/// </summary>
internal sealed class EvtxChunkSource
{
    private const int FileHeaderSize = 4096;
    private const int ChunkCountOffset = 42;
    private const int FlagsOffset = 120;
    private const int ChecksumOffset = 124;
    private const int DirtyFlag = 1;
    private const int IndexedBetweenPulses = 4096;

    private readonly Stream _stream;
    private readonly ReadContext _context;
    private readonly bool _isDirty;
    private readonly int _promisedCount;
    private readonly long _firstChunkPosition;

    /// <summary>The chunks in the order to load them, or null if the stream cannot seek.</summary>
    private readonly List<(ulong FirstNumber, long Index)>? _order;

    /// <summary>The start of the next chunk, where it had to be seen early.</summary>
    private readonly byte[] _ahead = new byte[EvtxChunk.NumbersSize];
    private int _aheadLength;
    private ulong _highestNumber;
    private long _loadedCount;
    private long? _cutChunk;

    public EvtxChunkSource(Stream stream, ReadContext context)
    {
        _stream = stream;
        _context = context;
        byte[] header = new byte[FileHeaderSize];
        int length = Fill(header);
        if (!header.AsSpan(0, length).StartsWith(Signature))
        {
            throw new LogException(LogFault.UnreadableFile, "It does not start as a Windows event log (.evtx) does.");
        }

        if (length < FileHeaderSize)
        {
            throw new LogException(LogFault.UnreadableFile, "The event log is cut off before its first record.");
        }

        // The chunks check themselves, so a damaged header costs nothing but what it says.
        uint checksum = BinaryPrimitives.ReadUInt32LittleEndian(header.AsSpan(ChecksumOffset));
        if (checksum == Crc32.Of(header.AsSpan(..FlagsOffset)))
        {
            _promisedCount = BinaryPrimitives.ReadUInt16LittleEndian(header.AsSpan(ChunkCountOffset));
        }

        _isDirty = (header[FlagsOffset] & DirtyFlag) != 0;
        if (stream.CanSeek)
        {
            _firstChunkPosition = stream.Position;
            _order = OrderByAge();
        }
    }

    public static ReadOnlySpan<byte> Signature => "ElfFile\0"u8;

    public bool TryLoad(EvtxChunk chunk)
    {
        long index = _loadedCount;
        if (_order is not null)
        {
            if (_loadedCount == _order.Count)
            {
                return false;
            }

            index = _order[(int)_loadedCount].Index;
            Seek(index);
        }

        _ahead.AsSpan(0, _aheadLength).CopyTo(chunk.Bytes);
        chunk.Length = _aheadLength + Fill(chunk.Bytes.AsSpan(_aheadLength));
        chunk.Place = index + 1;
        _aheadLength = 0;
        if (chunk.Length == 0)
        {
            return false;
        }

        if (chunk.Length < EvtxChunk.Size && (index < _promisedCount || !chunk.IsEmpty))
        {
            _cutChunk = chunk.Place;
        }

        _highestNumber = Math.Max(_highestNumber, chunk.FirstNumber ?? 0);
        _loadedCount++;
        _context.Pulse(ShareRead());
        return true;
    }

    /// <summary>Whether Windows was still writing to the chunk just loaded, so that its header may be stale.</summary>
    public bool IsLive(EvtxChunk chunk)
    {
        if (!_isDirty || chunk.FirstNumber != _highestNumber)
        {
            return false;
        }

        if (_order is not null)
        {
            return _highestNumber == _order[^1].FirstNumber;
        }

        if (_aheadLength == 0)
        {
            _aheadLength = Fill(_ahead);
        }

        return (EvtxChunk.FirstNumberIn(_ahead) ?? 0) < _highestNumber;
    }

    /// <summary>To be called when every chunk has been loaded.</summary>
    public void ThrowIfCutOff()
    {
        if (_cutChunk is null && _loadedCount >= _promisedCount)
        {
            return;
        }

        string chunk = Wording.Count(_cutChunk ?? _loadedCount + 1);
        throw new LogException(
            LogFault.UnreadableFile,
            $"The event log is cut off at chunk {chunk}, so any records from there on are missing."
        );
    }

    private List<(ulong FirstNumber, long Index)> OrderByAge()
    {
        List<(ulong FirstNumber, long Index)> order = [];
        Span<byte> numbers = stackalloc byte[EvtxChunk.NumbersSize];
        long length = _stream.Length - _firstChunkPosition;
        ulong firstNumber = 0;
        for (long index = 0; index * EvtxChunk.Size < length; index++)
        {
            Seek(index);
            Fill(numbers);

            // A chunk that does not tell its age stays after its neighbour.
            firstNumber = EvtxChunk.FirstNumberIn(numbers) ?? firstNumber;
            order.Add((firstNumber, index));
            if (order.Count % IndexedBetweenPulses == 0)
            {
                _context.Pulse(0);
            }
        }

        order.Sort();
        return order;
    }

    private double ShareRead() => Math.Min(1, (double)_loadedCount / Math.Max(1, _order?.Count ?? _promisedCount));

    private void Seek(long index) => _stream.Position = _firstChunkPosition + (index * EvtxChunk.Size);

    /// <summary>Reads as much as there is, and clears the rest.</summary>
    private int Fill(Span<byte> buffer)
    {
        int length = _stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        buffer[length..].Clear();
        return length;
    }
}
