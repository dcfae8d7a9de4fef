namespace Ace.Logs;

internal delegate int WidthFinder(ReadOnlySpan<byte> head);

/// <summary>The bytes behind a <see cref="TextCursor"/>.</summary>
internal interface ITextBytes
{
    double ShareRead { get; }

    /// <summary>The bytes read so far.</summary>
    long Position { get; }

    /// <summary>False once what was read has been cut back or written over.</summary>
    bool IsIntact { get; }

    /// <summary>
    /// Gives the bytes in a unit of the text's encoding. The first bytes are passed, in case that is not yet known.
    /// </summary>
    WidthFinder? CharacterWidth { get; set; }

    /// <summary>Reads what is there now; 0 means no more for now.</summary>
    int Read(Span<byte> buffer);

    /// <summary>Moves forward. Past the end there is simply nothing to read.</summary>
    void SkipTo(long position);
}
