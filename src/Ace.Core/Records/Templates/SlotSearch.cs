using System.Runtime.InteropServices;
using Ace.Common;

namespace Ace.Records;

/// <summary>What templates are for.</summary>
internal enum TemplateUse
{
    /// <summary>A new word must be news, unless new words are routine in its place.</summary>
    Judging,

    /// <summary>Messages that differ only in a name belong together, even if there are few names.</summary>
    Grouping,
}

/// <summary>
/// Finds the slots in a sample of messages. A place that many words fill is one. A place with a few, such as "started"
/// and "stopped", stays in the template, so that "crashed" is news.
/// </summary>
internal static class SlotSearch
{
    private const int ManyValues = 8;
    private const int SeveralValues = 4;

    // With no word after it, a value is told from the rest of many different messages only by being so often new.
    private const int ManyValuesAtTheEnd = 20;

    /// <param name="messages">Each different message, with how often it came.</param>
    /// <param name="use">What the templates are for.</param>
    public static Slots Find(IReadOnlyList<SampledMessage> messages, TemplateUse use)
    {
        Slots slots = new() { MasksHosts = use == TemplateUse.Grouping };
        FindSpans(slots, messages, use);
        messages = [.. messages.Select(one => one with { Tokens = slots.MaskSpans([.. one.Tokens]).ToArray() })];
        foreach ((ulong key, SinglePlace place) in PlacesOfSingles(messages))
        {
            if (place.IsOftenNew || (use == TemplateUse.Grouping && place.HoldsManyNames))
            {
                slots.Singles.Add(key);
            }
            else if (use == TemplateUse.Grouping && place.HoldsNames)
            {
                slots.Names.Add(key);
            }
        }

        return slots;
    }

    private static Dictionary<ulong, SinglePlace> PlacesOfSingles(IReadOnlyList<SampledMessage> messages)
    {
        Dictionary<ulong, SinglePlace> places = [];
        foreach (SampledMessage message in messages)
        {
            Token[] tokens = message.Tokens;
            for (int i = 0; i < tokens.Length; i++)
            {
                ulong before = Token.HashAt(tokens, i - 1);
                if (Slots.KeyOfSingle(Token.HashAt(tokens, i - 2), before, Token.HashAt(tokens, i + 1)) is { } key)
                {
                    ref SinglePlace? place = ref CollectionsMarshal.GetValueRefOrAddDefault(places, key, out _);
                    place ??= new(before);
                    place.Add(message, tokens[i]);
                }
            }
        }

        return places;
    }

    private static void FindSpans(Slots slots, IReadOnlyList<SampledMessage> messages, TemplateUse use)
    {
        IEnumerable<IGrouping<ulong, Opening>> byOpener =
            from message in messages
            from start in Enumerable.Range(0, message.Tokens.Length)
            group new Opening(message, start) by Slots.KeyBefore(message.Tokens, start);
        foreach (
            IGrouping<ulong, Opening> openings in byOpener.Where(all =>
                all.DistinctBy(one => one.First).Count() >= SeveralValues
            )
        )
        {
            IEnumerable<IGrouping<ulong, Filling>> byCloser =
                from opening in openings
                from end in Enumerable.Range(opening.Start + 1, Math.Min(Slots.LongestValue, opening.TokensLeft))
                group new Filling(opening, end) by Slots.KeyOfSpan(openings.Key, opening.Message.Tokens, end);
            int kinds = openings.Count();
            foreach (IGrouping<ulong, Filling> fillings in byCloser.Where(some => IsSpan([.. some], kinds, use)))
            {
                slots.Openers.Add(openings.Key);
                slots.Spans.Add(fillings.Key);
            }
        }
    }

