using Ace.Common;
using Ace.Records;

namespace Ace.Logs;

/// <summary>
/// Reads a Windows event log (.evtx), holding one chunk at a time. Damage costs at most its chunk and is reported to
/// the context. A file that is cut off gives the records that it has, and then throws <see cref="LogException"/>.
/// </summary>
internal sealed class EvtxReader
{
    private static readonly KindHints? s_hints = EventLogFormat.Definition.NewHints();

    private readonly EvtxChunkSource _chunks;
    private readonly ReadContext _context;
    private readonly EvtxChunk _chunk = new();
    private readonly EvtxLimits _limits = new();
    private readonly EventFields _fields = new();
    private readonly BinXmlParser _parser;
    private readonly EventWalker _walker;
    private readonly EvtxDamage _damage;
    private int _age = -1;
    private int _endAge;
    private bool _hasEnded;
    private int _offset = EvtxChunk.Size;
    private int _passedInChunk;
    private long _passedInFile;
    private ulong _storedId;

    public EvtxReader(EvtxChunkSource chunks, ReadContext context)
    {
        _chunks = chunks;
        _context = context;
        _parser = new(_chunk.Bytes, _limits);
        _walker = new(_fields, _limits);
        _damage = new(_chunk, context);
        _endAge = chunks.Count;
    }

    /// <summary>That of the last record.</summary>
    public EventKey Key => EventKey.Of(_fields.System, _storedId);

    public static bool IsEvtx(ReadOnlySpan<byte> firstBytes) => firstBytes.StartsWith(EvtxChunkSource.Signature);

    /// <summary>Goes to the start of a chunk, and will stop before another. Chunks count from the oldest.</summary>
    public void Cover(int firstAge, int endAge)
    {
        _age = firstAge - 1;
        _endAge = endAge;
        _hasEnded = false;
        _offset = EvtxChunk.Size;
        _passedInFile = _chunks.RecordsBefore(firstAge);
    }

    public bool TryRead(LogRecord record)
    {
        while (!_hasEnded)
        {
            if (NextInChunk() is not { } stored)
            {
                LoadChunk();
            }
            else if (TryDecode(stored))
            {
                _fields.WriteTo(record, stored);
                _storedId = stored.Id;
                record.Path = _context.Path;
                record.Line = _passedInFile;
                record.Hints = s_hints;
                record.Notation = null;
                record.FileNotation = null;
                return true;
            }
        }

        return false;
    }

    private void LoadChunk()
    {
        _damage.Report();
        _age++;
        if (_age == _endAge)
        {
            _hasEnded = true;
            _damage.ReportUnlisted();
            _chunks.ThrowIfIncomplete();
            return;
        }

        _chunks.Load(_age, _chunk);
        _parser.StartChunk();
        _limits.StartChunk();
        _passedInChunk = 0;
        _offset = EvtxChunk.HeaderSize;
        if (_chunk.Length < EvtxChunk.HeaderSize || (_chunk.IsEmpty && !_chunks.WasUsed(_chunk)))
        {
            _offset = EvtxChunk.Size;
        }
        else if (!_chunk.HasSignature)
        {
            GiveUpChunk(_chunk.IsEmpty ? "it is all zeros" : "it does not start as a chunk does");
        }
        else if (!_chunk.PassesChecksums)
        {
            HandleBadChecksum();
        }
    }

    private void HandleBadChecksum()
    {
        if (!_chunks.IsLive(_chunk))
        {
            GiveUpChunk("it fails its checksum");
            return;
        }

        _context.Warn(
            $"The log was in use, and its newest chunk ({Wording.Count(_chunk.Place)}) fails its checksum. The records "
                + $"from {_chunk.FirstId} on are given unchecked. For a checked copy, export it with wevtutil epl."
        );
    }

    private EvtxRecord? NextInChunk()
    {
        if (_offset == EvtxChunk.Size)
        {
            return null;
        }

        if (_chunk.RecordAt(_offset) is { } stored && Belongs(stored))
        {
            return stored;
        }

        // Where the file is cut off, that is said at its end.
        if (!_chunk.LacksRecords && (_passedInChunk < _chunk.RecordCount || _chunk.ExpectsRecordAt(_offset)))
        {
            GiveUpChunk("a record is missing, or its signature or size is wrong");
        }

        _offset = EvtxChunk.Size;
        return null;
    }

    /// <summary>Free space holds remains of old records, but in a live chunk it may hold the very latest.</summary>
    private bool Belongs(EvtxRecord stored) =>
        stored.End <= _chunk.RecordsEnd
        || (stored.Id == _chunk.FirstId + (ulong)_passedInChunk && _chunks.IsLive(_chunk));

    private bool TryDecode(EvtxRecord stored)
    {
        _offset = stored.End;
        _passedInChunk++;
        _passedInFile++;
        _limits.StartRecord();
        try
        {
            _walker.Read(_parser.Parse(stored.XmlStart, stored.XmlEnd));
            return true;
        }
        catch (LogException fault)
        {
            _damage.Note(fault.Message);
            _damage.LoseRecord(stored.Id);
            if (_damage.BadRecordCount >= EvtxLimits.BadRecordsInChunk && _chunk.ExpectsRecordAt(_offset))
            {
                GiveUpChunk(fault.Message);
            }

            return false;
        }
    }

    private void GiveUpChunk(string reason)
    {
        _damage.Note(reason);
        _passedInFile += _damage.LoseRest(_passedInChunk);
        _offset = EvtxChunk.Size;
    }
}
