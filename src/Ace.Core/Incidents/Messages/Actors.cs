using System.Text.RegularExpressions;
using Ace.Common;
using Ace.Records;
using Ace.Storage;

namespace Ace.Incidents;

/// <summary>Counts the addresses, users and hosts in some events, to name the one behind them.</summary>
internal sealed partial class Actors
{
    public const int MaxKeys = 1000;

    private const int MaxKeyLength = 200;
    private const int MinEvents = 5;
    private const double DominantShare = 0.6;

    private readonly Dictionary<(Role Role, string Name), long> _counts = [];
    private long _events;

    /// <summary>In the order in which they make the best explanation.</summary>
    private enum Role
    {
        Client,
        User,
        Url,
        Host,
        Address,
    }

    /// <summary>The addresses and hosts, commonest first.</summary>
    public string[] Keys =>
        [
            .. _counts
                .Where(actor => actor.Key.Role is not (Role.User or Role.Url))
                .OrderByDescending(actor => actor.Value)
                .ThenBy(actor => actor.Key.Name, StringComparer.Ordinal)
                .Select(actor => actor.Key.Name)
                .Distinct(),
        ];

    public static Actors Read(ModelReader reader)
    {
        Actors actors = new() { _events = reader.Count() };
        foreach (
            (Role role, string name, long count) in reader.List(
                () => (reader.Choice<Role>(), reader.Text(), reader.Count()),
                MaxKeys
            )
        )
        {
            actors._counts[(role, name)] = count;
        }

        return actors;
    }

    public void Write(ModelWriter writer)
    {
        writer.Integer(_events);
        writer.List(
            _counts.OrderBy(actor => actor.Key.Role).ThenBy(actor => actor.Key.Name, StringComparer.Ordinal),
            actor =>
            {
                writer.Integer((int)actor.Key.Role);
                writer.Text(actor.Key.Name);
                writer.Integer(actor.Value);
            }
        );
    }

    public void Add(LogEvent seen)
    {
        _events++;
        foreach ((Role, string) actor in In(seen))
        {
            if (_counts.Count == MaxKeys && !_counts.ContainsKey(actor))
            {
                continue;
            }

            _counts[actor] = _counts.GetValueOrDefault(actor) + 1;
        }
    }

    /// <summary>The one actor behind most of the events, if there is one.</summary>
    /// <param name="ordinary">An event from before. Whoever is in that too is always there, and explains nothing.</param>
    public Culprit? Dominant(LogEvent? ordinary)
    {
        List<(Role, string)> usual = ordinary is null ? [] : In(ordinary);
        return _counts
            .Where(actor => _events >= MinEvents && actor.Value >= DominantShare * _events)
            .Where(actor => actor.Key.Role != Role.Address && !usual.Contains(actor.Key))
            .Where(actor => ordinary is not null || actor.Key.Role != Role.Host)
            .OrderBy(actor => actor.Key.Role)
            .Select(actor => Describe(actor.Key.Role, actor.Key.Name, actor.Value))
            .FirstOrDefault();
    }

    private Culprit Describe(Role role, string name, long count)
    {
        string share = count == _events ? "all" : $"{100 * count / _events}%";
        string link = role switch
        {
            Role.Client => "from",
            Role.User => "for the user",
            Role.Url => "for",
            _ => "on",
        };
        return new(name, $"{share} {link} {Wording.Printable(name)}", IsCaller: role is Role.Client or Role.User);
    }

    private static List<(Role, string)> In(LogEvent seen)
    {
        List<(Role, string)> actors = [];
        ReadOnlySpan<char> text = MessageShape.PartThatCounts(seen.Text.Text);
        if (!AddField(Role.Client, seen.Roles.Client) && FirstMatch(Address(), text) is { } address)
        {
            bool isCaller = BeforeCaller().IsMatch(text[..address.Start]);
            actors.Add((isCaller ? Role.Client : Role.Address, text[address].ToString()));
        }

        if (!AddField(Role.User, seen.Roles.User) && FirstMatch(User(), text) is { } user)
        {
            ReadOnlySpan<char> phrase = text[user];
            actors.Add((Role.User, phrase[(phrase.LastIndexOfAny(" ='\"") + 1)..].ToString()));
        }

        AddField(Role.Url, seen.Roles.Url);
        AddField(Role.Host, seen.Roles.Host);
        return actors;

        bool AddField(Role role, int position)
        {
            FieldValue value = seen[position];
            if (!value.IsMissing)
            {
                string name = value.ToString();
                actors.Add((role, name[..Math.Min(name.Length, MaxKeyLength)]));
            }

            return !value.IsMissing;
        }
    }

    private static Range? FirstMatch(Regex pattern, ReadOnlySpan<char> text)
    {
        Regex.ValueMatchEnumerator matches = pattern.EnumerateMatches(text);
        return matches.MoveNext() ? matches.Current.Index..(matches.Current.Index + matches.Current.Length) : null;
    }

    [GeneratedRegex(
        @"(?<![\w.])([0-9]{1,3}\.){3}[0-9]{1,3}(?!\.?[0-9])|(?<![\w:])[23f][0-9a-f]{3}(:[0-9a-f]{0,4}){2,7}(?![\w:])",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Address();

    [GeneratedRegex(
        @"(^|(from|by|client|rhost|src|ip|addr|address|peer|remote|source)\W{0,3})$",
        RegexOptions.ExplicitCapture
            | RegexOptions.IgnoreCase
            | RegexOptions.RightToLeft
            | RegexOptions.CultureInvariant
    )]
    private static partial Regex BeforeCaller();

    [GeneratedRegex(
        """\b([Uu]ser(name)?(=|: )|(for|by|[Ii]nvalid) user )['"]?[\w.@\\-]{1,64}""",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex User();
}

/// <summary>Who or what is behind a finding.</summary>
/// <param name="Name">The address, user, URL or host.</param>
/// <param name="Phrase">"97% from 203.0.113.9".</param>
/// <param name="IsCaller">It is an address or a user, and so a cause more than a place.</param>
internal sealed record Culprit(string Name, string Phrase, bool IsCaller);