    /// <param name="fillings">What has stood between one opener and one closer.</param>
    /// <param name="openings">The different messages that have the opener.</param>
    /// <param name="use">What the templates are for.</param>
    private static bool IsSpan(Filling[] fillings, int openings, TemplateUse use)
    {
        if (fillings.Length < ManyValues || 4 * fillings.Length < openings || fillings.All(one => one.Length == 1))
        {
            return false;
        }

        int[] uses =
        [
            .. fillings.GroupBy(one => one.Hash, one => one.Opening.Message.Uses).Select(value => value.Sum()),
        ];
        int once = uses.Count(times => times == 1);

        // Values that all start or end alike are a shorter value with some of the template.
        bool isWholeValue =
            fillings.DistinctBy(one => one.Opening.First).Count() >= SeveralValues
            && fillings.DistinctBy(one => one.Last).Count() >= SeveralValues;
        bool hasEnough = fillings[0].HasWordsAround
            ? uses.Length >= ManyValues && (use == TemplateUse.Grouping || once >= SeveralValues)
            : fillings[0].Opening.HasWordBefore && once >= ManyValuesAtTheEnd && 4 * once >= uses.Sum();
        return isWholeValue && hasEnough;
    }

    /// <summary>The tokens that have stood in one place.</summary>
    private sealed class SinglePlace(ulong before)
    {
        private readonly Dictionary<ulong, int> _uses = [];
        private readonly HashSet<TokenKind> _kindsOfNames = [];
        private bool _hasMask;
        private int _names;

        public bool IsOftenNew => _uses.Count >= ManyValues && _uses.Values.Count(times => times == 1) >= SeveralValues;

        public bool HoldsManyNames => _names >= 2 * ManyValues && 4 * _names >= 3 * _uses.Count;

        public bool HoldsNames => _names > 0 && _names + (_hasMask ? 1 : 0) >= NamesNeeded;

        private int NamesNeeded
        {
            get
            {
                bool areSetApart = !_kindsOfNames.Contains(TokenKind.Word);
                if (areSetApart && _hasMask)
                {
                    return 2;
                }

                // The path of a request says what was asked for, as a verb would.
                bool areFiles = _kindsOfNames.Contains(TokenKind.Path) && !TellingWords.IsHttpMethod(before);
                bool areValues = areSetApart && (areFiles || _kindsOfNames.Contains(TokenKind.Phrase));
                return areValues || TellingWords.IntroducesName(before) ? SeveralValues : ManyValues;
            }
        }

        public void Add(SampledMessage message, Token token)
        {
            _hasMask |= token.IsMask;
            if (token.IsMask)
            {
                return;
            }

            CollectionsMarshal.GetValueRefOrAddDefault(_uses, token.Hash, out bool isKnown) += message.Uses;
            if (!isKnown && !TellingWords.SaysWhatHappened(message.Text, token))
            {
                _names++;
                _kindsOfNames.Add(token.Kind);
            }
        }
    }

    private readonly record struct Opening(SampledMessage Message, int Start)
    {
        public ulong First => Message.Tokens[Start].Hash;

        public int TokensLeft => Message.Tokens.Length - Start;

        public bool HasWordBefore => IsWordAt(Start - 1);

        public bool IsWordAt(int place) => Token.IsWord(Token.HashAt(Message.Tokens, place));
    }

    private readonly record struct Filling(Opening Opening, int End)
    {
        public int Length => End - Opening.Start;

        public ulong Last => Opening.Message.Tokens[End - 1].Hash;

        public ulong Hash =>
            Opening
                .Message.Tokens[Opening.Start..End]
                .Aggregate(0UL, (hash, token) => TextHash.Combine(hash, token.Hash));

        /// <summary>A word closes the value, and at least one other is among its four neighbours.</summary>
        public bool HasWordsAround =>
            Opening.IsWordAt(End)
            && (Opening.IsWordAt(End + 1) || Opening.HasWordBefore || Opening.IsWordAt(Opening.Start - 2));
    }
}

/// <summary>One of the different messages in a sample, and how often it came.</summary>
internal sealed record SampledMessage(string Text, Token[] Tokens, int Uses);
