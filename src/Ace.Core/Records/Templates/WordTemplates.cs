using System.Runtime.InteropServices;
using System.Text;
using Ace.Common;
using Ace.Storage;

namespace Ace.Records;

/// <summary>
/// Templates word by word, for URLs and other plain text, and in models of format 1. Beyond the masks of <see cref="TextTokens"/>, it
/// learns the places where new words are routine, such as the name in <c>Invalid user NAME from</c>.
/// </summary>
/// <param name="isUrl">The query and fragment are no part of the template.</param>
internal sealed class WordTemplates(bool isUrl) : TextTemplates
{
    // A place is open when many words fill it and several came only once. A closed set, such as "started" and
    // "stopped", stays in the template so that "crashed" is news.
    private const int MinWordsInOpenSlot = 8;
    private const int MinWordsSeenOnce = 4;

    private static readonly Section s_section = new("TMPL", Version: 2);
    private readonly HashSet<ulong> _openSlots = [];

    /// <inheritdoc cref="Field.ReadsAsFormat1"/>
    private bool ReadsAsFormat1 { get; set; }

    public static WordTemplates Learn(IEnumerable<string> messages, bool isUrl = false)
    {
        WordTemplates templates = new(isUrl);
        Dictionary<(ulong Slot, ulong Word), int> uses = [];
        foreach (string message in messages)
        {
            SlotWalker words = new(templates.PartThatCounts(message));
            while (words.MoveNext())
            {
                if (words.HasSlot)
                {
                    CollectionsMarshal.GetValueRefOrAddDefault(uses, (words.Slot, words.Hash), out _)++;
                }
            }
        }

        foreach (IGrouping<ulong, int> slot in uses.GroupBy(use => use.Key.Slot, use => use.Value))
        {
            if (slot.Count() >= MinWordsInOpenSlot && slot.Count(times => times == 1) >= MinWordsSeenOnce)
            {
                templates._openSlots.Add(slot.Key);
            }
        }

        return templates;
    }

    public static WordTemplates Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        WordTemplates templates = new(reader.Flag());
        templates._openSlots.UnionWith(reader.List(reader.Hash));
        templates.ReadsAsFormat1 = section.Version < 2 || reader.Flag();
        return templates;
    }

    public override void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        WriteIdentity(writer);
        writer.Flag(ReadsAsFormat1);
    }

    public override void WriteIdentity(ModelWriter writer)
    {
        writer.Flag(isUrl);
        writer.List(_openSlots.Order(), writer.Hash);
    }

    public override ulong Hash(ReadOnlySpan<char> message)
    {
        ulong hash = 0;
        ulong previous = 0;
        ulong head = 0;
        int headWords = 0;
        SlotWalker words = new(PartThatCounts(message));
        while (words.MoveNext())
        {
            ulong word = IsMasked(words) ? TextTokens.Mask : words.Hash;
            bool repeatsMask = word == TextTokens.Mask && previous == word;
            hash = repeatsMask ? hash : TextHash.Combine(hash, word);
            if (word != TextTokens.Mask && headWords < WordsInHead)
            {
                head = hash;
                headWords++;
            }

            previous = word;
        }

        return WithHead(hash, head);
    }

    public override List<ulong> Words(ReadOnlySpan<char> message)
    {
        List<ulong> hashes = [];
        SlotWalker words = new(PartThatCounts(message));
        while (words.MoveNext())
        {
            hashes.Add(IsMasked(words) ? TextTokens.Mask : words.Hash);
        }

        return hashes;
    }

    public override string Pattern(ReadOnlySpan<char> message, Predicate<ulong>? alsoMasks = null)
    {
        message = PartThatCounts(message);
        StringBuilder pattern = new();
        int copied = 0;
        bool inMask = false;
        SlotWalker words = new(message);
        while (words.MoveNext())
        {
            (int start, int length) = words.Range.GetOffsetAndLength(message.Length);
            ReadOnlySpan<char> between = message[copied..start];
            bool masked = IsMasked(words) || alsoMasks?.Invoke(words.Hash) == true;
            if (!(masked && inMask))
            {
                pattern
                    .Append(inMask ? TrailingMarks(between) : between)
                    .Append(masked ? "<*>" : message.Slice(start, length));
            }

            copied = start + length;
            inMask = masked;
        }

        return pattern.Append(inMask ? TrailingMarks(message[copied..]) : message[copied..]).ToString();
    }

    private static ReadOnlySpan<char> TrailingMarks(ReadOnlySpan<char> text)
    {
        int start = text.Length;
        while (start > 0 && !char.IsLetterOrDigit(text[start - 1]))
        {
            start--;
        }

        return text[start..];
    }

    private ReadOnlySpan<char> PartThatCounts(ReadOnlySpan<char> message)
    {
        message = ReadsAsFormat1 ? message : CanonicalText.Of(message);
        message = message[..Math.Min(message.Length, MaxLength)];
        int query = isUrl ? message.IndexOfAny('?', '#') : -1;
        return query >= 0 ? message[..query] : message;
    }

    private bool IsMasked(in SlotWalker words) =>
        words.Hash == TextTokens.Mask || (words.HasSlot && _openSlots.Contains(words.Slot));

    /// <summary>Walks words together with their slot: the pair of neighbours that they stand between.</summary>
    private ref struct SlotWalker
    {
        private const ulong Edge = 0;

        private TextTokens _ahead;
        private bool _hasAhead;
        private ulong _previous;

        public SlotWalker(ReadOnlySpan<char> message)
        {
            _ahead = new(message);
            _hasAhead = _ahead.MoveNext();
        }

        public ulong Hash { readonly get; private set; }

        public Range Range { readonly get; private set; }

        public readonly ulong Slot => TextHash.Combine(_previous, Next);

        /// <summary>Masks and edges alone say too little about a place to tell it from others.</summary>
        public readonly bool HasSlot =>
            Hash != TextTokens.Mask && (_previous > TextTokens.Mask || (_previous == Edge && Next > TextTokens.Mask));

        private readonly ulong Next => _hasAhead ? _ahead.Hash : Edge;

        public bool MoveNext()
        {
            if (!_hasAhead)
            {
                return false;
            }

            _previous = Hash;
            Hash = _ahead.Hash;
            Range = _ahead.Range;
            _hasAhead = _ahead.MoveNext();
            return true;
        }
    }
}
