using Ace.Common;

namespace Ace.Records;

/// <summary>What one field writes around or in place of its numbers.</summary>
/// <param name="Unit">A word after every number, as in <c>120 Mbps</c>.</param>
/// <param name="GapWords">Words that often stand where a number would, such as <c>timeout</c>.</param>
internal sealed record NumberSpelling(string Unit, string[] GapWords)
{
    private const int MaxGapWords = 3;
    private const int MaxUnitLength = 12;

    // Gap words are trimmed, so none is ever a space.
    private const string AnyWord = " ";

    /// <summary>The spelling under which most of these values would be numbers, if there is one.</summary>
    public static NumberSpelling? Guess(IEnumerable<string> values)
    {
        string[] texts = [.. values.Select(value => value.Trim())];
        string[] numbers =
        [
            .. texts.Where(text => text is [>= '0' and <= '9', ..] or ['-' or '+', >= '0' and <= '9', ..]),
        ];
        string[] words = [.. texts.Except(numbers).Distinct(StringComparer.OrdinalIgnoreCase)];

        // With few different numbers they are codes among other codes, such as 2xx.
        if (
            2 * numbers.Length < texts.Length
            || words.Length > MaxGapWords
            || numbers.Distinct().Count() < 2 * FieldClues.MinValues
        )
        {
            return null;
        }

        string unit = numbers
            .GroupBy(number => number[(number.AsSpan().LastIndexOfAnyInRange('0', '9') + 1)..].Trim())
            .MaxBy(sharing => sharing.Count())!
            .Key;
        return unit.Length <= MaxUnitLength ? new(unit, words) : null;
    }

    public ReadOnlySpan<char> WithoutUnit(ReadOnlySpan<char> text)
    {
        ReadOnlySpan<char> trimmed = text.TrimEnd();
        return trimmed.EndsWith(Unit, StringComparison.OrdinalIgnoreCase) ? trimmed[..^Unit.Length] : text;
    }

    public bool IsGap(ReadOnlySpan<char> text) =>
        GapWords is [AnyWord] ? !text.ContainsAnyInRange('0', '9') : Placeholders.IsOneOf(text.Trim(), GapWords);

    /// <summary>For a private copy. Most records share the unit, but a gap word may be a single record's.</summary>
    public NumberSpelling WithoutWords() => this with { GapWords = GapWords.Length == 0 ? [] : [AnyWord] };

    public override string ToString()
    {
        string numbers = Unit.Length > 0 ? $"numbers of '{Wording.Printable(Unit)}'" : "numbers";
        if (GapWords.Length == 0)
        {
            return numbers;
        }

        string words = Wording.List([.. GapWords.Select(word => $"'{Wording.Printable(word)}'")], "or");
        return $"{numbers}; {words} counts as a gap";
    }
}
