using Ace.Common;

namespace Ace.Logs;

/// <summary>A place in a file's text, and a way to get there without decoding all that comes before.</summary>
/// <param name="Byte">An offset somewhat before it, at which decoding can start afresh.</param>
/// <param name="CharacterAtByte">The characters before that offset.</param>
/// <param name="Character">The characters before the place.</param>
/// <param name="Line">Its line.</param>
/// <param name="HashBehind">A hash of the last characters before it.</param>
internal sealed record TextPlace(long Byte, long CharacterAtByte, long Character, long Line, ulong HashBehind)
{
    public static TextPlace Start { get; } = new(0, 0, 0, 1, TextHash.Of(""));

    /// <summary>The same place, for a reader that has counted this many more characters before it.</summary>
    public TextPlace MovedBy(long characters) =>
        this with
        {
            CharacterAtByte = CharacterAtByte + characters,
            Character = Character + characters,
        };
}

// Leaving off, and going on in a later run.
internal sealed partial class TextCursor
{
    public const int OpeningLength = 1024;

    private const int BehindLength = 256;

    private readonly List<(long Byte, long Character)> _cleanStarts = [(0, 0)];

    /// <summary>The first characters of the file, as far as they have been read.</summary>
    public string Opening { get; private set; } = "";

    public TextPlace Place =>
        new(_cleanStarts[UsableStart].Byte, _cleanStarts[UsableStart].Character, Consumed, Line, HashOf(Behind));

    private ReadOnlySpan<char> Behind => _text.AsSpan(Math.Max(0, _start - BehindLength).._start);

    private int UsableStart =>
        Math.Max(0, _cleanStarts.FindLastIndex(start => start.Character <= Consumed - BehindLength));

    /// <summary>A hash of some of a file's text, which is the same whether lone returns were kept or not.</summary>
    public static ulong HashOf(ReadOnlySpan<char> text) => TextHash.Of(text.ToString().Replace('\r', '\n'));

    /// <summary>Goes forward to a place, if the text before it is still the same.</summary>
    public bool TryResume(TextPlace place)
    {
        bool hasText = _decoder is not null || Fill();
        if (hasText && place.Byte > bytes.Position)
        {
            bytes.SkipTo(place.Byte);
            _decoder!.Reset();
            _start = 0;
            _end = 0;
            _endedInReturn = false;
            Consumed = place.CharacterAtByte;
            _cleanStarts.Add((place.Byte, place.CharacterAtByte));
        }

        do
        {
            Advance((int)Math.Clamp(place.Character - Consumed, 0, Unread.Length));
        } while (Consumed < place.Character && Fill());
        Line = place.Line;
        return Consumed == place.Character && HashOf(Behind) == place.HashBehind;
    }

    /// <summary>
    /// Goes forward to a line that starts soon after an offset, with no knowledge of the text before. Characters are
    /// counted as if each byte up to the offset had been one.
    /// </summary>
    /// <param name="offset">Past the first chunk.</param>
    /// <param name="line">The line that the offset is taken to be in.</param>
    public bool TryEnterAt(long offset, long line)
    {
        // There is no text before to compare, so only the position shows whether this worked.
        _ = TryResume(new(offset, CharacterAtByte: offset, Character: offset, line, HashBehind: 0));
        if (bytes.Position != offset || !Fill() || Unread.Length < BehindLength)
        {
            return false;
        }

        int toLineEnd = Unread[BehindLength..].IndexOf('\n');
        Advance(BehindLength + toLineEnd + 1);
        return toLineEnd >= 0;
    }

    /// <summary>A chunk that ends in a whole ASCII character leaves nothing pending in the decoder.</summary>
    private void NoteChunk(ReadOnlySpan<byte> chunk, ReadOnlySpan<char> added)
    {
        if (Opening.Length < OpeningLength)
        {
            Opening = string.Concat(Opening, added[..Math.Min(added.Length, OpeningLength - Opening.Length)]);
        }

        bool endsInAscii = added is [.., > '\0' and < '\x7F' and not '\r'];
        if (endsInAscii && EndsWith(chunk, added[^1]))
        {
            _cleanStarts.RemoveRange(0, UsableStart);
            _cleanStarts.Add((bytes.Position, Consumed + Unread.Length));
        }
    }

    private bool EndsWith(ReadOnlySpan<byte> chunk, char ascii) =>
        _isUtf8 ? chunk is [.., var last] && last == ascii : chunk.EndsWith(_found!.GetBytes([ascii]));
}
