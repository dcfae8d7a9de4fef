using Ace.Common;
using Ace.Records;

namespace Ace.Detection;

/// <summary>Says whose records a private copy still reveals, in spite of its noise.</summary>
internal static class Disclosure
{
    private const int ValuesShown = 3;

    private const string OfOwnRecords =
        "The copy still reveals something of the private records: the names, kinds and units of its fields "
        + "were chosen from them, and so was how their numbers were read. None of that has noise.";

    private const string NoThresholds =
        "The copy has no thresholds, because those learned from the private records would leak. "
        + "It gives Score and Estimate, and verdicts with -Alpha. "
        + "To avoid both, protect a twin (New-AceDetector -Like) of a detector that learned public data.";

    public static string Of(FeatureSpace space)
    {
        if (space.Reference is not { } reference)
        {
            return $"{OfOwnRecords} {NoThresholds}";
        }

        List<string> revealed = ["their fields' names"];
        string[] numbers = [.. space.Schema.Columns.Where(column => column.IsNumeric).Select(column => column.Name)];
        if (space.Options.HashFamily == HashFamily.Grid && numbers.Length > 0)
        {
            revealed.Add($"the medians and spreads of {Wording.Names(numbers)}");
        }

        string[] values =
        [
            .. space
                .Schema.Columns.SelectMany((_, column) => space.Vocabulary[column].Take(1))
                .Select(word => $"'{word.Label}'"),
        ];
        if (values.Length > 0)
        {
            revealed.Add($"common values such as {string.Join(", ", values.Take(ValuesShown))}");
        }

        revealed.Add($"the hashes of {Wording.Count(reference.Count)} of them");
        string thresholds =
            reference.Count < Milestones.ReadyAt
                ? " It has too few for thresholds, so it gives verdicts only with -Alpha."
                : "";
        return "The noise hides only what the twin learned. "
            + "The copy still reveals the records of its original, the detector given to -Like: "
            + $"{string.Join("; ", revealed)}. Share it only if those were public or made up.{thresholds}";
    }
}
