using Ace.Common;

namespace Ace.Logs;

/// <summary>Finds where a JSON value ends, without checking it.</summary>
internal static class JsonExtent
{
    /// <summary>The text ends before the value does.</summary>
    public const int Unfinished = -1;

    /// <summary>The length of the value with which the text starts, or <see cref="Unfinished"/>.</summary>
    /// <param name="text">The text.</param>
    /// <param name="endsWithLine">No value spans lines, so one that was cut off costs no others.</param>
    public static int LengthOf(ReadOnlySpan<char> text, bool endsWithLine = false)
    {
        bool inString = false;
        int depth = 0;
        for (int i = 0; i < text.Length; i++)
        {
            char next = text[i];
            if (next == '\n' && endsWithLine)
            {
                return i;
            }

            if (inString)
            {
                // No string spans lines, so a lost quote is contained.
                inString = next is not ('"' or '\n');
                i += next == '\\' ? 1 : 0;
            }
            else if (depth == 0 && i > 0 && (next is ',' or ']' or '}' or '\n' || (next == ':' && text[0] == '"')))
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

        return Unfinished;
    }

    /// <summary>The length of the value that comes next in a file, or 0 if it is not all there yet.</summary>
    /// <exception cref="LogException">It is longer than a record may be.</exception>
    public static int LengthOfNext(TextCursor text, bool endsWithLine = false)
    {
        while (true)
        {
            int length = LengthOf(text.Unread, endsWithLine);
            if (
                length > LogLimits.RecordLength
                || (length == Unfinished && text.Unread.Length > LogLimits.RecordLength)
            )
            {
                throw new LogException(
                    LogFault.LimitExceeded,
                    $"A JSON value is longer than the limit of {Wording.Count(LogLimits.RecordLength)} characters, "
                        + "so the rest is not read. "
                        + "If the records are in an array deep inside it, save that array as a file of its own."
                )
                {
                    Line = text.Line,
                };
            }

            if (length != Unfinished)
            {
                return length;
            }

            if (!text.Fill())
            {
                return text.IsGrowing ? 0 : text.Unread.Length;
            }
        }
    }

    /// <summary>The members of the object with which the text starts, as far as the text goes.</summary>
    public static List<JsonMember> MembersOf(ReadOnlySpan<char> text)
    {
        List<JsonMember> members = [];
        int place = 1;
        while (members.Count < LogLimits.Columns && NextMember(text, place) is { } member)
        {
            members.Add(member);
            if (member.ValueLength == Unfinished)
            {
                break;
            }

            place = member.ValueStart + member.ValueLength;
        }

        return members;
    }

    /// <summary>The member that comes next, or null if none does or the text ends before its value starts.</summary>
    public static JsonMember? NextMember(ReadOnlySpan<char> text, int place, bool measuresValue = true)
    {
        int start = Skip(text, place, " \t\n,");
        int keyLength = text[start..] is ['"', ..] ? LengthOf(text[start..]) : Unfinished;
        if (keyLength == Unfinished)
        {
            return null;
        }

        int valueStart = Skip(text, start + keyLength, " \t\n:");
        if (valueStart == text.Length)
        {
            return null;
        }

        string key = text.Slice(start, keyLength).Trim().Trim('"').ToString();
        return new(key, start, valueStart, measuresValue ? LengthOf(text[valueStart..]) : Unfinished);
    }

    private static int Skip(ReadOnlySpan<char> text, int place, string marks) =>
        text.Length - text[place..].TrimStart(marks).Length;
}

/// <summary>Where one key and its value are in some text.</summary>
internal sealed record JsonMember(string Key, int Start, int ValueStart, int ValueLength);
