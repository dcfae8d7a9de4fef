using System.Text.RegularExpressions;

namespace Ace.Alerts;

/// <summary>Masks what looks like a password, a token or a key. It goes by names and shapes, so it can miss one.</summary>
internal static partial class Secrets
{
    private const string Mask = "***";
    private const RegexOptions Options = RegexOptions.ExplicitCapture | RegexOptions.CultureInvariant;

    private const string Names =
        "password|passwd|pwd|passphrase|secret|token|api[_-]?key|access[_-]?key|account[_-]?key|private[_-]?key|secret[_-]?key"
        + @"|credentials?|signature|\bsig|\bpass|cookie|session[_-]?id|connection[_ ]?strings?";

    // A value may have been cut short, so its closing quote may be missing.
    private const string Value = """("[^"]*"?|'[^']*'?|\{[^}]*\}?|[^\s;&]+)""";

    public static string Hide(string text)
    {
        text = ConnectionString().Replace(text, $"${{name}}{Mask}");
        text = Authorization().Replace(text, $"${{name}}{Mask}");
        text = Named().Replace(text, $"${{name}}{Mask}");
        text = Element().Replace(text, $"${{name}}{Mask}");
        text = UserInUrl().Replace(text, $"${{name}}{Mask}@");
        return Shaped().Replace(text, Mask);
    }

    /// <summary>Here a password may have spaces in it, and ends only at a semicolon.</summary>
    [GeneratedRegex("""(?<name>;\s*(password|pwd)\s*=)(?!["'{])[^;]+(?=;)""", Options | RegexOptions.IgnoreCase)]
    private static partial Regex ConnectionString();

    [GeneratedRegex(
        """(?<name>\bbearer |authorization["']?[:=] ?["']?(\w+ )?)[^\s"']{6,}""",
        Options | RegexOptions.IgnoreCase
    )]
    private static partial Regex Authorization();

    [GeneratedRegex(
        $$"""(?<name>({{Names}})(\\?["'])?\s?(=>|[:=])\s?\\?|(?<!\w)--?({{Names}}) |(password|token|secret|key) (is |was )?(?=["'])|password (is|was) ){{Value}}""",
        Options | RegexOptions.IgnoreCase
    )]
    private static partial Regex Named();

    [GeneratedRegex($@"(?<name><[\w:]*({Names})( [^<>]*)?>)[^<]+", Options | RegexOptions.IgnoreCase)]
    private static partial Regex Element();

    [GeneratedRegex(@"(?<name>://[^\s/:@]*:)[^\s/]+@", Options)]
    private static partial Regex UserInUrl();

    /// <summary>Web tokens, well-known prefixes, and any long run of capitals, small letters and digits.</summary>
    [GeneratedRegex(
        @"\beyJ[\w.-]{10,}|\b(AKIA|ASIA)[A-Z0-9]{12,}|\b(gh[pousr]_|github_pat_|glpat-|xox[abeprs]-|[sr]k[_-](live|test|proj|ant)[_-]|AIza)[\w-]{8,}"
            + @"|(?<=hooks\.slack\.com/services/)[\w/]+|(?<=PRIVATE KEY-----).+"
            + @"|(?<![A-Za-z0-9+])(?=([A-Za-z+]*[0-9]){2})(?=[A-Z0-9+]*[a-z])(?=[a-z0-9+]*[A-Z])[A-Za-z0-9+]{32,}=*",
        Options
    )]
    private static partial Regex Shaped();
}
