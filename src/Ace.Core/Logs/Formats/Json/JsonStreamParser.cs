using System.Buffers;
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
            int length = JsonExtent.LengthOfNext(Text);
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
}
