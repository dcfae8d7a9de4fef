using System.Text;

namespace Ace.Logs;

// From a chunk of bytes to text.
internal sealed partial class TextCursor
{
    private Encoding? _found;
    private Decoder? _decoder;
    private bool _isUtf8;
    private bool _endedInAscii;
    private bool _endedInReturn;
    private bool? _endsLinesWithReturns;

    private int ReadChunk()
    {
        try
        {
            bytes.CharacterWidth ??= head => (_found ?? Encodings.Detect(head, encoding)).GetByteCount("\n");
            int count;
            do
            {
                context.Pulse(bytes.ShareRead);

                // What follows our place in a file that was cut back and has grown again is not the next line.
                count = Fault is not null || (IsGrowing && !bytes.IsIntact) ? 0 : bytes.Read(_chunk);
            } while (IsHoleAtStart(count));

            return count;
        }
        catch (IOException fault) when (KeepsFaults)
        {
            Fault = fault;
            return 0;
        }
    }

    // Zeros say nothing about the encoding, so until that is known they are not counted as characters.
    private bool IsHoleAtStart(int count) =>
        _decoder is null && encoding is null && count == ChunkSize && !_chunk.AsSpan().ContainsAnyExcept((byte)0);

    /// <summary>Gives the length of the text. An empty chunk is the end of the file.</summary>
    private int Decode(ReadOnlySpan<byte> chunk, Span<char> text)
    {
        bool mayWiden = _isUtf8 && _endedInAscii && !chunk.IsEmpty;
        _endedInAscii = chunk is [.., < 0x80];
        if (!mayWiden || !AsciiChunks.TryWiden(chunk, text, out bool hasReturns))
        {
            return NormalizeLineEnds(text[.._decoder!.GetChars(chunk, text, flush: chunk.IsEmpty)]);
        }

        bool hasPlainLineEnds = !hasReturns && !_endedInReturn && _endsLinesWithReturns == false;
        return hasPlainLineEnds ? chunk.Length : NormalizeLineEnds(text[..chunk.Length]);
    }

    private Decoder NewDecoder(ReadOnlySpan<byte> head)
    {
        _found = Encodings.Detect(head, encoding);
        _isUtf8 = _found is UTF8Encoding;
        Decoder decoder = _found.GetDecoder();
        string warning =
            $"It has bytes that are not {_found.WebName}, and they were read as Windows-1252. "
            + "If letters look wrong, give -Encoding, such as windows-1251.";
        decoder.Fallback = new LegacyFallback(() => context.Warn(warning));
        return decoder;
    }

    /// <summary>
    /// Makes each line end one <c>\n</c>, and gives the new length. A return and its line feed may come in different
    /// chunks.
    /// </summary>
    private int NormalizeLineEnds(Span<char> text)
    {
        if (_endsLinesWithReturns != false && text.ContainsAny('\r', '\n'))
        {
            _endsLinesWithReturns = !text.Contains('\n');
        }

        char loneReturn = KeepsLoneReturns && _endsLinesWithReturns == false ? '\r' : '\n';
        int read = 0;
        int written = 0;
        if (_endedInReturn && text is ['\n', ..])
        {
            _text[_end - 1] = '\n';
            read = 1;
        }

        _endedInReturn = text.IsEmpty ? _endedInReturn : text[^1] == '\r';
        while (true)
        {
            int run = text[read..].IndexOf('\r');
            if (run < 0)
            {
                break;
            }

            text.Slice(read, run).CopyTo(text[written..]);
            read += run + 1;
            written += run;
            bool hasLineFeed = read < text.Length && text[read] == '\n';
            text[written++] = hasLineFeed ? '\n' : loneReturn;
            read += hasLineFeed ? 1 : 0;
        }

        text[read..].CopyTo(text[written..]);
        return written + text.Length - read;
    }
}
