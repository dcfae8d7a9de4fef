using Ace.Common;
using Ace.Storage;

namespace Ace.Logs;

/// <summary>
/// How far a file has been read. It knows the file by its text, so it finds it again after it is renamed, copied or
/// packed.
/// </summary>
/// <param name="Origin">The path that the user named.</param>
/// <param name="Path">Where the file was last seen.</param>
/// <param name="Stamp">The file, just before it was read.</param>
internal sealed record Bookmark(string Origin, string Path, FileStamp Stamp)
{
    // The encoding of -1. Format 1 starts with the number of bookmarks, which is never that.
    private const byte SectionsMark = 1;

    private static readonly Section s_section = new("BOOK", Version: 2);

    /// <summary>The length and hash of the file's first characters.</summary>
    public (int Length, ulong Hash) Opening { get; init; } = (0, TextHash.Of(""));

    public TextPlace Place { get; init; } = TextPlace.Start;

    /// <summary>What the parser must be told again of the text before <see cref="Place"/>.</summary>
    public IReadOnlyList<string> Memory { get; init; } = [];

    /// <summary>
    /// The records read so far. With none there is nothing to tell the file from others with the same header.
    /// </summary>
    public long Records { get; init; }

    /// <summary>
    /// Those of the records that come after <see cref="Place"/>, because a fault stopped the reading.
    /// </summary>
    public long RecordsPastPlace { get; init; }

    public BookmarkState State { get; init; }

    public BookmarkKind Kind { get; init; }

    /// <summary>In an event log, this stands in for the place in the text.</summary>
    public EventPlace? Events { get; init; }

    /// <summary>True if a file that starts with this text may be the one that the bookmark was set in.</summary>
    public bool OpensLike(string opening) =>
        opening.Length >= Opening.Length && TextCursor.HashOf(opening.AsSpan(0, Opening.Length)) == Opening.Hash;

    /// <summary>This bookmark, with what a reader has seen of the file's start.</summary>
    public Bookmark WithOpeningOf(LogReader reader)
    {
        string opening = reader.Text.Opening;
        int length = (int)Math.Min(opening.Length, reader.Text.Consumed);
        return this with { Opening = (length, TextCursor.HashOf(opening.AsSpan(0, length))) };
    }

    /// <summary>
    /// Moves a reader that has read nothing to the bookmark, if its file has the same text up to there.
    /// </summary>
    public bool TryResume(LogReader reader)
    {
        if (!reader.Text.TryResume(Place) || !OpensLike(reader.Text.Opening))
        {
            return false;
        }

        reader.Parser.Memory = Memory;
        return true;
    }

    public static List<Bookmark> FromBytes(byte[] bytes)
    {
        if (bytes.Length == 0)
        {
            return [];
        }

        // A model that is loaded and saved again keeps these bytes as they are, so they say their own format.
        bool hasSections = bytes[0] == SectionsMark;
        ModelReader reader = hasSections ? new(bytes.AsMemory(1)) : new(bytes, formatVersion: 1);
        List<Bookmark> bookmarks = reader.List(() => Read(reader));
        reader.RequireEnd();
        return bookmarks;
    }

    public static byte[] ToBytes(IEnumerable<Bookmark> bookmarks)
    {
        ModelWriter writer = new();
        writer.List(bookmarks, mark => mark.Write(writer));
        return [SectionsMark, .. writer.Written.Span];
    }

    private static Bookmark Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        return new(ReadPath(reader), ReadPath(reader), new(reader.Integer(0), reader.Ticks()))
        {
            Opening = (reader.Int(0, TextCursor.OpeningLength), reader.Hash()),
            Place = new(reader.Integer(0), reader.Integer(0), reader.Integer(0), reader.Integer(1), reader.Hash()),
            Records = reader.Count(),
            RecordsPastPlace = reader.Count(),
            State = reader.Choice<BookmarkState>(),
            Memory = reader.List(reader.Text),
            Kind = section.Version >= 2 ? reader.Choice<BookmarkKind>() : BookmarkKind.TextFile,
            Events = section.Version >= 2 ? reader.Optional(() => EventPlace.Read(reader)) : null,
        };
    }

    private static string ReadPath(ModelReader reader)
    {
        string path = reader.Text();
        ModelReader.Require(!string.IsNullOrWhiteSpace(path) && !path.Contains('\0'));
        return path;
    }

    private void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        writer.Text(Origin);
        writer.Text(Path);
        writer.Integers([Stamp.Length, Stamp.Written, Opening.Length, (long)Opening.Hash]);
        writer.Integers([Place.Byte, Place.CharacterAtByte, Place.Character, Place.Line, (long)Place.HashBehind]);
        writer.Integers([Records, RecordsPastPlace, (int)State]);
        writer.List(Memory, writer.Text);
        writer.Integer((int)Kind);
        writer.Optional(Events, events => events.Write(writer));
    }
}

internal enum BookmarkKind
{
    /// <summary>A text file on disk, which may be compressed.</summary>
    TextFile,

    /// <summary>An archive or an event log as a whole. It has no place, and only saves opening an unchanged file.</summary>
    Container,

    /// <summary>A text log in an archive, or the events of an event log.</summary>
    Content,
}

internal enum BookmarkState
{
    Read,

    /// <summary>The file ends in a record that is not whole yet.</summary>
    Waiting,

    /// <summary>
    /// A fault or unwritten space stopped the reading, so it is tried again even if the file seems unchanged.
    /// </summary>
    Stopped,

    /// <summary>The file was not found. It is not looked for again, but is known if it comes back.</summary>
    Lost,

    /// <summary>The last record was left for the next run, because the rest of its stack trace may not be written yet.</summary>
    Holding,
}
