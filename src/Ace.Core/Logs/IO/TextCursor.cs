using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text;
using Ace.Common;

namespace Ace.Logs;

/// <summary>
/// A window on a file's text in which every line end is one <c>\n</c>. Nothing is consumed until a whole record is
/// there, so a reader that runs out of a growing file can simply try again later. Spans are valid until the next <see
/// cref="Fill"/>.
/// </summary>
internal sealed partial class TextCursor(ITextBytes bytes, Encoding? encoding, ReadContext context)
{
    public const int ChunkSize = 64 << 10;

    // A byte-order mark where files were joined, the zeros that a crash leaves, DOS's end-of-file mark, and what starts
    // a record of json-seq.
    private const string Debris = "\uFEFF\0\u001A\u001E";

    // So many zeros are no padding in a value, but a hole in the file. They end the line that they tore.
    private static readonly string s_hole = new('\0', 512);

    private readonly byte[] _chunk = new byte[ChunkSize];

    // Pinned, to keep it off the large object heap. There, beside a detector's counters, it would set off a full
    // collection in even the smallest search. Nothing past _end is read.
    private char[] _text = GC.AllocateUninitializedArray<char>(4 * ChunkSize, pinned: true);
    private int _start;
    private int _end;
    private long _skipped;
    private long _lastGrowth;

    /// <summary>
    /// While true, the end of the file is only the end for now, and a line without its line end is not yet a line.
    /// </summary>
    public bool IsGrowing { get; set; }

    /// <summary>
    /// A carriage return by itself is part of its line, as in a progress bar, unless the file has no other line ends.
    /// </summary>
    public bool KeepsLoneReturns { get; init; }

    /// <summary>
    /// A read that fails, as on a locked range or a lost share, counts as the end for now and is kept as <see
    /// cref="Fault"/>.
    /// </summary>
    public bool KeepsFaults { get; set; }

    /// <summary>
    /// Says whether to go on waiting for more lines of the last record of a growing file. It is told whether the log has
    /// records of several lines.
    /// </summary>
    public Func<bool, bool> WaitsForMore { get; set; } = _ => false;

    /// <summary>The last record is there, and is being held back in case more lines of it come.</summary>
    public bool IsHolding { get; set; }

    public TimeSpan SinceLastGrowth => Stopwatch.GetElapsedTime(_lastGrowth);

    public ReadContext Context => context;

    public IOException? Fault { get; private set; }

    /// <summary>The line on which <see cref="Unread"/> starts, from 1.</summary>
    public long Line { get; private set; } = 1;

    /// <summary>The characters consumed so far.</summary>
    public long Consumed { get; private set; }

    public ReadOnlySpan<char> Unread => _text.AsSpan(_start, _end - _start);

