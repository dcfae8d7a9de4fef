using System.Runtime.CompilerServices;
using System.Text;

namespace Ace.Logs.Text;

/// <summary>
/// A window on a file's text in which every line end is one <c>\n</c>. Nothing is consumed until a whole record is there, so
/// a reader that runs out of a growing file can simply try again later. Spans are valid until the next <see cref="Fill"/>.
/// </summary>
internal sealed partial class TextCursor(FileBytes bytes, Encoding? encoding, ReadContext context)
{
    private const int ChunkSize = 64 << 10;

    // A byte-order mark where files were joined, the zeros that a crash leaves, and DOS's end-of-file mark.
    private const string Debris = "\uFEFF\0\u001A";

    private readonly byte[] _chunk = new byte[ChunkSize];
    private char[] _text = new char[4 * ChunkSize];
    private Encoding? _found;
    private Decoder? _decoder;
    private int _start, _end;
    private bool _endedInReturn;
    private long _skipped;

    /// <summary>While true, the end of the file is only the end for now, and a line without its line end is not yet a line.</summary>
    public bool IsGrowing { get; set; }

    /// <summary>The line on which <see cref="Unread"/> starts, from 1.</summary>
    public long Line { get; private set; } = 1;

    /// <summary>The characters consumed so far.</summary>
    public long Consumed { get; private set; }

    public ReadOnlySpan<char> Unread => _text.AsSpan(_start, _end - _start);

    /// <summary>Reads more text into the window, and says whether there was any.</summary>
    public bool Fill()
    {
        context.Pulse(bytes.ShareRead);

        // What follows our place in a file that was cut back and has grown again is not the next line.
        int count = IsGrowing && !bytes.IsIntact ? 0 : bytes.Read(_chunk);
        if (count == 0 && (_decoder is null || IsGrowing))
        {
            return false;
        }

        MakeRoom();
        _decoder ??= NewDecoder(_chunk.AsSpan(0, count));
        Span<char> fresh = _text.AsSpan(_end);
        int added = NormalizeLineEnds(fresh[.._decoder.GetChars(_chunk.AsSpan(0, count), fresh, flush: count == 0)]);
        _end += added;
        NoteChunk(_chunk.AsSpan(0, count), _found!, fresh[..added]);
        return count > 0 || added > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(int length)
    {
        Line += Unread[..length].Count('\n');
        Consumed += length;
        _start += length;
    }

    /// <summary>Finds the next line that is not blank, without consuming it. A line over the limit is reported and passed over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryPeekLine(out ReadOnlySpan<char> line)
    {
        while (true)
        {
            int length = Unread.IndexOf('\n');
            if (_skipped > 0 || (length < 0 ? Unread.Length : length) > LogLimits.RecordLength)
            {
                SkipLongLine(length);
                if (length >= 0 || Fill())
                {
                    continue;
                }
            }
            else if (length < 0 && Fill())
            {
                continue;
            }

            line = length >= 0 ? Unread[..length] : IsGrowing ? [] : Unread;
            if (line is [<= ' ' or '\uFEFF', ..] && line.Length - line.TrimStart(Debris).Length is > 0 and var debris)
            {
                Advance(debris);
            }
            else if (!line.IsWhiteSpace())
            {
                return true;
            }
            else if (length < 0)
            {
                return false;
            }
            else
            {
                Advance(Unread[length..].IndexOfAnyExcept('\n') is > 0 and var ends ? length + ends : Unread.Length);
            }
        }
    }

    /// <summary>Consumes this many characters and the line end after them.</summary>
    public void AdvancePastLineEnd(int length) => Advance(Math.Min(length + 1, _end - _start));

    public bool TryReadLine(out ReadOnlySpan<char> line, out long number)
    {
        bool found = TryPeekLine(out line);
        number = Line;
        if (found)
        {
            AdvancePastLineEnd(line.Length);
        }

        line = line.TrimEnd();
        return found;
    }

    private void SkipLongLine(int length)
    {
        if (_skipped == 0)
        {
            context.Report(LogFault.LimitExceeded, Line, $"The line is longer than the limit of {Records.Wording.Count(LogLimits.RecordLength)} characters.", Unread);
        }

        _skipped = length < 0 ? _skipped + Unread.Length : 0;
        Advance(length < 0 ? Unread.Length : length + 1);
        if (_skipped > LogLimits.SkippedLength)
        {
            throw new LogException(LogFault.LimitExceeded, $"No line end came in {Records.Wording.Count(LogLimits.SkippedLength)} characters, so the rest is not read.") { Line = Line };
        }
    }

    private Decoder NewDecoder(ReadOnlySpan<byte> head)
    {
        Encoding found = _found = Encodings.Detect(head, encoding);
        Decoder decoder = found.GetDecoder();
        string warning = $"It has bytes that are not {found.WebName}, and they were read as Windows-1252. If letters look wrong, give -Encoding, such as windows-1251.";
        decoder.Fallback = new LegacyFallback(() => context.Warn(warning));
        return decoder;
    }

    private void MakeRoom()
    {
        if (_text.Length - _end < 2 * ChunkSize)
        {
            char[] target = Unread.Length > _text.Length - (3 * ChunkSize) ? new char[2 * _text.Length] : _text;
            int dropped = _start - Behind.Length;
            _text.AsSpan(dropped.._end).CopyTo(target);
            (_text, _start, _end) = (target, _start - dropped, _end - dropped);
        }
    }

    private int NormalizeLineEnds(Span<char> text)
    {
        int read = _endedInReturn && text is ['\n', ..] ? 1 : 0, written = 0;
        _endedInReturn = text.IsEmpty ? _endedInReturn : text[^1] == '\r';
        while (text[read..].IndexOf('\r') is >= 0 and var run)
        {
            text.Slice(read, run).CopyTo(text[written..]);
            (read, written) = (read + run + 1, written + run);
            text[written++] = '\n';
            read += read < text.Length && text[read] == '\n' ? 1 : 0;
        }

        text[read..].CopyTo(text[written..]);
        return written + text.Length - read;
    }
}
