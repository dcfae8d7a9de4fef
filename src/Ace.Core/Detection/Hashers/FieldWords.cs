using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Records;

namespace Ace.Detection;

/// <summary>
/// Walks the tokens that one field adds to a record's set: the words of text, a number's order of size, or else the
/// value itself.
/// </summary>
internal ref struct FieldWords
{
    private readonly ReadOnlySpan<char> _text;
    private readonly ulong _column;
    private readonly ulong _whole;
    private TextTokens _words;
    private bool _hasStarted;

    public FieldWords(Field field, int column, FieldValue value, double encoded)
    {
        _column = (ulong)column;
        _text = !value.IsMissing && (field.IsFreeText || value.Form == ValueForm.Set) ? value.Text : [];
        _words = new(_text, masks: value.Form != ValueForm.Set);
        _whole = CodeOfWhole(field, encoded);
    }

    public uint Token { get; private set; }

    /// <summary>The word, or nothing where the token stands for the whole value.</summary>
    public ReadOnlySpan<char> Word { get; private set; }

    public bool MoveNext()
    {
        bool isWord = _words.MoveNext();
        bool isFirst = !_hasStarted;
        _hasStarted = true;
        Word = isWord ? _text[_words.Range] : [];
        Token = (uint)TextHash.Combine(_column, isWord ? _words.Hash : _whole);
        return isWord || isFirst;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong CodeOfWhole(Field field, double encoded)
    {
        if (double.IsNaN(encoded))
        {
            return ulong.MaxValue;
        }

        return field.IsNumeric
            ? (ulong)(long)PortableMath.Compress((float)Math.Clamp(encoded, -1e30, 1e30))
            : (ulong)encoded;
    }
}
