using System.Buffers.Binary;
using Ace.Common;

namespace Ace.Logs;

/// <summary>
/// A file's chunks, oldest first. The file's length says how many there are, because the header of a log that is in use
/// lags behind.
/// </summary>
internal sealed class EvtxChunkSource
{
    private const int FileHeaderSize = 4096;
    private const int NextIdOffset = 24;
    private const int ChunkCountOffset = 42;
    private const int FlagsOffset = 120;
    private const int ChecksumOffset = 124;
    private const int DirtyFlag = 1;
    private const int IndexedBetweenPulses = 256;

    private readonly ByteSource _source;
    private readonly ReadContext _context;
    private readonly int _promisedCount;
    private readonly List<Slot> _slots = [];

    /// <summary>The chunks that the header counts, or that lie before one with records, are known to have had some.</summary>
    private long _usedCount;
    private long? _cutChunk;
    private LogException? _sourceFault;

    /// <exception cref="LogException">It is no event log, or not even its header is there.</exception>
    public EvtxChunkSource(ByteSource source, ReadContext context)
    {
        _source = source;
        _context = context;
        byte[] header = new byte[FileHeaderSize];
        int length = source.Fill(0, header);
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
            bool hasRecords = BinaryPrimitives.ReadUInt64LittleEndian(header.AsSpan(NextIdOffset)) > 1;
            _promisedCount = BinaryPrimitives.ReadUInt16LittleEndian(header.AsSpan(ChunkCountOffset));
            _usedCount = hasRecords ? _promisedCount : 0;
        }

        IsInUse = (header[FlagsOffset] & DirtyFlag) != 0;
        FindChunks();
    }

    public static ReadOnlySpan<byte> Signature => "ElfFile\0"u8;

    public int Count => _slots.Count;

    /// <summary>Windows had the log open, and may write to it without changing its length or its time.</summary>
    public bool IsInUse { get; }

    public bool SeeksCheaply => _source.SeeksCheaply;

    /// <summary>The records that the headers of the older chunks list.</summary>
    public long RecordsBefore(int age) => _slots[age].RecordsBefore;

    /// <summary>Loads the chunk that so many are older than.</summary>
    public void Load(int age, EvtxChunk chunk)
    {
        long index = _slots[age].Index;
        chunk.Length = Fill(index, chunk.Bytes);
        chunk.Place = index + 1;
        if (chunk.Length < EvtxChunk.Size && (index < _promisedCount || !chunk.IsEmpty))
        {
            _cutChunk = chunk.Place;
        }

        _context.Pulse((age + 1.0) / Count);
    }

    /// <summary>Whether Windows was still writing to the chunk, so that its header may be stale.</summary>
    public bool IsLive(EvtxChunk chunk) => IsInUse && chunk.FirstNumber == _slots[^1].FirstNumber;

    /// <summary>Whether a chunk of zeros once had records. Otherwise it is room that Windows has set aside.</summary>
    public bool WasUsed(EvtxChunk chunk) => chunk.Place <= _usedCount;

    /// <summary>To be called when the chunks have been loaded.</summary>
    public void ThrowIfIncomplete()
    {
        if (_sourceFault is not null)
        {
            throw _sourceFault;
        }

        if (_cutChunk is not null || Count < _promisedCount)
        {
            string chunk = Wording.Count(_cutChunk ?? Count + 1);
            throw new LogException(
                LogFault.UnreadableFile,
                $"The event log is cut off at chunk {chunk}, so any records from there on are missing."
            );
        }
    }

    private void FindChunks()
    {
        List<(ulong FirstNumber, long Index, int RecordCount)> found = [];
        Span<byte> numbers = stackalloc byte[EvtxChunk.NumbersSize];
        ulong firstNumber = 0;
        for (long index = 0; Fill(index, numbers) > 0; index++)
        {
            // A chunk that does not tell its age stays after its neighbour.
            ulong? ownNumber = EvtxChunk.FirstNumberIn(numbers);
            firstNumber = ownNumber ?? firstNumber;
            _usedCount = ownNumber is null ? _usedCount : Math.Max(_usedCount, index + 1);
            found.Add((firstNumber, index, EvtxChunk.RecordCountIn(numbers)));
            if (found.Count % IndexedBetweenPulses == 0)
            {
                _context.Pulse(0);
            }
        }

        long recordsBefore = 0;
        foreach ((ulong number, long index, int recordCount) in found.Order())
        {
            _slots.Add(new(number, index, recordsBefore));
            recordsBefore += recordCount;
        }
    }

    /// <summary>Reads as much of a chunk as there is, and clears the rest.</summary>
    private int Fill(long index, Span<byte> buffer)
    {
        int length = _source.Fill(FileHeaderSize + (index * EvtxChunk.Size), buffer, out LogException? fault);
        _sourceFault ??= fault;
        buffer[length..].Clear();
        return length;
    }

    private readonly record struct Slot(ulong FirstNumber, long Index, long RecordsBefore);
}
