using System.Buffers;
using Ace.Common;
using Ace.Records;

namespace Ace.Logs;

/// <summary>
/// The objects of a JSON array, or objects one after another, on any number of lines. It only finds where each ends, so
/// that one at a time is in memory and a bad one costs no others.
/// </summary>
internal sealed class JsonStreamParser(ParserInput input) : LogParser(input)
{
    private static readonly SearchValues<char> s_between = SearchValues.Create(" \t\n,\uFEFF\u001A\u001E\0");

    private readonly JsonFlattener _flattener = new(input.Columns);
    private bool _isInArray;

    public override IReadOnlyList<string> Memory
    {
        get => _isInArray ? ["["] : [];
        set => _isInArray = value.Count > 0;
    }

    public override bool TryRead(LogRecord record)
    {
        while (SkipPunctuation())
        {
            int length = FindEnd();
            if (length == 0)
            {
                break;
            }

            record.Line = Text.Line;
            ReadOnlySpan<char> json = Text.Unread[..length];
            Text.Advance(length);
            string? reason =
                _isInArray || json[0] == '{' ? _flattener.Flatten(json, record) : "It is not a JSON object.";
            if (reason is null)
            {
                return true;
            }

            Context.Malformed(record.Line, reason, json);
        }

        if (_isInArray && !Text.IsGrowing)
        {
            _isInArray = false;
            Context.Warn("The JSON array is not closed, so the file may be cut off.");
        }

        return false;
    }

    private bool SkipPunctuation()
    {
        do
        {
            int start = Text.Unread.IndexOfAnyExcept(s_between);
            while (start >= 0)
            {
                Text.Advance(start);
                if (Text.Unread[0] != (_isInArray ? ']' : '['))
                {
                    return true;
                }

                _isInArray = !_isInArray;
                Text.Advance(1);
                start = Text.Unread.IndexOfAnyExcept(s_between);
            }

            Text.Advance(Text.Unread.Length);
        } while (Text.Fill());
        return false;
    }

    /// <summary>The length of the value that comes next, or 0 if it is not all there yet.</summary>
    private int FindEnd()
    {
        bool inString = false;
        int depth = 0;
        for (int i = 0; i <= LogLimits.RecordLength; i++)
        {
            while (i >= Text.Unread.Length)
            {
                if (!Text.Fill())
                {
                    return Text.IsGrowing ? 0 : Text.Unread.Length;
                }
            }

            char next = Text.Unread[i];
            if (inString)
            {
                // No string spans lines, so a lost quote is contained.
                inString = next is not ('"' or '\n');
                i += next == '\\' ? 1 : 0;
            }
            else if (depth == 0 && i > 0 && next is ',' or ']' or '\n')
            {
                return i;
            }
            else if (next is '{' or '[')
            {
                depth++;
            }
            else if (next is '}' or ']')
            {
                depth--;
                if (depth <= 0)
                {
                    return i + 1;
                }
            }
            else
            {
                inString = next == '"';
            }
        }

        throw new LogException(
            LogFault.LimitExceeded,
            $"A JSON value is longer than the limit of {Wording.Count(LogLimits.RecordLength)} characters, "
                + "so the rest is not read. "
                + "If the records are in an array inside it, save that array as a file of its own."
        )
        {
            Line = Text.Line,
        };
    }
}
