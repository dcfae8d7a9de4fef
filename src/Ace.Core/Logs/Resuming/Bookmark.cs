using Ace.Hashing;
using Ace.Logs.Text;
using Ace.Storage;

namespace Ace.Logs.Resuming;

/// <summary>A file's length and last write. While they stay the same it need not be opened.</summary>
internal readonly record struct Stamp(long Length, long Written)
{
    /// <summary>The default if there is no file.</summary>
    public static Stamp Of(string path)
    {
        try
        {
            return AtomicFile.Resolve(path) is { Exists: true } file ? new(file.Length, file.LastWriteTimeUtc.Ticks) : default;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return default;
        }
    }
}

/// <summary>How far a file has been read. It knows the file by its text, so it finds it again after it is renamed, copied or packed.</summary>
/// <param name="Origin">The path that the user named.</param>
/// <param name="Path">Where the file was last seen.</param>
/// <param name="Stamp">The file, just before it was read.</param>
internal sealed record Bookmark(string Origin, string Path, Stamp Stamp)
{
    /// <summary>The length and hash of the file's first characters.</summary>
    public (int Length, ulong Hash) Opening { get; init; } = (0, TextHash.Of(""));

    public TextPlace Place { get; init; } = TextPlace.Start;

    /// <summary>What the parser must be told again of the text before <see cref="Place"/>.</summary>
    public IReadOnlyList<string> Memory { get; init; } = [];

    /// <summary>The records read so far. With none there is nothing to tell the file from others with the same header.</summary>
    public long Records { get; init; }

    /// <summary>Those of the records that come after <see cref="Place"/>, because a fault stopped the reading.</summary>
    public long RecordsPastPlace { get; init; }

    public BookmarkState State { get; init; }

    public static List<Bookmark> FromBytes(byte[] bytes)
    {
        ModelReader reader = new(bytes);
        return bytes.Length == 0 ? [] : reader.List(() => new Bookmark(ReadPath(), ReadPath(), new(reader.Whole(0), reader.Ticks()))
        {
            Opening = (reader.Int(0, TextCursor.OpeningLength), reader.Hash()),
            Place = new(reader.Whole(0), reader.Whole(0), reader.Whole(0), reader.Whole(1), reader.Hash()),
            Records = reader.Count(),
            RecordsPastPlace = reader.Count(),
            State = reader.Choice<BookmarkState>(),
            Memory = reader.List(reader.Text),
        });

        string ReadPath()
        {
            string path = reader.Text();
            ModelReader.Require(!string.IsNullOrWhiteSpace(path) && !path.Contains('\0'));
            return path;
        }
    }

    public static byte[] ToBytes(IEnumerable<Bookmark> bookmarks)
    {
        ModelWriter writer = new();
        writer.List(bookmarks, mark =>
        {
            Array.ForEach([mark.Origin, mark.Path], writer.Text);
            TextPlace place = mark.Place;
            writer.Wholes([mark.Stamp.Length, mark.Stamp.Written, mark.Opening.Length, (long)mark.Opening.Hash]);
            writer.Wholes([place.Byte, place.CharacterAtByte, place.Character, place.Line, (long)place.HashBehind, mark.Records, mark.RecordsPastPlace, (int)mark.State]);
            writer.List(mark.Memory, writer.Text);
        });
        return writer.Written.ToArray();
    }
}

internal enum BookmarkState
{
    Read,

    /// <summary>The file ends in a record that is not whole yet.</summary>
    Waiting,

    /// <summary>A fault stopped the reading, so it is tried again even if the file has not changed.</summary>
    Stopped,

    /// <summary>The file was not found. It is not looked for again, but is known if it comes back.</summary>
    Lost,
}
