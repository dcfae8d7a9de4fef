using Ace.Common;
using Ace.Records;
using Ace.Storage;

namespace Ace.Incidents;

/// <summary>The words of a message, and which of them are known to vary.</summary>
internal sealed class MessageShape
{
    public const int MaxTokens = 48;
    public const int MaxLength = 600;

    private const int WordsInId = 6;
    private const int WordsInHeading = 3;
    private const int ShortFirstLine = 40;
    private const int WordsForEachDifference = 5;
    private const int WordsToDiffer = 3;

    private static readonly MessageTemplates s_templates = new(new());
    private static readonly HashSet<ulong> s_beforeNames = Hashes(
        "user username account login host hostname ruser logname"
    );
    private static readonly HashSet<ulong> s_wordsOfVerdicts = Hashes(
        "a an the in with was were there has as for build job step task process command script pipeline compilation test "
            + "tests run completed finished exited ended marked started exit code status result error errors failed failure "
            + "failures failing exception execution skipped passed fatal traceback most recent call last"
    );
    private static readonly HashSet<ulong> s_beforeNamesOfSteps = Hashes("task job step stage target goal script");
    private static readonly ulong s_for = TextHash.Of("for");
    private static readonly ulong s_from = TextHash.Of("from");

    // A bit for each word.
    private readonly ulong _names;
    private readonly ulong _telling;
    private ulong _varying;

    /// <param name="text">What <see cref="PartThatCounts"/> gave.</param>
    public MessageShape(string text)
    {
        Text = text;
        Span<Token> tokens = Tokenizer.Split(text, stackalloc Token[MaxTokens]);
        Words = new ulong[tokens.Length];
        int wordsInId = 0;
        for (int i = 0; i < tokens.Length; i++)
        {
            Token token = tokens[i];
            bool isName = IsName(tokens, i);
            Words[i] = token.Hash;
            _names |= isName ? 1UL << i : 0;
            _telling |= !isName && TellingWords.SaysWhatHappened(text, token) ? 1UL << i : 0;
            if (!isName && token is { IsMask: false, Kind: TokenKind.Word } && wordsInId++ < WordsInId)
            {
                Essence = TextHash.Combine(Essence, token.Hash);
            }
        }
    }

    public string Text { get; }

    public ulong[] Words { get; }

    /// <summary>A hash of its first plain words, which does not depend on what else has been seen.</summary>
    public ulong Essence { get; }

    /// <summary>It says at most which step failed, and not why: "BUILD FAILED", "Task :shop:test FAILED".</summary>
    public bool IsHeading
    {
        get
        {
            ulong[] words = [.. Words.Where(Token.IsWord)];
            bool isLabel =
                words.Length <= WordsInHeading && Text.TrimEnd() is [.., ':' or (>= 'A' and <= 'Z')] && !NamesCode();
            return Text.Length > 0 && (isLabel || IsOnlyVerdict());
        }
    }

    public static ReadOnlySpan<char> PartThatCounts(ReadOnlySpan<char> message) =>
        message[..Math.Min(message.Length, MaxLength)];

    public static MessageShape Read(ModelReader reader)
    {
        string text = reader.Text();
        ModelReader.Require(text.Length <= MaxLength);
        return new(text) { _varying = reader.Hash() };
    }

    public void Write(ModelWriter writer)
    {
        writer.Text(Text);
        writer.Hash(_varying);
    }

    /// <summary>True if the other differs only in names, and in a few words that do not say what happened.</summary>
    /// <param name="other">A shape with as many words.</param>
    public bool Admits(MessageShape other)
    {
        int allowed = Words.Count(Token.IsWord) < WordsToDiffer ? 0 : (Words.Length + 2) / WordsForEachDifference;

        for (int i = 0; i < Words.Length; i++)
        {
            ulong bit = 1UL << i;
            if (Words[i] == other.Words[i])
            {
                continue;
            }

            bool isName = ((_names | other._names) & bit) != 0;
            if (!isName && (((_telling | other._telling) & bit) != 0 || --allowed < 0))
            {
                return false;
            }
        }

        return true;
    }

    public void Absorb(MessageShape other)
    {
        for (int i = 0; i < Words.Length; i++)
        {
            _varying |= Words[i] == other.Words[i] ? 0 : 1UL << i;
        }
    }

    /// <summary>The template as text: <c>Failed password for &lt;*&gt; from &lt;*&gt;</c>.</summary>
    public string Pattern()
    {
        HashSet<ulong> masked = [.. Words.Where((_, place) => ((_varying >> place) & 1) != 0)];
        int lineEnd = Text.IndexOf('\n');
        return s_templates.Pattern(lineEnd > ShortFirstLine ? Text.AsSpan(0, lineEnd) : Text, masked.Contains).Trim();
    }

    /// <summary>True if a word is in camel case, as the name of a test or of an exception is.</summary>
    private bool NamesCode() =>
        Text.Zip(Text.Skip(1)).Any(pair => char.IsLower(pair.First) && char.IsUpper(pair.Second));

    private bool IsOnlyVerdict()
    {
        int endOfName = 0;
        ulong before = Token.Edge;
        foreach (Token token in Tokenizer.Split(Text, stackalloc Token[MaxTokens]))
        {
            if (s_beforeNamesOfSteps.Contains(before) && token.Start >= endOfName)
            {
                int space = Text.IndexOf(' ', token.End);
                endOfName = space < 0 ? Text.Length : space;
            }

            if (!token.IsMask && token.Start >= endOfName && !s_wordsOfVerdicts.Contains(token.Hash))
            {
                return false;
            }

            before = token.Start >= endOfName ? token.Hash : Token.Edge;
        }

        return true;
    }

    private static bool IsName(ReadOnlySpan<Token> tokens, int place)
    {
        ulong before = Token.HashAt(tokens, place - 1);
        ulong after = Token.HashAt(tokens, place + 1);
        return s_beforeNames.Contains(before) || (before == s_for && after == s_from);
    }

    private static HashSet<ulong> Hashes(string words) => [.. words.Split(' ').Select(word => TextHash.Of(word))];
}