    /// <summary>The next line starts with no debris, and is not the rest of one that was over the limit.</summary>
    public bool IsAtCleanLine
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _skipped == 0 && Unread is [(> '\u001E' and not '\uFEFF') or '\t', ..];
    }

    /// <summary>Reads more text into the window, and says whether there was any.</summary>
    public bool Fill()
    {
        int count = ReadChunk();
        if (count == 0 && (_decoder is null || IsGrowing))
        {
            return false;
        }

        _lastGrowth = Stopwatch.GetTimestamp();
        MakeRoom();
        _decoder ??= NewDecoder(_chunk.AsSpan(0, count));
        Span<char> fresh = _text.AsSpan(_end);
        int added = Decode(_chunk.AsSpan(0, count), fresh);
        _end += added;
        NoteChunk(_chunk.AsSpan(0, count), fresh[..added]);
        return count > 0 || added > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(int length)
    {
        Line += Unread[..length].Count('\n');
        Consumed += length;
        _start += length;
    }

    /// <summary>
    /// Finds the next line that is not blank, without consuming it. A line over the limit is reported and passed over.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryPeekLine(out ReadOnlySpan<char> line)
    {
        while (true)
        {
            if (Unread is [<= '\u001E' or '\uFEFF', ..])
            {
                Advance(Unread.Length - Unread.TrimStart(Debris).Length);
            }

            int length = LengthOfLine();
            int lengthSoFar = length < 0 ? Unread.Length : length;
            if (_skipped > 0 || lengthSoFar > LogLimits.RecordLength)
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

            if (length < 0)
            {
                line = IsGrowing ? [] : Unread;
                return !line.IsWhiteSpace();
            }

            line = Unread[..length];
            if (!line.IsWhiteSpace())
            {
                return true;
            }

            int lineEnds = Unread[length..].IndexOfAnyExcept('\n');
            Advance(lineEnds > 0 ? length + lineEnds : Unread.Length);
        }
    }

    /// <summary>
    /// Finds the line that starts this far into <see cref="Unread"/>, blank or not. It stops at anything that only <see
    /// cref="TryPeekLine"/> can deal with: a hole, debris or a line over the limit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LineAhead PeekLineAt(int offset, out ReadOnlySpan<char> line)
    {
        while (true)
        {
            ReadOnlySpan<char> rest = Unread[Math.Min(offset, Unread.Length)..];
            int length = rest.IndexOf('\n');
            line = length < 0 ? rest : rest[..length];
            if (line.Length > LogLimits.RecordLength || IsTorn(line))
            {
                return LineAhead.Obstacle;
            }

            if (length >= 0)
            {
                return LineAhead.Whole;
            }

            if (!Fill())
            {
                line = Unread[Math.Min(offset, Unread.Length)..];
                return line.IsEmpty || IsGrowing ? LineAhead.NoneYet : LineAhead.Whole;
            }
        }
    }

    /// <summary>Consumes this many characters and the line end after them.</summary>
    public void AdvancePastLineEnd(int length) => Advance(Math.Min(length + 1, _end - _start));

    /// <summary>The same for exactly one line, whose line end has been read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AdvancePastLine(int length)
    {
        Line++;
        Consumed += length + 1;
        _start += length + 1;
    }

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

    /// <summary>The text with a line end in place of each hole.</summary>
    public static string WithoutHoles(ReadOnlySpan<char> text) =>
        string.Join(
            '\n',
            text.ToString().Split(s_hole, StringSplitOptions.RemoveEmptyEntries).Select(part => part.TrimStart('\0'))
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsTorn(ReadOnlySpan<char> line) =>
        (line is [var first and (<= '\u001E' or '\uFEFF'), ..] && Debris.Contains(first))
        || (line.Length >= s_hole.Length && line.Contains(s_hole, StringComparison.Ordinal));

    /// <summary>-1 if its end has not been read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int LengthOfLine()
    {
        int length = Unread.IndexOf('\n');
        if ((uint)length < (uint)s_hole.Length)
        {
            return length;
        }

        int hole = (length < 0 ? Unread : Unread[..length]).IndexOf(s_hole, StringComparison.Ordinal);
        return hole < 0 ? length : hole;
    }

    private void SkipLongLine(int length)
    {
        if (_skipped == 0)
        {
            context.Report(
                LogFault.LimitExceeded,
                Line,
                $"The line is longer than the limit of {Wording.Count(LogLimits.RecordLength)} characters.",
                Unread
            );
        }

        _skipped = length < 0 ? _skipped + Unread.Length : 0;
        Advance(length < 0 ? Unread.Length : length + 1);
        if (_skipped > LogLimits.SkippedLength)
        {
            throw new LogException(
                LogFault.LimitExceeded,
                $"No line end came in {Wording.Count(LogLimits.SkippedLength)} characters, so the rest is not read."
            )
            {
                Line = Line,
            };
        }
    }

    private void MakeRoom()
    {
        if (_text.Length - _end < 2 * ChunkSize)
        {
            char[] target = Unread.Length > _text.Length - (3 * ChunkSize) ? new char[2 * _text.Length] : _text;
            int dropped = _start - Behind.Length;
            _text.AsSpan(dropped.._end).CopyTo(target);
            _text = target;
            _start -= dropped;
            _end -= dropped;
        }
    }
}
