using System.Runtime.CompilerServices;
using System.Text;
using Ace.Common;
using Ace.Storage;

namespace Ace.Records;

/// <summary>
/// The templates of log messages. Beyond the masks of <see cref="Tokenizer"/>, it learns from a sample where values
/// stand, such as the name in <c>Invalid user NAME from</c>, and masks those too.
/// </summary>
internal sealed class MessageTemplates(Slots slots) : TextTemplates
{
    private const int UsesOfEstablished = 3;
    private const string MaskText = "<*>";

    private static readonly Section s_section = new("MTPL", Version: 1);

    // For grouping: the templates that came often enough in the sample to be sure of.
    private readonly HashSet<ulong> _established = [];
    private OutlineCache? _recent;

    public static MessageTemplates Learn(IEnumerable<string> messages, TemplateUse use)
    {
        Token[] buffer = new Token[Tokenizer.MaxTokens];
        Dictionary<ulong, SampledMessage> distinct = [];
        foreach (string message in messages)
        {
            ReadOnlySpan<char> text = PartThatCounts(message);
            Span<Token> tokens = Tokenizer.Split(text, buffer);
            ulong hash = HashOf(tokens);
            distinct[hash] = distinct.TryGetValue(hash, out SampledMessage? known)
                ? known with
                {
                    Uses = known.Uses + 1,
                }
                : new(text.ToString(), tokens.ToArray(), Uses: 1);
        }

        MessageTemplates templates = new(SlotSearch.Find([.. distinct.Values], use));
        if (use == TemplateUse.Grouping)
        {
            templates._established.UnionWith(
                from message in distinct.Values
                group message.Uses by templates.Hash(message.Text) into uses
                where uses.Sum() >= UsesOfEstablished
                select uses.Key
            );
        }

        return templates;
    }

    public static MessageTemplates Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        MessageTemplates templates = new(new() { MasksHosts = reader.Flag() });
        foreach (HashSet<ulong> set in templates.Sets)
        {
            set.UnionWith(reader.List(reader.Hash));
        }

        return templates;
    }

    private HashSet<ulong>[] Sets => [slots.Singles, slots.Names, slots.Openers, slots.Spans, _established];

    public override void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        WriteIdentity(writer);
    }

    public override void WriteIdentity(ModelWriter writer)
    {
        writer.Flag(slots.MasksHosts);
        foreach (HashSet<ulong> set in Sets)
        {
            writer.List(set.Order(), writer.Hash);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ulong Hash(ReadOnlySpan<char> message) => (_recent ??= new(HashByTokens)).HashOf(message);

    /// <summary>The plain way, which <see cref="Hash"/> takes once for each outline.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong HashByTokens(ReadOnlySpan<char> message) =>
        HashOf(TokensOf(PartThatCounts(message), stackalloc Token[Tokenizer.MaxTokens]));

    public override List<ulong> Words(ReadOnlySpan<char> message) =>
        [.. TokensOf(PartThatCounts(message), new Token[Tokenizer.MaxTokens]).ToArray().Select(token => token.Hash)];

    /// <summary>
    /// What two messages must share to be one thing, however alike their other words: the whole of an established
    /// template, and otherwise the words that say what happened.
    /// </summary>
    public ulong Essence(ReadOnlySpan<char> message)
    {
        message = PartThatCounts(message);
        Span<Token> tokens = TokensOf(message, stackalloc Token[Tokenizer.MaxTokens]);
        ulong essence = 0;
        foreach (Token token in tokens)
        {
            essence = TellingWords.SaysWhatHappened(message, token) ? TextHash.Combine(essence, token.Hash) : essence;
        }

        ulong template = HashOf(tokens);
        return _established.Contains(template) ? template : essence;
    }

    public override string Pattern(ReadOnlySpan<char> message, Predicate<ulong>? alsoMasks = null)
    {
        message = PartThatCounts(message);
        Span<Token> tokens = TokensOf(message, stackalloc Token[Tokenizer.MaxTokens]);
        foreach (ref Token token in tokens)
        {
            token.Hash = alsoMasks?.Invoke(token.Hash) == true ? TextTokens.Mask : token.Hash;
        }

        StringBuilder pattern = new();
        int copied = Append(pattern, message, 0, Token.JoinMasks(tokens));
        return pattern.Append(MarksAfter(message[copied..])).ToString();
    }

    /// <returns>Where the last token ends.</returns>
    private static int Append(StringBuilder pattern, ReadOnlySpan<char> message, int copied, Span<Token> tokens)
    {
        foreach (Token token in tokens)
        {
            ReadOnlySpan<char> between = message[copied..token.Start];
            pattern.Append(MarksAfter(between)).Append(between.Contains('\n') ? " | " : "");
            if (token is { HasParts: true, IsMask: false })
            {
                Span<Token> parts = Tokenizer.PartsOf(message, token, new Token[Tokenizer.MaxTokens]);
                int end = Append(pattern, message, token.Start, parts);
                pattern.Append(message[end..token.End]);
            }
            else
            {
                pattern.Append(token.IsMask ? MaskText : token.In(message));
            }

            copied = token.End;
        }

        return copied;
    }

    /// <summary>The marks that follow a token on its line. Whatever else is between tokens is no part of the template.</summary>
    private static ReadOnlySpan<char> MarksAfter(ReadOnlySpan<char> between)
    {
        int end = between.IndexOfAny('\n', '\e');
        if (end >= 0)
        {
            return between[end] == '\e' && between.Contains(' ') ? " " : between[..end];
        }

        return between.Length > Tokenizer.MaxTokens ? [] : between;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong HashOf(ReadOnlySpan<Token> tokens)
    {
        ulong hash = 0;
        ulong head = 0;
        int headWords = 0;
        foreach (Token token in tokens)
        {
            hash = TextHash.Combine(hash, token.Hash);
            if (!token.IsMask && headWords < WordsInHead)
            {
                head = hash;
                headWords++;
            }
        }

        return WithHead(hash, head);
    }

    private static ReadOnlySpan<char> PartThatCounts(ReadOnlySpan<char> message)
    {
        message = CanonicalText.Of(message[..Math.Min(message.Length, short.MaxValue / 4)]);
        if (message.Length <= MaxLength)
        {
            return message;
        }

        // Half of a frame, or half of an id, would pass for words.
        int end = message[..MaxLength].LastIndexOf('\n');
        end = end > 0 ? end : message[..MaxLength].LastIndexOf(' ');
        return message[..(end > 0 ? end : MaxLength)];
    }

    private Span<Token> TokensOf(ReadOnlySpan<char> text, Span<Token> buffer) =>
        slots.Mask(text, Tokenizer.Split(text, buffer));
}
