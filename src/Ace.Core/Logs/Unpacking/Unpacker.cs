using System.Runtime.ExceptionServices;

namespace Ace.Logs;

/// <summary>
/// Decompresses a stream. Data that is cut off, damaged or past a limit gives all that comes before the fault, and the
/// next read throws a <see cref="LogException"/> that says which it is.
/// </summary>
/// <param name="format">Its name in messages.</param>
/// <param name="source">The packed bytes. They are left open.</param>
internal abstract class Unpacker(string format, Stream source) : ForwardStream
{
    // A decoder that throws loses what it has made in that call, so it is asked for little at a time.
    private const int Step = 2048;

    private Exception? _fault;
    private bool _hasEnded;

    /// <summary>The end of the source is only the end for now, until <see cref="Finish"/> is called.</summary>
    public bool MayGrow { get; set; }

    public long PackedPosition => Input.Position;

    protected PackedInput Input { get; } = new(source);

    public sealed override int Read(Span<byte> buffer)
    {
        int filled = 0;
        try
        {
            while (_fault is null && !_hasEnded && filled < buffer.Length)
            {
                int count = Decode(buffer.Slice(filled, Math.Min(Step, buffer.Length - filled)));
                if (count == 0)
                {
                    break;
                }

                filled += count;
                Passed += count;
                UnpackLimits.CheckRatio(Passed, PackedPosition);
            }
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            _fault = Explain(exception);
        }

        if (filled == 0 && !buffer.IsEmpty && (_fault is not null || !MayGrow))
        {
            Finish();
        }

        return filled;
    }

    /// <summary>For after the last read. Throws unless the data was whole.</summary>
    public void Finish()
    {
        if (_fault is null && !_hasEnded)
        {
            _hasEnded = true;
            _fault = FaultAtEnd();
        }

        if (_fault is not null)
        {
            ExceptionDispatchInfo.Throw(_fault);
        }
    }

    /// <summary>Gives 0 only at the end. It may throw anything.</summary>
    protected abstract int Decode(Span<byte> buffer);

    /// <summary>For a decoder that does not itself notice a bad end.</summary>
    protected virtual LogException? FaultAtEnd() => null;

    private Exception Explain(Exception exception)
    {
        if (Input.Fault is { } fault)
        {
            return fault;
        }

        // A library that cannot be loaded is no fault of the data.
        if (exception is LogException or FileNotFoundException or FileLoadException)
        {
            return exception;
        }

        return Input.HasRunOut ? LogException.CutOff(format) : LogException.Damaged(format, exception);
    }
}
