using Ace.Common;

namespace Ace.Records;

/// <summary>Chooses a field's kind from a sample of its values.</summary>
/// <param name="sample">The values.</param>
/// <param name="isWanted">The field must be used if it can be, even if it looks like a counter or an id.</param>
/// <param name="numbersOnly">Codes stay numbers, and fields that are not numbers are left out.</param>
/// <param name="judgesIncreases">A counter can be judged by its increase.</param>
internal sealed partial class KindInference(FieldSample sample, bool isWanted, bool numbersOnly, bool judgesIncreases)
{
    private const int MaxSmallCategory = 64;
    private const int MinWordsInMessage = 3;

    /// <summary>Something that the user should hear about without asking.</summary>
    public string? Warning { get; private set; }

    public Field Infer()
    {
        Field field = FromName() ?? InferFromValues();
        if (numbersOnly && !field.IsNumeric && FirstNonNumber() is { } example)
        {
            Warning ??=
                $"Field '{field}' is left out: most of its values are numbers, but too many are not, "
                + $"such as '{Wording.Printable(example)}'.";
        }

        return numbersOnly && field.IsUsed && !field.IsNumeric
            ? As(FieldKind.Ignore, "not a number, and this method takes only numbers")
            : field;
    }

    public Field As(FieldKind kind, string reason) =>
        new(sample.Name, kind, reason)
        {
            Notation = sample.Notation,
            IsCount = sample.Hints == KindHints.Counts && kind == FieldKind.Number,
            ReadsAsFormat1 = sample.ReadsAsFormat1,
            IsNumericCode = kind == FieldKind.Category && HoldsNumericCodes(),
            Templates = kind switch
            {
                FieldKind.Text => sample.Templates,
                FieldKind.Url => WordTemplates.Learn(sample.Texts, isUrl: true),
                _ => null,
            },
        };

    private bool HoldsNumericCodes() =>
        sample.Values.Count > 0
        && !FieldClues.IsNamedLikeVersion(sample.Name)
        && sample.Mostly(value =>
            value.Form == ValueForm.Number
            || NumberParser.ParseBare(value.Text.Trim(), DecimalMark.Unknown, out _) != ParseOutcome.Invalid
        );

    /// <summary>Null if all the values are numbers, or if most are not.</summary>
    private string? FirstNonNumber()
    {
        Field number = As(FieldKind.Number, "");
        FieldValue[] others =
        [
            .. sample.Values.Where(value => number.Encode(value, null, out _) == ParseOutcome.Invalid),
        ];
        return others.Length > 0 && 2 * others.Length < sample.Values.Count ? others[0].ToString() : null;
    }

    private Field? FromName() =>
        sample.Hints?.KindOf(sample.Name) switch
        {
            FieldKind.Ignore when isWanted => null,
            FieldKind.Ignore => As(
                FieldKind.Ignore,
                $"incidental in the {sample.Hints.Format} format; name it in -Property to use it"
            ),
            { } kind => As(kind, $"known from the {sample.Hints.Format} format"),
            null => !isWanted && FieldClues.IsAddedByPowerShell(sample.Name)
                ? As(FieldKind.Ignore, "added by PowerShell")
                : null,
        };

    private Field InferFromValues()
    {
        bool isElement = RecordLayout.ArrayOf(sample.Name) is not null;
        if (sample.UnreadableReason is { } reason)
        {
            return As(FieldKind.Ignore, reason);
        }

        if (sample.Values.Count == 0)
        {
            return isElement
                ? As(FieldKind.Number, "part of a numeric array")
                : As(FieldKind.Category, "always empty so far");
        }

        if (!numbersOnly && FieldClues.IsNamedLikeVersion(sample.Name))
        {
            return CategoryUnlessUnique("named like a version");
        }

        // Under a decimal comma some addresses would pass for numbers.
        if (sample.Mostly(value => NumberParser.IsShapedLikeAddress(value.Text.Trim())))
        {
            return CategoryUnlessUnique("addresses");
        }

        if (sample.ReadAs(FieldKind.Number) is { } parsed)
        {
            if (parsed.Ambiguous is { } example)
            {
                return LeaveOutAmbiguous(example);
            }

            return isElement ? As(FieldKind.Number, "part of a numeric array") : FromNumbers(parsed);
        }

        if (sample.Mostly(IsTime))
        {
            return Timestamp();
        }

        if (sample.ReadAs(FieldKind.Duration) is { } durations)
        {
            if (durations.Ambiguous is { } example)
            {
                return LeaveOutAmbiguous(example);
            }

            return IsTimeOfDay(durations.Numbers) ? Timestamp() : As(FieldKind.Duration, "lengths of time");
        }

        if (sample.Mostly(FieldClues.IsHourAndMinute))
        {
            return Timestamp();
        }

        NumberSpelling? spelling = NumberSpelling.Guess(sample.Texts);
        if (spelling is not null && sample.ReadAs(FieldKind.Number, spelling) is { Ambiguous: null })
        {
            return new(sample.Name, FieldKind.Number, spelling.ToString())
            {
                Notation = sample.Notation,
                Spelling = spelling,
            };
        }

        return FromText();
    }

