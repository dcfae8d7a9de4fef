using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Records;
using Ace.Storage;

namespace Ace.Incidents;

/// <summary>
/// Finds the watch for a record's message. A message with new words joins the first known one that differs only in
/// names, and otherwise is new. Known ones never change, so the answer can be kept under the hash of the words.
/// </summary>
internal sealed class MessageCatalog(SignalContext context)
{
    public const int Capacity = 8192;

    private const int MaxCached = 1 << 16;
    private const int MaxCandidates = 32;
    private const int WordsKept = 1 << 15;

    private static readonly Section s_section = new("MCAT", Version: 1);

    private readonly List<MessageWatch> _watches = [];
    private readonly Dictionary<ulong, MessageWatch> _byKey = [];
    private readonly Dictionary<ulong, List<MessageWatch>> _byOpening = [];

    // Null for words whose meaning depends on the numbers between them.
    private readonly Dictionary<ulong, MessageWatch?> _cache = [];
    private readonly OutlineCache _outlines = new(HashOfWords);
    private readonly SeenSet _words = new(WordsKept);

    // The messages that lost their room. If one returns, it is not new.
    private readonly SeenSet _forgotten = new(2 * Capacity);

    public IReadOnlyList<MessageWatch> Watches => _watches;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public MessageWatch WatchFor(LogEvent seen)
    {
        ReadOnlySpan<char> text = MessageShape.PartThatCounts(seen.Text.Text);
        string label = seen.Roles.EventId == FieldRoles.None ? "" : LabelOf(seen);
        if (label.Length > 0 && text.StartsWith(label.AsSpan(..^1)))
        {
            text = text[(label.Length - 1)..].TrimStart(": ");
        }

        ulong hash = (ulong)((seen.Status * 8) + (int)seen.Level);
        if (seen.Group.Length + label.Length > 0)
        {
            hash = TextHash.Combine(hash, TextHash.Of(seen.Group + label));
        }

        hash = TextHash.Combine(hash, _outlines.HashOf(text));

        bool isCached = _cache.TryGetValue(hash, out MessageWatch? watch);
        return watch ?? Inspect(seen, text, label, hash, dependsOnNumbers: isCached || Gravity.DependsOnNumbers(text));
    }

    public void Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        reader.List(() => MessageWatch.Read(reader, context), Capacity).ForEach(List);
        _words.Read(reader);
        _forgotten.Read(reader);
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        writer.List(_watches, watch => watch.Write(writer));
        _words.Write(writer);
        _forgotten.Write(writer);
    }

    /// <summary>All of them, since one past those of the shape may still make it a failure.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ulong HashOfWords(ReadOnlySpan<char> text)
    {
        ulong hash = 0;
        foreach (Token token in Tokenizer.Split(text, stackalloc Token[MessageShape.MaxLength / 2]))
        {
            hash = TextHash.Combine(hash, token.Hash);
        }

        return hash;
    }

    private static string LabelOf(LogEvent seen)
    {
        bool hasNumber =
            seen.TryGetNumber(seen.Roles.EventId, out double number) && number is > 0 and <= ushort.MaxValue;
        bool hasSource = seen.Roles.Source != FieldRoles.None;
        return hasNumber && hasSource ? $"{seen[seen.Roles.Source]} {seen[seen.Roles.EventId]}:" : "";
    }

    /// <summary>Two places in which to look for a message's kin: one difference cannot hide it from both.</summary>
    private static ulong[] OpeningsOf(Topic topic)
    {
        ulong[] words = topic.Shape.Words;
        ulong sort = TextHash.Of(
            $"{words.Length} {(int)topic.Level} {topic.Status} {topic.Gravity} {topic.Label} {topic.Group}"
        );
        ulong first = TextHash.Combine(sort, words.ElementAtOrDefault(0));
        ulong next = TextHash.Combine(
            TextHash.Combine(~sort, words.ElementAtOrDefault(1)),
            words.ElementAtOrDefault(2)
        );
        return [first, next];
    }

    private MessageWatch Inspect(
        LogEvent seen,
        ReadOnlySpan<char> text,
        string label,
        ulong hash,
        bool dependsOnNumbers
    )
    {
        int status = seen.Status == 0 && dependsOnNumbers ? Gravity.StatusIn(text) : seen.Status;

        // Nobody tells 200 from 304 when something is wrong, and a status in the text is in its pattern's place already.
        status = status < 400 && seen.Status == 0 ? 0 : status;
        int gravity = Gravity.Of(seen.Level, status, text);
        if (dependsOnNumbers)
        {
            Remember(hash, null);
            hash = TextHash.Combine(hash, (ulong)((status * 1000) + gravity + 1));
            if (_cache.GetValueOrDefault(hash) is { } known)
            {
                return known;
            }
        }

        Topic topic = new(new(text.ToString()), seen.Level, status, gravity, seen.Group) { Label = label };
        MessageWatch watch = _byKey.GetValueOrDefault(topic.Key) ?? KinOf(topic) ?? Start(topic);
        Remember(hash, watch);
        return watch;
    }

    private void Remember(ulong hash, MessageWatch? watch)
    {
        if (_cache.Count == MaxCached)
        {
            _cache.Clear();
        }

        _cache[hash] = watch;
    }

    private MessageWatch? KinOf(Topic topic) =>
        OpeningsOf(topic)
            .SelectMany(opening => _byOpening.GetValueOrDefault(opening) ?? [])
            .Where(watch => watch.Topic.Shape.Admits(topic.Shape))
            .MinBy(watch => watch.Place)
            ?.Absorbing(topic.Shape);

    private MessageWatch Start(Topic topic)
    {
        if (_watches.Count == Capacity)
        {
            MakeRoom();
        }

        ulong[] words = [.. topic.Shape.Words.Where(Token.IsWord).Distinct()];
        double novelty = (double)words.Count(_words.Add) / Math.Max(words.Length, 1);
        MessageWatch watch = new(topic with { Novelty = novelty }, context);
        if (_forgotten.Contains(watch.Key))
        {
            watch.TakeAsKnown();
        }

        List(watch);
        return watch;
    }

    private void List(MessageWatch watch)
    {
        watch.Place = _watches.Count;
        _watches.Add(watch);
        _byKey[watch.Key] = watch;
        foreach (ulong opening in OpeningsOf(watch.Topic))
        {
            _byOpening.TryAdd(opening, []);
            if (_byOpening[opening] is { Count: < MaxCandidates } kin)
            {
                kin.Add(watch);
            }
        }
    }

    private void MakeRoom()
    {
        context.Warn(
            $"The log has over {Wording.Count(Capacity)} different messages, so the rarest are forgotten. "
                + "New failures are still found, but a message that is seldom seen may be taken for new."
        );
        MessageWatch[] byWorth = [.. _watches.OrderByDescending(watch => watch.Worth)];
        foreach (MessageWatch dropped in byWorth[(Capacity / 2)..])
        {
            dropped.Drop();
            _forgotten.Add(dropped.Key);
        }

        _watches.Clear();
        _byKey.Clear();
        _byOpening.Clear();
        _cache.Clear();
        foreach (MessageWatch kept in byWorth[..(Capacity / 2)].OrderBy(watch => watch.Place).ToArray())
        {
            List(kept);
        }
    }
}
