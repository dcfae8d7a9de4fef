using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Ace.Common;

/// <summary>One spelling for text that a person would call the same.</summary>
internal static class CanonicalText
{
    // All characters below the combining accents are canonical as they stand.
    private const char FirstCombiningMark = '\u0300';
    private const char NoBreakSpace = '\u00A0';
    private const char FigureSpace = '\u2007';
    private const char NarrowNoBreakSpace = '\u202F';
    private const int LongestNumberOrDate = 64;
    private const int FullWidthShift = '\uFF01' - '!';

    /// <summary>The text with its accents composed, and with digits and full-width letters in ASCII.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<char> Of(ReadOnlySpan<char> text) =>
        MayChange(text) ? Compose(Narrow(text, narrowsMarks: false)) : text;

    /// <summary>For text that is compared whole and not word by word: no-break spaces become plain ones too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<char> OfWhole(ReadOnlySpan<char> text) =>
        Ascii.IsValid(text) ? text : Of(WithPlainSpaces(text));

    /// <summary>The text with its accents composed, and otherwise as it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<char> Composed(ReadOnlySpan<char> text) =>
        MayChange(text) ? Compose(text.ToString()) : text;

    /// <summary>For numbers and dates: digits of any script, and full-width marks, as ASCII.</summary>
    public static ReadOnlySpan<char> Narrowed(ReadOnlySpan<char> text) =>
        text.Length > LongestNumberOrDate || Ascii.IsValid(text) ? text : Narrow(text, narrowsMarks: true);

    // .NET's precompiled search for a range allocates until it is recompiled, so ASCII is told apart first.
    private static bool MayChange(ReadOnlySpan<char> text) =>
        !Ascii.IsValid(text) && text.ContainsAnyInRange(FirstCombiningMark, char.MaxValue);

    private static ReadOnlySpan<char> WithPlainSpaces(ReadOnlySpan<char> text) =>
        text.ContainsAny(NoBreakSpace, FigureSpace, NarrowNoBreakSpace)
            ? text.ToString().Replace(NoBreakSpace, ' ').Replace(FigureSpace, ' ').Replace(NarrowNoBreakSpace, ' ')
            : text;

    private static string Narrow(ReadOnlySpan<char> text, bool narrowsMarks)
    {
        char[] narrow = text.ToArray();
        foreach (ref char character in narrow.AsSpan())
        {
            if (char.IsDigit(character))
            {
                character = (char)('0' + CharUnicodeInfo.GetDecimalDigitValue(character));
            }
            else if (character is >= '\uFF01' and <= '\uFF5E' && (narrowsMarks || char.IsLetter(character)))
            {
                character = (char)(character - FullWidthShift);
            }
            else if (character == '\u3000' && narrowsMarks)
            {
                character = ' ';
            }
        }

        return new(narrow);
    }

    private static string Compose(string text)
    {
        try
        {
            return text.Normalize(NormalizationForm.FormC);
        }
        catch (ArgumentException)
        {
            // Half of a surrogate pair has no normal form.
            return text;
        }
    }
}