    private bool IsTime(FieldValue value) =>
        value.Form == ValueForm.Time || TimeParser.Parse(value.Text, sample.Notation, out _) != ParseOutcome.Invalid;

    private bool IsTimeOfDay(List<double> seconds) =>
        sample.Mostly(value => value.Text.Contains(':'))
        && seconds.Max() < 86401
        && (
            FieldClues.AreInOrder(seconds)
            || (FieldClues.IsNamedLikeClock(sample.Name) && seconds.Order().ElementAt(seconds.Count / 2) >= 3600)
        );

    private Field FromText()
    {
        if (sample.Mostly(FieldClues.IsGuid) && !isWanted)
        {
            return As(FieldKind.Ignore, "GUIDs");
        }

        if (sample.Mostly(FieldClues.IsAddress))
        {
            return CategoryUnlessUnique("addresses");
        }

        if (sample.Mostly(value => value.Form == ValueForm.Symbol))
        {
            return CategoryUnlessUnique("named values");
        }

        Variety values = Variety.Of(sample, As(FieldKind.Category, ""));
        bool isProse = CountWords() >= (long)MinWordsInMessage * sample.Values.Count;
        if (!isProse && values.Distinct <= MaxSmallCategory && !values.IsMostlyUnique)
        {
            Warning = NearlyEqualValues();
            return As(
                FieldKind.Category,
                values.Distinct == 1 ? "one value so far" : $"{values.Distinct} different values"
            );
        }

        Field text =
            !isProse && sample.Mostly(FieldClues.IsUrl)
                ? As(FieldKind.Url, "URLs, compared by the shape of their path")
                : As(FieldKind.Text, "free text, compared by template");
        Variety templates = Variety.Of(sample, text);
        if (isProse)
        {
            return text;
        }

        bool isAllMask = templates.Distinct <= 2 && sample.Mostly(value => !text.Label(value, null).Any(char.IsLetter));
        return templates.Distinct <= values.Distinct / 2 && !isAllMask && !templates.IsMostlyUnique
            ? text
            : CategoryUnlessUnique($"{values.Distinct} different values");
    }

    private long CountWords()
    {
        long words = 0;
        foreach (FieldValue value in sample.Values)
        {
            ReadOnlySpan<char> text = value.Text.Trim();
            words += (sample.ReadsAsFormat1 ? text : CanonicalText.OfWhole(text)).Count(' ') + 1;
        }

        return words;
    }

    /// <summary>
    /// A full stop after a keyword may be a slip of typing or a real difference, and only the user can say.
    /// </summary>
    private string? NearlyEqualValues()
    {
        HashSet<string> values = new(sample.Texts.Select(text => text.Trim()), StringComparer.OrdinalIgnoreCase);
        string? dotted = values.FirstOrDefault(value => value is [.., not '.', '.'] && values.Contains(value[..^1]));
        if (dotted is null)
        {
            return null;
        }

        return $"Field '{Wording.Printable(sample.Name)}' has both '{Wording.Printable(dotted)}' "
            + $"and '{Wording.Printable(dotted.AsSpan(..^1))}'. They count as different values.";
    }

    private Field CategoryUnlessUnique(string reason)
    {
        Field category = As(FieldKind.Category, reason);
        return !isWanted && Variety.Of(sample, category).IsMostlyUnique
            ? As(FieldKind.Ignore, "an identifier: most values occur once")
            : category;
    }

    private Field Timestamp() => As(FieldKind.Time, "a timestamp; -FieldKind Hour, Weekday or Time (both) uses it");

    private Field LeaveOutAmbiguous(string example)
    {
        string reason =
            $"'{Wording.Printable(example)}' can be read in two ways; say which with -Culture, such as en-US or de-DE";
        Warning = $"Field '{Wording.Printable(sample.Name)}' is left out: {reason}.";
        return As(FieldKind.Ignore, reason);
    }

    private readonly record struct Variety(int Distinct, bool IsMostlyUnique)
    {
        public static Variety Of(FieldSample sample, Field field)
        {
            CountTable uses = new();
            int seenOnce = 0;
            foreach (FieldValue value in sample.Values)
            {
                field.Encode(value, null, out double code);
                long times = ++uses[double.IsNaN(code) ? -1 : (int)code];
                seenOnce += times switch
                {
                    1 => 1,
                    2 => -1,
                    _ => 0,
                };
            }

            int count = sample.Values.Count;
            return new(uses.Count, count >= FieldClues.MinValues && seenOnce > count / 2);
        }
    }
}
