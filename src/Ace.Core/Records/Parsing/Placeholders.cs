using System.Runtime.CompilerServices;

namespace Ace.Records;

/// <summary>What logs write where they have no value.</summary>
internal static class Placeholders
{
    private static readonly string[] s_anywhere = ["null", "n/a", "NaN", "(null)", "#N/A"];

    // "None" and "NA" are honest values of a category, so they mean nothing only where a number belongs.
    private static readonly string[] s_amongNumbers =
    [
        "na",
        "none",
        "nil",
        "?",
        "--",
        "inf",
        "infinity",
        "∞",
        "#DIV/0!",
    ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool MeansMissing(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        return text.Length <= 6
            && (text is "" or "-" || (text[0] is 'n' or 'N' or '(' or '#' && IsOneOf(text, s_anywhere)));
    }

    public static bool MeansNoNumber(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        return MeansMissing(text)
            || IsOneOf(text, s_amongNumbers)
            || (text[0] is '-' or '+' && IsOneOf(text[1..], s_amongNumbers));
    }

    public static bool IsOneOf(ReadOnlySpan<char> text, string[] words)
    {
        foreach (string word in words)
        {
            if (text.Equals(word, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }
}
