namespace Ace.Logs;

/// <summary>Bytes that can be read at any offset: a file, a part of one, or what one unpacks to.</summary>
internal abstract class ByteSource : IDisposable
{
    public abstract long Length { get; }

    /// <summary>Going back costs no more than going on.</summary>
    public abstract bool SeeksCheaply { get; }

    /// <summary>How far through the file on disk the last read was.</summary>
    public abstract double ShareRead { get; }

    /// <summary>Gives 0 only at the end. Where the bytes stop short, it throws a <see cref="LogException"/>.</summary>
    public abstract int Read(long offset, Span<byte> buffer);

    /// <summary>Fills the buffer, unless the end comes first.</summary>
    public int Fill(long offset, Span<byte> buffer)
    {
        int filled = Fill(offset, buffer, out LogException? fault);
        return fault is null ? filled : throw fault;
    }

    /// <summary>Fills the buffer, unless the end or a fault in the data comes first.</summary>
    public int Fill(long offset, Span<byte> buffer, out LogException? fault)
    {
        fault = null;
        int filled = 0;
        try
        {
            while (filled < buffer.Length && Read(offset + filled, buffer[filled..]) is > 0 and int count)
            {
                filled += count;
            }
        }
        catch (LogException found)
        {
            fault = found;
        }

        return filled;
    }

    public Stream OpenStream() => new Reader(this);

    public virtual void Dispose() { }

    private sealed class Reader(ByteSource source) : ForwardStream
    {
        public override int Read(Span<byte> buffer)
        {
            int count = source.Read(Passed, buffer);
            Passed += count;
            return count;
        }
    }
}
