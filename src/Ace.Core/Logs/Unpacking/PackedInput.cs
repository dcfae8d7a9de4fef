namespace Ace.Logs;

/// <summary>
/// What a decompressor reads. The libraries throw much the same whatever went wrong, so this remembers whether the data
/// ran out or could not be fetched. Disposing of it does nothing, for they do that at the end of each part.
/// </summary>
internal sealed class PackedInput(Stream source) : ForwardStream
{
    private readonly byte[] _buffer = new byte[16 << 10];
    private int _start;
    private int _end;

    /// <summary>The last read asked for more than there is.</summary>
    public bool HasRunOut { get; private set; }

    /// <summary>What the source threw, if it did.</summary>
    public Exception? Fault { get; private set; }

    /// <summary>The next bytes, which stay unread. There are fewer only at the end.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        bool hasMore = true;
        while (hasMore && _end - _start < count)
        {
            hasMore = Fill();
        }

        return _buffer.AsSpan(_start, Math.Min(count, _end - _start));
    }

    /// <summary>Passes the zeros that pad a part, and says whether anything follows them.</summary>
    public bool SkipPadding()
    {
        while (Peek(1) is [0])
        {
            ReadByte();
        }

        return !Peek(1).IsEmpty;
    }

    public override int Read(Span<byte> buffer)
    {
        HasRunOut = _start == _end && !Fill();
        int count = Math.Min(buffer.Length, _end - _start);
        _buffer.AsSpan(_start, count).CopyTo(buffer);
        _start += count;
        Passed += count;
        return count;
    }

    /// <summary>Throws at the end, because the LZMA decoder would take -1 for data and make up text.</summary>
    public override int ReadByte()
    {
        if (_start == _end && !Fill())
        {
            HasRunOut = true;
            throw new EndOfStreamException();
        }

        Passed++;
        return _buffer[_start++];
    }

    private bool Fill()
    {
        _buffer.AsSpan(_start.._end).CopyTo(_buffer);
        _end -= _start;
        _start = 0;
        try
        {
            int count = source.Read(_buffer.AsSpan(_end));
            _end += count;
            return count > 0;
        }
        catch (Exception fault)
        {
            Fault = fault;
            throw;
        }
    }
}
