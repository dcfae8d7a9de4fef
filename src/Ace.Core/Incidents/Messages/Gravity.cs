using System.Text.RegularExpressions;
using Ace.Records;

namespace Ace.Incidents;

/// <summary>How bad a message sounds, by its level, its status and its words, on the scale of severity.</summary>
internal static partial class Gravity
{
    /// <summary>From here on a message speaks of something wrong.</summary>
    public const int Troubling = 25;

    /// <summary>From here on it speaks of a failure.</summary>
    public const int Failing = 40;

    /// <summary>From here on it speaks of a crash, or of something as bad.</summary>
    public const int Dire = 64;

    private const int Harmless = 5;

    private const RegexOptions Options = RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant;

    // Inside a path, a package's name or an option, a word says nothing about what happened.
    private const string Before = @"(?<![\w/\\.-])";
    private const string After = @"(?![\w/\\-]|\.\w)";

    private enum Tone
    {
        Calm,
        Uneasy,
        Failure,
        Dire,
    }

    public static int Of(Level level, int status, ReadOnlySpan<char> text)
    {
        if (StackTraces.IsFrame(text) || !text.ContainsAnyInRange('A', char.MaxValue) && status == 0 && !text.IsEmpty)
        {
            return 0;
        }

        Tone tone = ToneOf(text);
        int byWords = (level, tone) switch
        {
            (Level.Critical, _) => 72,
            (Level.Error, Tone.Dire) => 68,
            (Level.Error, Tone.Calm) => 53,
            (Level.Error, _) => 56,
            (Level.Warning, Tone.Dire) => 52,
            (Level.Warning, _) when Housekeeping().IsMatch(text) => 12,
            (Level.Warning, Tone.Calm) => 30,
            (Level.Warning, _) => 40,
            (Level.None, Tone.Dire) => 64,
            (Level.None, Tone.Failure) => 48,
            (Level.None, Tone.Uneasy) => 40,
            (Level.Information, Tone.Dire) => 45,
            (Level.Information, not Tone.Calm) => 27,
            (_, not Tone.Calm) => 15,
            _ => Harmless,
        };
        int byStatus = status switch
        {
            >= 500 => 50,
            >= 400 => Troubling,
            _ => 0,
        };
        return Math.Max(byWords, byStatus);
    }

    /// <summary>True where a number, which a template masks, tells good from bad: "Errors: 0", "status 503".</summary>
    public static bool DependsOnNumbers(ReadOnlySpan<char> text) =>
        TellingNumber().IsMatch(text) || StatusIn(text) != 0;

    /// <summary>The HTTP status in a message, or 0.</summary>
    public static int StatusIn(ReadOnlySpan<char> text)
    {
        foreach (ValueMatch match in HttpStatus().EnumerateMatches(text))
        {
            return int.Parse(text.Slice(match.Index + match.Length - 3, 3), provider: null);
        }

        return 0;
    }

    private static Tone ToneOf(ReadOnlySpan<char> text)
    {
        Tone tone = Tone.Calm;
        foreach (ValueMatch word in WordOfTrouble().EnumerateMatches(text))
        {
            ReadOnlySpan<char> found = text.Slice(word.Index, word.Length);
            if (DeniedBefore().IsMatch(text[..word.Index]) || DeniedAfter().IsMatch(text[(word.Index + word.Length)..]))
            {
                continue;
            }

            if (DireWord().IsMatch(found))
            {
                return Tone.Dire;
            }

            tone = tone == Tone.Failure || FailureWord().IsMatch(found) ? Tone.Failure : Tone.Uneasy;
        }

        return tone;
    }

    private const string DireWords =
        "fatal|panic|segfault|segmentation fault|core dumped|crash(ed)?|out ?of ?memory(error|exception)?|oom(-kill(er)?|killed)?"
        + "|unhandled|uncaught|no space left|disk (is )?full|i/o error|stack ?overflow"
        + "|terminated unexpectedly|killed process";

    private const string FailureWords =
        @"errors?|err!|exception|traceback|fail(s|ed|ure|ures|ing)?|aborted|aborting|corrupt(ed|ion)?|deadlock(ed)?|fehler|fehlgeschlagen|erreur|échec"
        + @"|exit(ed)? (with )?(code|status):? -?[1-9]\d*";

    private const string UneasyWords =
        "cannot|can't|could ?not|couldn't|unable|denied|refused|rejected|invalid|illegal|unreachable|unavailable|timed out"
        + "|timeout(?![=:]| of| is| set)|not found|no such|lost|broken|unexpected(ly)?|unauthori[sz]ed|forbidden|exceeded"
        + "|exhausted|too many|not responding|unhealthy|is down|went down|reset by peer|mismatch|violat(es|ion)|break-in"
        + "|no route|killed|not allowed|not permitted|does not exist|undefined|unresolved";

    [GeneratedRegex(
        $"{Before}(?i:{DireWords}|{FailureWords}|{UneasyWords}){After}|(?<=[a-z])(Exception|Error|Denied|Failed|Failure)(?![\\w.(])",
        Options
    )]
    private static partial Regex WordOfTrouble();

    [GeneratedRegex($"^({DireWords})$", Options | RegexOptions.IgnoreCase)]
    private static partial Regex DireWord();

    [GeneratedRegex($"^({FailureWords})$", Options | RegexOptions.IgnoreCase)]
    private static partial Regex FailureWord();

    [GeneratedRegex(
        @"(?<![\w.:=]|[:=] )(0|no|non|not|without|zero|on|if) $",
        Options | RegexOptions.IgnoreCase | RegexOptions.RightToLeft
    )]
    private static partial Regex DeniedBefore();

    [GeneratedRegex(
        """^(\(s\))?["']? ?[:=] ?(0(?![\w.]*[1-9a-f])|null|<?nil|none|false|""|''|\[\])""",
        Options | RegexOptions.IgnoreCase
    )]
    private static partial Regex DeniedAfter();

    [GeneratedRegex(
        @"(errors?|failures?|failed)[""']? ?[:=] ?\d|\b\d+ (errors?|failures?|failed)|(code|status):? -?\d|returned \d",
        Options | RegexOptions.IgnoreCase
    )]
    private static partial Regex TellingNumber();

    [GeneratedRegex("deprecat|obsolete|will be removed", Options | RegexOptions.IgnoreCase)]
    private static partial Regex Housekeeping();

    [GeneratedRegex(
        """(HTTP/[\d.]+"? |[Ss]tatus(_?[Cc]ode| code)?"?[:= ] ?|responded (with )?|returned (?=50[0-4])|(GET|POST|PUT|DELETE|PATCH) /\S* (-> |- |returned )?|HTTP )[1-5][0-9][0-9](?![\w.]| ?ms)""",
        Options
    )]
    private static partial Regex HttpStatus();
}
