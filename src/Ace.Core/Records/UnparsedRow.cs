using System.Runtime.CompilerServices;

namespace Ace.Records;

/// <summary>Fills a record's values from its text. It may run on any thread, so it neither fails nor warns.</summary>
internal delegate void RowParser(ReadOnlySpan<char> row, Span<FieldValue> values);

/// <summary>The text of a record whose values are left for another thread to parse. Its room is used again and again.</summary>
internal sealed class UnparsedRow
{
    /// <summary>A longer row is parsed at once, or every record of a batch might come to keep that much room.</summary>
    public const int MaxLength = 2048;

    private char[] _text = [];
    private int _length;
    private RowParser? _parser;

    public bool IsWaiting => _parser is not null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Hold(ReadOnlySpan<char> row, RowParser parser)
    {
        if (_text.Length < row.Length)
        {
            _text = new char[row.Length + (row.Length / 4)];
        }

        row.CopyTo(_text);
        _length = row.Length;
        _parser = parser;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ParseInto(Span<FieldValue> values) => _parser?.Invoke(_text.AsSpan(0, _length), values);

    public void Clear() => _parser = null;
}
