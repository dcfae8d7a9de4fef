using System.Collections.Concurrent;
using System.Text.RegularExpressions;

namespace Ace.Records;

/// <summary>
/// Which fields to consider, by wildcard patterns. A pattern that matches <c>a</c> also covers <c>a.b</c> and
/// <c>a[0]</c>.
/// </summary>
internal sealed class FieldSelection(IReadOnlyList<string> include, IReadOnlyList<string> exclude)
{
    private const int MaxRemembered = 65_536;
    private const RegexOptions Options =
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.Singleline;

    private readonly ConcurrentDictionary<string, bool> _decided = new();
    private readonly Regex[] _include = [.. include.Select(Compile)];
    private readonly Regex[] _exclude = [.. exclude.Select(Compile)];
    private readonly Regex[] _waysIn = [.. include.SelectMany(WaysInto)];
    private readonly ConcurrentDictionary<string, bool> _reached = new();
    private int _decisions;

    public static FieldSelection All { get; } = new([], []);

    public bool IsAll => _include.Length == 0 && _exclude.Length == 0;

    public bool HasIncludes => _include.Length > 0;

    /// <summary>The patterns, if each is a plain name.</summary>
    public IReadOnlyList<string>? ExactNames =>
        HasIncludes && !include.Any(pattern => pattern.AsSpan().ContainsAny('*', '?', '[')) ? include : null;

    public bool Includes(string name) =>
        IsAll || (_decided.TryGetValue(name, out bool isIncluded) ? isIncluded : Decide(name));

    /// <summary>True when the name was asked for without wildcards.</summary>
    public bool Names(string name) => include.Contains(name, StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// True when a pattern has a path into this value, as <c>a[*].b</c> has for <c>a</c> and for <c>a[3]</c>.
    /// </summary>
    public bool ReachesInto(string name)
    {
        if (_waysIn.Length == 0)
        {
            return false;
        }

        return _reached.TryGetValue(name, out bool isReached)
            ? isReached
            : Remember(_reached, name, AnyMatches(_waysIn, name));
    }

    /// <summary>True when a pattern starts with this name, written out.</summary>
    public bool StartsWith(string name) =>
        include.Any(pattern => pattern.StartsWith(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The requested patterns that match none of these names.</summary>
    public IEnumerable<string> Unmatched(IReadOnlyCollection<string> names) =>
        include.Where((_, i) => !names.Any(_include[i].IsMatch));

    private bool Decide(string name) =>
        Remember(_decided, name, (_include.Length == 0 || AnyMatches(_include, name)) && !AnyMatches(_exclude, name));

    private bool Remember(ConcurrentDictionary<string, bool> answers, string name, bool answer)
    {
        if (Interlocked.Increment(ref _decisions) % MaxRemembered == 0)
        {
            _decided.Clear();
            _reached.Clear();
        }

        answers[name] = answer;
        return answer;
    }

    private static bool AnyMatches(Regex[] patterns, string name) => patterns.Any(pattern => pattern.IsMatch(name));

    private static Regex Compile(string pattern) => new($@"^{Translate(pattern, anyCharacter: ".")}($|\.|\[)", Options);

    /// <summary>
    /// The pattern up to each of its dots and brackets. Here a wildcard stays within one step, or there would be no end
    /// to the steps.
    /// </summary>
    private static IEnumerable<Regex> WaysInto(string pattern) =>
        Enumerable
            .Range(0, pattern.Length)
            .Where(end => end > 0 && pattern[end] is '.' or '[')
            .Select(end => new Regex($"^{Translate(pattern[..end], anyCharacter: @"[^.\[]")}$", Options));

    // "Time [ms]" must match itself, and "Items[1].*" the second item, so brackets are also tried as plain text.
    private static string Translate(string pattern, string anyCharacter)
    {
        string literal = Regex.Escape(pattern);
        string withSets = Regex.Replace(
            literal,
            @"\\\[((?:[0-9]-[0-9]|[a-z]-[a-z]|[A-Z]-[A-Z]|\w)+)]|\\.",
            TranslatePart
        );
        string withBrackets = Regex.Replace(literal, @"\\.", TranslatePart);
        return $"({withSets}|{withBrackets})";

        string TranslatePart(Match part) =>
            part.Value switch
            {
                @"\*" => $"{anyCharacter}*",
                @"\?" => anyCharacter,
                _ when part.Groups[1].Success && !HasBackwardRange(part.Value) => $"[{part.Groups[1].Value}]",
                _ => part.Value,
            };
    }

    private static bool HasBackwardRange(string set) =>
        Enumerable.Range(1, set.Length - 2).Any(i => set[i] == '-' && set[i - 1] > set[i + 1]);
}
