using System.Buffers;
using System.Text;
using Ace.Common;
using Ace.Records;

namespace Ace.Logs;

/// <summary>Fills a record from its JSON and the other members of the objects around it, outermost first.</summary>
/// <returns>Null, or what is wrong with the JSON.</returns>
internal delegate string? Unwrapper(ReadOnlySpan<char> json, IEnumerable<string> surroundings, LogRecord record);

/// <summary>Records in an array inside an object, or several such deep. One record at a time is in memory.</summary>
/// <param name="input">The file.</param>
/// <param name="keys">The keys of the arrays, outermost first.</param>
/// <param name="isOnLines">Each outermost object is on a line of its own.</param>
/// <param name="unwrap">Makes a record.</param>
internal sealed class WrappedJsonParser(ParserInput input, string[] keys, bool isOnLines, Unwrapper unwrap)
    : LogParser(input)
{
    private static readonly SearchValues<char> s_between = SearchValues.Create(" \t,\uFEFF\u001A\u001E\0");

    private readonly List<Wrapper> _open = [];

    public override IReadOnlyList<string> Memory
    {
        get => [.. _open.Select(wrapper => $"{(wrapper.IsInArray ? '[' : '{')}{wrapper.Others}")];
        set
        {
            IEnumerable<string> saved = value.Take(keys.Length).Where(text => text.Length > 0);
            _open.AddRange(
                saved.Select(text => new Wrapper(text[1..]) { IsInArray = text[0] == '[', HasArray = true })
            );
        }
    }

    public override bool TryRead(LogRecord record)
    {
        while (SkipPunctuation())
        {
            bool isAmongMembers = _open is [.., { IsInArray: false }];
            if (isAmongMembers || Text.Unread[0] is ']' or '[' || (Text.Unread[0] == '{' && _open.Count < keys.Length))
            {
                if (!(isAmongMembers ? PassMember(_open[^1]) : PassBracket()))
                {
                    break;
                }

                continue;
            }

            int length = JsonExtent.LengthOfNext(Text, isOnLines);
            if (length == 0)
            {
                break;
            }

            if (TryUnwrap(length, record))
            {
                return true;
            }
        }

        if (!Text.IsGrowing)
        {
            GiveUpOpen();
        }

        return false;
    }

    private bool TryUnwrap(int length, LogRecord record)
    {
        record.Line = Text.Line;
        ReadOnlySpan<char> json = Text.Unread[..length];
        Text.Advance(length);
        string? reason =
            json[0] == '{' ? unwrap(json, _open.Select(wrapper => wrapper.Others), record) : "It is not a JSON object.";
        if (reason is not null)
        {
            Context.Malformed(record.Line, reason, json);
        }

        return reason is null;
    }

    private bool SkipPunctuation()
    {
        do
        {
            int start = Text.Unread.IndexOfAnyExcept(s_between);
            while (start >= 0 && Text.Unread[start] == '\n')
            {
                Text.Advance(start + 1);
                if (isOnLines)
                {
                    GiveUpOpen();
                }

                start = Text.Unread.IndexOfAnyExcept(s_between);
            }

            Text.Advance(start < 0 ? Text.Unread.Length : start);
        } while (Text.Unread.IsEmpty && Text.Fill());
        return !Text.Unread.IsEmpty;
    }

    private void GiveUpOpen()
    {
        if (_open.Count > 0)
        {
            Context.Warn("A JSON array of records is not closed, so some may be cut off.");
            _open.Clear();
        }
    }

    /// <summary>False if more text must come first.</summary>
    private bool PassBracket()
    {
        if (Text.Unread[0] == '{')
        {
            // Members after the array describe its records too, so look ahead as far as a record may be long.
            bool isCut = JsonExtent.LengthOf(Text.Unread, isOnLines) == JsonExtent.Unfinished;
            while (isCut && Text.Unread.Length <= LogLimits.RecordLength && Text.Fill())
            {
                isCut = JsonExtent.LengthOf(Text.Unread, isOnLines) == JsonExtent.Unfinished;
            }

            if (Open(isCut) is not { } wrapper)
            {
                return false;
            }

            _open.Add(wrapper);
        }
        else if (Text.Unread[0] == ']' && _open.Count > 0)
        {
            _open[^1].IsInArray = false;
        }

        Text.Advance(1);
        return true;
    }

    private Wrapper? Open(bool isCut)
    {
        ReadOnlySpan<char> text = Text.Unread[
            ..(isCut ? Text.Unread.Length : JsonExtent.LengthOf(Text.Unread, isOnLines))
        ];
        List<JsonMember> members = JsonExtent.MembersOf(text);
        string key = keys[_open.Count];
        if (isCut && Text.IsGrowing && text.Length <= LogLimits.RecordLength && !members.Exists(one => one.Key == key))
        {
            return null;
        }

        StringBuilder others = new();
        foreach (JsonMember member in members.Where(one => one.Key != key && one.ValueLength > 0))
        {
            others.Append(text[member.Start..(member.ValueStart + member.ValueLength)]).Append(',');
        }

        return new(others.ToString());
    }

    /// <summary>False if more text must come first.</summary>
    private bool PassMember(Wrapper wrapper)
    {
        if (Text.Unread[0] == '}')
        {
            Close(wrapper);
            return true;
        }

        JsonMember? member = JsonExtent.NextMember(Text.Unread, 0, measuresValue: false);
        if (member is not null && member.Key == keys[_open.Count - 1] && Text.Unread[member.ValueStart] == '[')
        {
            wrapper.IsInArray = true;
            wrapper.HasArray = true;
            Text.Advance(member.ValueStart + 1);
            return true;
        }

        int valueLength = member is null
            ? JsonExtent.Unfinished
            : JsonExtent.LengthOf(Text.Unread[member.ValueStart..], isOnLines);
        if (valueLength != JsonExtent.Unfinished)
        {
            WarnIfUnseen(wrapper, member!.Key);
            Text.Advance(member.ValueStart + valueLength);
            return true;
        }

        bool mayBeUnfinished = Text.Unread[0] == '"' && Text.Unread.Length <= LogLimits.RecordLength;
        if (mayBeUnfinished && Text.Fill())
        {
            return true;
        }

        return !(mayBeUnfinished && Text.IsGrowing) && PassBadText();
    }

    private bool PassBadText()
    {
        int length = JsonExtent.LengthOfNext(Text, isOnLines);
        if (length > 0)
        {
            Context.Malformed(Text.Line, "It is not a member of a JSON object.", Text.Unread[..length]);
            Text.Advance(length);
        }

        return length > 0;
    }

    private void WarnIfUnseen(Wrapper wrapper, string key)
    {
        if (key != keys[_open.Count - 1] && !wrapper.Others.Contains($"\"{key}\"", StringComparison.Ordinal))
        {
            Context.Warn(
                $"'{Wording.Printable(key)}' comes long after the records beside it, and is not among their fields."
            );
        }
    }

    private void Close(Wrapper wrapper)
    {
        if (_open.Count == 1 && !wrapper.HasArray)
        {
            Context.Malformed(
                Text.Line,
                $"The object has no array '{Wording.Printable(keys[0])}', as the others have.",
                wrapper.Others
            );
        }

        _open.RemoveAt(_open.Count - 1);
        Text.Advance(1);
    }

    /// <param name="Others">Its members other than the array, each with a comma after it.</param>
    private sealed record Wrapper(string Others)
    {
        public bool IsInArray { get; set; }

        public bool HasArray { get; set; }
    }
}
