using Ace.Records;

namespace Ace.Logs;

/// <summary>A line that some other logger wrote into the file of a named format. It is a record of its own.</summary>
internal readonly record struct ForeignLine(Stamp Stamp, Level Level)
{
    private const int SpacesBeforeRequestTime = 3;

    /// <summary>Null unless the line starts with a full stamp, or is a web server's line for a request.</summary>
    public static ForeignLine? Of(ReadOnlySpan<char> line)
    {
        int start = line is ['[', ..] ? 1 : 0;
        if (HasFullStamp(line[start..], out Stamp stamp))
        {
            return new(stamp, TextLayout.LevelAfterTags(line, start + stamp.Length));
        }

        // In a container, a web server prints its requests among its errors.
        start = line.IndexOf('[') + 1;
        bool isRequest =
            line[..start].Count(' ') == SpacesBeforeRequestTime
            && HasFullStamp(line[start..], out stamp)
            && line[(start + stamp.Length)..] is [']', ' ', '"', ..];
        return isRequest ? new(stamp, Level.None) : null;
    }

    private static bool HasFullStamp(ReadOnlySpan<char> text, out Stamp stamp) =>
        StampScanner.TryScan(text, out stamp) && stamp.Kind == StampKind.Calendar;
}
