using System.Collections.Concurrent;
using System.Text.RegularExpressions;

namespace Ace.Records;

/// <summary>Which fields to consider, by wildcard patterns. A pattern that matches <c>a</c> also covers <c>a.b</c> and <c>a[0]</c>.</summary>
internal sealed class FieldSelection(IReadOnlyList<string> include, IReadOnlyList<string> exclude)
{
    private const int MaxRemembered = 65_536;

    private readonly ConcurrentDictionary<string, bool> _decided = new();
    private readonly Regex[] _include = [.. include.Select(Compile)];
    private readonly Regex[] _exclude = [.. exclude.Select(Compile)];
    private int _decisions;

    public static FieldSelection All { get; } = new([], []);

    public bool IsAll => _include.Length == 0 && _exclude.Length == 0;

    public bool HasIncludes => _include.Length > 0;

    /// <summary>The patterns, if each is a plain name.</summary>
    public IReadOnlyList<string>? ExactNames => HasIncludes && !include.Any(pattern => pattern.AsSpan().ContainsAny('*', '?', '[')) ? include : null;

    public bool Includes(string name) => IsAll || (_decided.TryGetValue(name, out bool isIncluded) ? isIncluded : Decide(name));

    /// <summary>True when the name was asked for without wildcards.</summary>
    public bool Names(string name) => include.Contains(name, StringComparer.OrdinalIgnoreCase);

    /// <summary>True when a pattern spells out a path into this value, as <c>a.b</c> does for <c>a</c>.</summary>
    public bool ReachesInto(string name) => include.Any(pattern =>
        pattern.Length > name.Length && pattern[name.Length] is '.' or '[' && pattern.StartsWith(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The requested patterns that match none of these names.</summary>
    public IEnumerable<string> Unmatched(IReadOnlyCollection<string> names) => include.Where((_, i) => !names.Any(_include[i].IsMatch));

    private bool Decide(string name)
    {
        if (Interlocked.Increment(ref _decisions) % MaxRemembered == 0)
        {
            _decided.Clear();
        }

        return _decided[name] = (_include.Length == 0 || AnyMatches(_include, name)) && !AnyMatches(_exclude, name);
    }

    private static bool AnyMatches(Regex[] patterns, string name) => patterns.Any(pattern => pattern.IsMatch(name));

    // A name such as "Time [ms]" must match itself, so the pattern is also tried as plain text.
    private static Regex Compile(string pattern)
    {
        string literal = Regex.Escape(pattern);
        string wildcard = Regex.Replace(literal, @"\\\[((?:[0-9]-[0-9]|[a-z]-[a-z]|[A-Z]-[A-Z]|\w)+)]|\\.", part => part.Value switch
        {
            @"\*" => ".*",
            @"\?" => ".",
            _ when part.Groups[1].Success && !HasBackwardRange(part.Value) => $"[{part.Groups[1].Value}]",
            _ => part.Value,
        });
        return new($@"^({literal}|{wildcard})($|\.|\[)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.Singleline);
    }

    private static bool HasBackwardRange(string set) => Enumerable.Range(1, set.Length - 2).Any(i => set[i] == '-' && set[i - 1] > set[i + 1]);
}
