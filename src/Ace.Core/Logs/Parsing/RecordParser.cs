using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Records;

namespace Ace.Logs;

/// <summary>A format in which a record is a line and the lines that continue it, such as its stack trace.</summary>
/// <param name="input">The file.</param>
/// <param name="hasLongRecords">Some record near the file's start has several lines.</param>
internal abstract class RecordParser(ParserInput input, bool hasLongRecords) : LogParser(input)
{
    private const int NotYet = -1;

    private bool _hasLongRecords = hasLongRecords;

    // How far the search for the end of a held record has come, so that a long one is not searched again and again.
    private (long Start, int End, int NextLine) _held = (-1, 0, 0);

    public override bool IsAtRest => true;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public sealed override bool TryRead(LogRecord record)
    {
        Text.IsHolding = false;
        while (Text.TryPeekLine(out ReadOnlySpan<char> firstLine))
        {
            int firstLength = firstLine.Length;
            int length = MayHaveMoreLines(firstLine) ? FindEnd(firstLength) : firstLength;
            if (length == NotYet)
            {
                Text.IsHolding = true;
                return false;
            }

            record.Line = Text.Line;
            ReadOnlySpan<char> text = Text.Unread[..length].TrimEnd();
            bool isRecord = Parse(text, Math.Min(firstLength, text.Length), record);
            if (length == firstLength && Text.Unread[length..] is ['\n', ..])
            {
                Text.AdvancePastLine(length);
            }
            else
            {
                Text.AdvancePastLineEnd(length);
            }

            if (isRecord)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>False for a line that is no part of any record, and so has no continuation.</summary>
    protected virtual bool MayHaveMoreLines(ReadOnlySpan<char> firstLine) => true;

    /// <summary>True if the last line of the text belongs to the record above it.</summary>
    /// <param name="text">The record so far, and then that line.</param>
    /// <param name="lineStart">Where that line starts.</param>
    protected abstract bool Continues(ReadOnlySpan<char> text, int lineStart);

    /// <summary>The same, for a line that is still being written.</summary>
    protected virtual bool MayContinue(ReadOnlySpan<char> text, int lineStart) => Continues(text, lineStart);

    /// <summary>Fills the record, or reports the text and gives false.</summary>
    /// <param name="text">The record's lines.</param>
    /// <param name="firstLength">The length of the first.</param>
    /// <param name="record">The record to fill.</param>
    protected abstract bool Parse(ReadOnlySpan<char> text, int firstLength, LogRecord record);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindEnd(int firstLength)
    {
        bool wasHeld = _held.Start == Text.Consumed;
        int end = wasHeld ? _held.End : firstLength;
        int next = wasHeld ? _held.NextLine : firstLength + 1;
        while (true)
        {
            LineAhead ahead = Text.PeekLineAt(next, out ReadOnlySpan<char> line);
            if (ahead == LineAhead.NoneYet)
            {
                _held = (Text.Consumed, end, next);
                return Waits(next, line) ? NotYet : end;
            }

            bool isBlank = line.IsWhiteSpace();
            int lineEnd = next + line.Length;
            if (ahead == LineAhead.Obstacle || !(isBlank || Continues(Text.Unread[..lineEnd], next)))
            {
                return end;
            }

            if (lineEnd > LogLimits.RecordLength)
            {
                WarnOfCut(isBlank);
                return end;
            }

            _hasLongRecords |= !isBlank;
            end = isBlank ? end : lineEnd;
            next = lineEnd + 1;
        }
    }

    /// <summary>Whether to wait for more, at the end of what has been written.</summary>
    private bool Waits(int next, ReadOnlySpan<char> unfinished)
    {
        if (!Text.IsGrowing)
        {
            return false;
        }

        bool mayContinue = unfinished.IsEmpty || MayContinue(Text.Unread, next);
        return mayContinue && Text.WaitsForMore(_hasLongRecords || !unfinished.IsEmpty);
    }

    private void WarnOfCut(bool isBlank)
    {
        if (!isBlank)
        {
            Context.Warn(
                $"A record is longer than the limit of {Wording.Count(LogLimits.RecordLength)} characters, "
                    + "so its later lines come as further records. -Format Text reads a record from each line."
            );
        }
    }
}
