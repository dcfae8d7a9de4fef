namespace Ace.Logs;

/// <summary>
/// The bytes of a text log. A fault in packed data ends them as the end of the file would, so that the records before it
/// are given; the reader asks for the fault afterwards.
/// </summary>
internal abstract class LogBytes : ITextBytes, IDisposable
{
    public abstract double ShareRead { get; }

    /// <summary>The bytes read so far, after unpacking.</summary>
    public long Position { get; protected set; }

    public WidthFinder? CharacterWidth { get; set; }

    public abstract bool IsPacked { get; }

    public abstract bool IsIntact { get; }

    /// <summary>The last read came to zeros that go on to the end of the file.</summary>
    public bool EndsInZeros { get; protected set; }

    /// <summary>What has ended the bytes early, as far as is known.</summary>
    public LogException? Fault { get; private set; }

    public int Read(Span<byte> buffer)
    {
        try
        {
            int count = Fault is null ? ReadNext(buffer) : 0;
            Position += count;
            return count;
        }
        catch (LogException fault)
        {
            Fault = fault;
            return 0;
        }
    }

    /// <summary>For after the last read, when no more is waited for. Null if the data was whole.</summary>
    public LogException? FaultAtEnd()
    {
        try
        {
            CheckEnd();
        }
        catch (LogException fault)
        {
            Fault ??= fault;
        }

        return Fault;
    }

    public abstract void SkipTo(long position);

    public abstract void Dispose();

    protected abstract int ReadNext(Span<byte> buffer);

    protected virtual void CheckEnd() { }
}
