using System.Buffers;
using System.Runtime.CompilerServices;
using Ace.Common;

namespace Ace.Records;

/// <summary>
/// Splits a message into tokens. A quoted phrase or a path is one token, and the frames of a stack trace are none.
/// Anything with a digit in it, an e-mail address, a hex string, and a month or a weekday is a mask.
/// </summary>
internal ref struct Tokenizer
{
    public const int MaxTokens = 128;
    public const int LongestQuote = 300;

    private const ulong EmptyQuote = 2;
    private const ulong FirstUnit = 3;

    private static readonly SearchValues<char> s_afterPath = SearchValues.Create(" \t\r\n\e\"',;()[]<>{}|");

    private readonly ReadOnlySpan<char> _text;
    private readonly bool _isInsideToken;
    private int _at;

    private Tokenizer(ReadOnlySpan<char> text, int start, bool isInsideToken)
    {
        _text = text;
        _at = start;
        _isInsideToken = isInsideToken;
    }

    /// <summary>The message's tokens, as many as fit in the buffer. A run of masks is one.</summary>
    /// <param name="message">No longer than a <see cref="short"/> can count.</param>
    /// <param name="buffer">Holds the result.</param>
    public static Span<Token> Split(ReadOnlySpan<char> message, Span<Token> buffer) =>
        buffer[..new Tokenizer(message, 0, isInsideToken: false).Fill(buffer)];

    /// <summary>The words inside a path or a quoted phrase.</summary>
    public static Span<Token> PartsOf(ReadOnlySpan<char> message, Token whole, Span<Token> buffer) =>
        buffer[..new Tokenizer(message[..whole.End], whole.Start, isInsideToken: true).Fill(buffer)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Fill(Span<Token> tokens)
    {
        int count = 0;
        while (count < tokens.Length && TryNext(out Token token))
        {
            if (token.IsMask && count > 0 && tokens[count - 1].IsMask)
            {
                tokens[count - 1].End = token.End;
            }
            else
            {
                tokens[count] = count > 0 && tokens[count - 1].IsMask ? AfterNumber(token) : token;
                count++;
            }
        }

        return count;
    }

    /// <summary>A writer picks the unit to suit the number, so all units of time are one word, and so are all of size.</summary>
    private static Token AfterNumber(Token token) =>
        Units.DimensionOf(token.Hash) is { } dimension ? token with { Hash = FirstUnit + (ulong)dimension } : token;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryNext(out Token token)
    {
        while (_at < _text.Length)
        {
            char next = _text[_at];
            if (char.IsLetterOrDigit(next))
            {
                token = TakeWord();
                if (!_isInsideToken && _text[_at..] is [':', '\\', ..] or [':', '/', '/', ..])
                {
                    token = TakePath(token.Start);
                }

                return true;
            }

            if (next == ' ')
            {
                _at++;
            }
            else if (TryTakeAtMark(next, out token))
            {
                return true;
            }
        }

        token = default;
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Token TakeWord()
    {
        int start = _at;
        _at = TextTokens.EndOfWord(_text, start, out bool hasDigitOrAt);
        while (_text[_at..] is ['~', '~' or (>= '0' and <= '9') or (>= 'A' and <= 'z'), ..])
        {
            // A tilde joins the parts of a package's name, or of a short file name.
            _at = Math.Max(_at + 1, TextTokens.EndOfWord(_text, _at + 1, out bool hasMore));
            hasDigitOrAt |= hasMore;
        }

        if (hasDigitOrAt && char.IsLetter(_text[start]) && _text[start.._at].IndexOf("..") is var leader and > 0)
        {
            // A row of dots leads from a label to its value, which must not mask the label.
            _at = TextTokens.EndOfAnyWord(_text[..(start + leader)], start, out hasDigitOrAt);
        }

        ReadOnlySpan<char> word = _text[start.._at];
        ulong hash = hasDigitOrAt ? TextTokens.Mask : TextTokens.HashOrMask(word);
        bool isDotted = !hasDigitOrAt && word.Length > 4 && word.Contains('.');
        return new(hash, (short)start, (short)_at, isDotted ? TokenKind.Dotted : TokenKind.Word);
    }

    /// <summary>Moves on, past a token if one starts with this mark.</summary>
    private bool TryTakeAtMark(char mark, out Token token)
    {
        token = default;
        bool mayOpen = !_isInsideToken && (_at == 0 || !char.IsLetterOrDigit(_text[_at - 1]));
        switch (mark)
        {
            case '/' or '\\' when mayOpen && _text[_at..] is [_, not ' ', ..]:
                token = TakePath(_at);
                return true;
            case '"' or '\'' or '“' or '‘' or '«' or '„' when mayOpen && ClosingQuote(mark) is var end and > 0:
                token = Composite(_at + 1, end, TokenKind.Quoted);
                _at = end + 1;
                return true;
            case '\n':
                SkipFrames();
                return false;
            default:
                _at += mark == '\e' ? TextTokens.LengthOfColourCode(_text[_at..]) : 1;
                return false;
        }
    }

    private Token TakePath(int start)
    {
        int length = _text[start..].IndexOfAny(s_afterPath);
        _at = length < 0 ? _text.Length : start + length;
        return Composite(start, start + _text[start.._at].TrimEnd(".:").Length, TokenKind.Path);
    }

    [SkipLocalsInit]
    private readonly Token Composite(int start, int end, TokenKind kind)
    {
        Token whole = new(EmptyQuote, (short)start, (short)end, kind);
        Span<Token> parts = PartsOf(_text, whole, stackalloc Token[MaxTokens / 4]);
        for (int i = 0; i < parts.Length; i++)
        {
            whole.Hash = i == 0 ? parts[i].Hash : TextHash.Combine(whole.Hash, parts[i].Hash);
        }

        return kind == TokenKind.Quoted && whole.In(_text).Contains(' ')
            ? whole with
            {
                Kind = TokenKind.Phrase,
            }
            : whole;
    }

    /// <summary>-1 if the quote is not closed soon, or holds the message itself, as in <c>msg="text"</c>.</summary>
    private readonly int ClosingQuote(char opening)
    {
        ReadOnlySpan<char> before = _text[.._at].TrimEnd("\": =");
        if (before.IsEmpty || TellingWords.EndsWithNameOfMessage(before))
        {
            return -1;
        }

        char closing = opening switch
        {
            '“' => '”',
            '‘' => '’',
            '«' => '»',
            '„' => '“',
            _ => opening,
        };
        int limit = Math.Min(_text.Length, _at + LongestQuote);
        bool mayBeClosingQuote = _at > 0 && _text[_at - 1] is not (' ' or '=' or ':' or '(' or '[' or '{' or ',');
        for (int i = _at + 1; i < limit && _text[i] != '\n' && !mayBeClosingQuote; i++)
        {
            if (_text[i] == closing && !(i + 1 < _text.Length && char.IsLetterOrDigit(_text[i + 1])))
            {
                return i;
            }
        }

        return -1;
    }

    /// <summary>From a line end, passes the lines that are frames. Python follows each with a line of its source.</summary>
    private void SkipFrames()
    {
        _at++;
        bool followsFrame = false;
        while (_at < _text.Length)
        {
            int length = _text[_at..].IndexOf('\n');
            ReadOnlySpan<char> line = length < 0 ? _text[_at..] : _text.Slice(_at, length);
            followsFrame = StackTraces.IsFrame(line) || (followsFrame && line is [' ' or '\t', ..]);
            if (!followsFrame)
            {
                return;
            }

            _at = Math.Min(_text.Length, _at + line.Length + 1);
        }
    }
}
