using System.Buffers;

namespace Ace.Logs;

/// <summary>
/// What compressed bytes unpack to, readable at any offset in fixed memory. A log is read several times from its start,
/// and unpacking the whole archive anew for each member would take quadratic time. So a cursor remembers its last
/// bytes, which serves most second looks; for the others a further cursor follows behind, and is kept for the next.
/// </summary>
internal sealed class UnpackedSource(ByteSource packed, Func<Stream, Unpacker> open, ArchiveBudget budget) : ByteSource
{
    private const int MaxCursors = 8;
    private const int MaxPasses = 32;

    private readonly List<Cursor> _cursors = [];
    private long _reached;
    private long _work;
    private bool _hasEnded;
    private LogException? _faultAtEnd;

    /// <summary>As far as the data goes, even if a fault ends it.</summary>
    public override long Length
    {
        get
        {
            while (!_hasEnded)
            {
                Advance(CursorFor(_reached));
            }

            return _reached;
        }
    }

    public override bool SeeksCheaply => false;

    public override double ShareRead => packed.ShareRead;

    public override int Read(long offset, Span<byte> buffer)
    {
        while (offset < _reached || !_hasEnded)
        {
            Cursor cursor = CursorFor(offset);
            if (offset < cursor.End)
            {
                return cursor.CopyTo(offset, buffer);
            }

            Advance(cursor);
        }

        return _faultAtEnd is null ? 0 : throw _faultAtEnd;
    }

    /// <summary>
    /// Unpacks ahead for as long as the ratio is suspect, and throws if a limit is passed. That takes a second or two,
    /// where reading records up to the limit would take minutes.
    /// </summary>
    public void CheckAhead()
    {
        // Packed data does not shrink when it is packed again, unless it unpacks to next to nothing but repeats.
        bool wasPackedAgain = packed.Length > 2 * budget.FileLength;
        Cursor cursor = CursorFor(0);
        while (!_hasEnded && (wasPackedAgain || cursor.IsSuspect))
        {
            Advance(cursor);
        }

        if (_faultAtEnd is { Fault: LogFault.LimitExceeded })
        {
            throw _faultAtEnd;
        }
    }

    public override void Dispose()
    {
        _cursors.ForEach(cursor => cursor.Dispose());
        _cursors.Clear();
        base.Dispose();
    }

    /// <summary>The cursor that is furthest on without having forgotten the offset.</summary>
    private Cursor CursorFor(long offset)
    {
        if (_cursors.Where(cursor => cursor.Start <= offset).MaxBy(cursor => cursor.End) is { } nearest)
        {
            return nearest;
        }

        if (_cursors.Count == MaxCursors)
        {
            _cursors[0].Dispose();
            _cursors.RemoveAt(0);
        }

        _cursors.Add(new(open(packed.OpenStream())));
        return _cursors[^1];
    }

    private void Advance(Cursor cursor)
    {
        budget.Cancellation.ThrowIfCancellationRequested();
        if (_work > UnpackLimits.FreeBytes + (MaxPasses * _reached))
        {
            throw UnpackLimits.Exceeded(
                $"Its parts are so out of order that it takes over {MaxPasses} passes to read."
            );
        }

        try
        {
            int count = cursor.Advance();
            _work += count;
            if (count == 0)
            {
                End(cursor, null);
            }
            else if (cursor.End > _reached)
            {
                long added = cursor.End - _reached;
                _reached = cursor.End;
                budget.AddUnpacked(added);
            }
        }
        catch (LogException fault)
        {
            End(cursor, fault);
        }
    }

    private void End(Cursor cursor, LogException? fault)
    {
        _hasEnded = true;
        _reached = cursor.End;
        _faultAtEnd = fault;
    }

    /// <summary>One pass of a decompressor, with its last output in a ring.</summary>
    private sealed class Cursor(Unpacker unpacker) : IDisposable
    {
        private const int RingSize = 2 << 20;
        private const int Step = 64 << 10;

        // A decompressor takes its input in pieces, so at first it seems to have used more than it has.
        private const int InputSlack = 16 << 10;

        private readonly byte[] _ring = ArrayPool<byte>.Shared.Rent(RingSize);

        /// <summary>A read that fails may have written over the oldest step.</summary>
        public long Start => End - (RingSize - Step);

        public long End { get; private set; }

        public bool IsSuspect => End >= UnpackLimits.Ratio * (unpacker.PackedPosition - InputSlack);

        public int Advance()
        {
            int place = (int)(End % RingSize);
            int count = unpacker.Read(_ring.AsSpan(place, Math.Min(Step, RingSize - place)));
            End += count;
            return count;
        }

        public int CopyTo(long offset, Span<byte> buffer)
        {
            int place = (int)(offset % RingSize);
            int count = (int)Math.Min(Math.Min(buffer.Length, RingSize - place), End - offset);
            _ring.AsSpan(place, count).CopyTo(buffer);
            return count;
        }

        public void Dispose()
        {
            unpacker.Dispose();
            ArrayPool<byte>.Shared.Return(_ring);
        }
    }
}
