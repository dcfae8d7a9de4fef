using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace Ace.Logs;

/// <summary>
/// A copy of a regular expression, for one thread, that tells where its groups matched and makes no objects. A
/// <see cref="Match"/> makes two for each group, which takes longer than the search does. This asks the engine instead,
/// through the protected members that generated expressions are built on.
/// </summary>
internal sealed class LeanRegex : Regex
{
    private readonly KeepingFactory _keeper;

    private LeanRegex(Regex original)
    {
        pattern = original.ToString();
        roptions = original.Options;
        internalMatchTimeout = original.MatchTimeout;
        capsize = original.GetGroupNumbers().Length;
        _keeper = new(FactoryOf(original));
        factory = _keeper;
    }

    /// <summary>Null if this .NET does not give the same captures that way, for a text that the expression matches.</summary>
    public static LeanRegex? TryCopy(Regex original, ReadOnlySpan<char> text, IEnumerable<GroupCapture> expected)
    {
        if (MayBalanceGroups(original.ToString()))
        {
            return null;
        }

        try
        {
            LeanRegex copy = new(original);
            List<GroupCapture> found = [];
            copy.AddCaptures(text, found);
            return found.OrderBy(capture => capture.Group).SequenceEqual(expected) ? copy : null;
        }
        catch (MissingMemberException)
        {
            return null;
        }
    }

    /// <summary>Adds the captures of the first match, the latest first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddCaptures(ReadOnlySpan<char> text, List<GroupCapture> captures)
    {
        if (!IsMatch(text))
        {
            return;
        }

        // The engine keeps a stack of the groups that it has closed, and tells only a group's last capture.
        RegexRunner runner = _keeper.Runner!;
        for (int left = Crawlpos(runner); left > 0; left--)
        {
            int group = Popcrawl(runner);
            captures.Add(new(group, MatchIndex(runner, group), MatchLength(runner, group)));
            Crawl(runner, group);
            Uncapture(runner);
        }
    }

    /// <summary>In <c>(?&lt;a-b&gt;)</c> one group takes back a capture of another, which the stack does not show.</summary>
    private static bool MayBalanceGroups(string expression) =>
        expression.Split(["(?<", "(?'"], StringSplitOptions.None).Skip(1).Any(StartsWithTwoNames);

    private static bool StartsWithTwoNames(string text) =>
        text.IndexOfAny(['-', '>', '\'', '=', '!']) is >= 0 and int end && text[end] == '-';

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "factory")]
    private static extern ref RegexRunnerFactory FactoryOf(Regex regex);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "CreateInstance")]
    private static extern RegexRunner NewRunner(RegexRunnerFactory factory);

    [UnsafeAccessor(UnsafeAccessorKind.Method)]
    private static extern int Crawlpos(RegexRunner runner);

    [UnsafeAccessor(UnsafeAccessorKind.Method)]
    private static extern int Popcrawl(RegexRunner runner);

    [UnsafeAccessor(UnsafeAccessorKind.Method)]
    private static extern void Crawl(RegexRunner runner, int group);

    [UnsafeAccessor(UnsafeAccessorKind.Method)]
    private static extern void Uncapture(RegexRunner runner);

    [UnsafeAccessor(UnsafeAccessorKind.Method)]
    private static extern int MatchIndex(RegexRunner runner, int group);

    [UnsafeAccessor(UnsafeAccessorKind.Method)]
    private static extern int MatchLength(RegexRunner runner, int group);

    /// <summary>An expression that one thread uses makes one runner, and uses it for every search.</summary>
    private sealed class KeepingFactory(RegexRunnerFactory inner) : RegexRunnerFactory
    {
        public RegexRunner? Runner { get; private set; }

        protected override RegexRunner CreateInstance()
        {
            Runner = NewRunner(inner);
            return Runner;
        }
    }
}
