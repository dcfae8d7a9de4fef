using System.ComponentModel;
using System.Diagnostics;

namespace Ace.Storage;

/// <summary>The kind byte of a model file. Values are never reused.</summary>
internal enum ModelKind : byte
{
    Detector = 1,
    OddSketch = 2,
    EntityTracker = 3,
    Classifier = 4,
    Monitor = 5,
}

/// <summary>Anything that <c>Models</c> can save, load and merge.</summary>
public abstract class AceModel
{
    private protected AceModel() { }

    /// <summary>
    /// The bytes of the model's file, made on each call. It is a property because PowerShell's remoting carries nothing
    /// else.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    [DebuggerBrowsable(DebuggerBrowsableState.Never)]
    public byte[] AceState => ToBytes();

    internal abstract ModelKind Kind { get; }

    /// <summary>
    /// What the owner of a state file keeps with the model, such as how far each log has been read. Merging drops it.
    /// </summary>
    internal byte[] Attachment { get; set; } = [];

    /// <summary>The lock of a model that changes.</summary>
    private protected object Gate { get; } = new();

    /// <summary>The model's whole file.</summary>
    internal byte[] ToBytes()
    {
        ModelWriter writer = new();
        Write(writer);
        writer.Bytes(Attachment);
        return Envelope.Seal(Kind, writer.Written.Span);
    }

    internal abstract void Write(ModelWriter writer);

    /// <summary>Adds what a model of the same kind has learned, and leaves that one as it is.</summary>
    /// <exception cref="ModelException">They do not match. Neither has changed.</exception>
    internal abstract void Absorb(AceModel other);

    private protected T Locked<T>(Func<T> read)
    {
        lock (Gate)
        {
            return read();
        }
    }
}
