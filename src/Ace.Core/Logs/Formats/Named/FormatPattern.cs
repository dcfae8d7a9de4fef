using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Ace.Common;

namespace Ace.Logs;

/// <summary>A regular expression of a named format, with its limits.</summary>
internal sealed class FormatPattern
{
    public const int MaxLength = 4096;

    // Compiling takes as long as some thousands of matches, so it waits until a file proves long.
    private const int UsesBeforeCompiling = 4000;
    private const RegexOptions Options =
        RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture | RegexOptions.Multiline;

    private static readonly TimeSpan s_timeLimit = TimeSpan.FromSeconds(1);

    private readonly string _format;
    private Regex _regex;
    private int _uses;

    /// <param name="format">The format's name.</param>
    /// <param name="pattern">The expression.</param>
    /// <param name="isAnchored">It must match just where the search starts.</param>
    /// <exception cref="ArgumentException">It is too long, or no regular expression.</exception>
    public FormatPattern(string format, string pattern, bool isAnchored)
    {
        if (pattern is not { Length: > 0 and <= MaxLength })
        {
            throw new ArgumentException($"A pattern must have from 1 to {Wording.Count(MaxLength)} characters.");
        }

        _format = format;
        _regex = new(isAnchored ? $@"\G(?:{pattern})" : pattern, Options, s_timeLimit);
    }

    /// <summary>The names of its groups, each with its place in a <see cref="ReusedMatch"/>.</summary>
    public IEnumerable<(string Name, int Place)> Groups =>
        _regex.GetGroupNames().Select((name, place) => (name, place)).Skip(1);

    /// <exception cref="LogException">It took too long.</exception>
    public bool IsMatch(ReadOnlySpan<char> text, int start = 0)
    {
        try
        {
            return Use().IsMatch(text, start);
        }
        catch (RegexMatchTimeoutException timeout)
        {
            throw TooSlow(timeout);
        }
    }

    /// <summary>Searches a part of the text as if it were all there is.</summary>
    /// <exception cref="LogException">It took too long.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Match(string text, Range part, ReusedMatch match)
    {
        try
        {
            match.Run(Use(), text, part);
        }
        catch (RegexMatchTimeoutException timeout)
        {
            throw TooSlow(timeout);
        }
    }

    private Regex Use()
    {
        if (_uses < UsesBeforeCompiling && Interlocked.Increment(ref _uses) == UsesBeforeCompiling)
        {
            _regex = new(_regex.ToString(), Options | RegexOptions.Compiled, s_timeLimit);
        }

        return _regex;
    }

    private LogException TooSlow(RegexMatchTimeoutException timeout) =>
        new(
            LogFault.PatternTimeout,
            $"A pattern of the format '{_format}' passed its time limit of a second, so the rest is not read. "
                + "Simplify it: repeats inside repeats, as in (a+)+, are the usual cause.",
            timeout
        );
}
