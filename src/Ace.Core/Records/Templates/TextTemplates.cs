using Ace.Storage;

namespace Ace.Records;

/// <summary>Reduces a message to its template: its words, with a mask for whatever changes between copies.</summary>
internal abstract class TextTemplates
{
    public const int HeadBits = 10;

    protected const int WordsInHead = 3;

    /// <summary>Characters past these are no part of a template.</summary>
    protected const int MaxLength = 2048;

    /// <summary>
    /// A hash of the template whose top bits depend only on its first words, which name the program or the event.
    /// </summary>
    public abstract ulong Hash(ReadOnlySpan<char> message);

    /// <summary>The hashes of the template's words, with <see cref="TextTokens.Mask"/> for each masked one.</summary>
    public abstract List<ulong> Words(ReadOnlySpan<char> message);

    /// <summary>The template as text: <c>Failed password for &lt;*&gt; from &lt;*&gt;</c>.</summary>
    public abstract string Pattern(ReadOnlySpan<char> message, Predicate<ulong>? alsoMasks = null);

    public abstract void Write(ModelWriter writer);

    /// <summary>Frozen: these bytes decide which detectors are twins.</summary>
    public abstract void WriteIdentity(ModelWriter writer);

    protected static ulong WithHead(ulong hash, ulong head) =>
        (head & ~(ulong.MaxValue >> HeadBits)) | (hash & (ulong.MaxValue >> HeadBits));
}
