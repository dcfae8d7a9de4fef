using Ace.Common;

namespace Ace.Records;

/// <summary>English words that say what part the word beside them plays in a message.</summary>
internal static class TellingWords
{
    private static readonly string[] s_namesOfMessages = ["msg", "message", "err", "error", "reason", "exception"];

    private static readonly HashSet<ulong> s_beforeNames = Hashes(
        "user username account login host hostname for by from as"
    );

    private static readonly HashSet<ulong> s_httpMethods = Hashes("get post put patch delete head options");

    private static readonly HashSet<ulong> s_states = Hashes(
        "up down on off ok not no open close start stop begin end pass fail failure success error true false lost "
            + "done found sent read write unknown login logon logout logoff online offline active inactive idle ready"
    );

    public static bool EndsWithNameOfMessage(ReadOnlySpan<char> text)
    {
        foreach (string name in s_namesOfMessages)
        {
            if (text.EndsWith(name, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>True for a word such as "user" or "from", after which a name often comes.</summary>
    public static bool IntroducesName(ulong word) => s_beforeNames.Contains(word);

    public static bool IsHostName(ReadOnlySpan<char> word) =>
        word[(word.LastIndexOf('.') + 1)..] is "com" or "net" or "org" or "edu" or "gov" or "local" or "internal"
        || (
            word is [.., '.', >= 'a' and <= 'z', >= 'a' and <= 'z']
            && word.Count('.') > 1
            && !word.ContainsAnyInRange('A', 'Z')
        );

    public static bool IsHttpMethod(ulong word) => s_httpMethods.Contains(word);

    /// <summary>True for a word that says what happened, such as Started, down or SELECT, and so is no name.</summary>
    public static bool SaysWhatHappened(ReadOnlySpan<char> message, Token token)
    {
        if (token.Kind is not (TokenKind.Word or TokenKind.Quoted) || token.IsMask)
        {
            return false;
        }

        ReadOnlySpan<char> word = token.In(message);
        bool isVerb =
            word.Length > 5
            && (
                word.EndsWith("ed", StringComparison.OrdinalIgnoreCase)
                || word.EndsWith("ing", StringComparison.OrdinalIgnoreCase)
            );
        return isVerb || s_states.Contains(token.Hash) || (word.Length > 2 && !word.ContainsAnyExceptInRange('A', 'Z'));
    }

    private static HashSet<ulong> Hashes(string words) => [.. words.Split(' ').Select(word => TextHash.Of(word))];
}
