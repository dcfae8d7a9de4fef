using Ace.Common;
using Ace.Records;

namespace Ace.Detection;

/// <summary>For signatures and private copies, where there are counts and no values to name.</summary>
internal sealed class CountExplainer(Schema schema, CountArrays counts) : Explainer(schema)
{
    public static readonly Explanation NoThresholds = new(
        "This private copy has no thresholds, or too few records. Judge with -Alpha, or protect a twin of a detector that learned public data",
        []
    );

    public override Explanation Explain(Subject subject) =>
        subject.IsAnomaly
            ? new(
                $"Few records hash like it: about {Whole(subject.Block.Estimates[0])} share its counters, usually {Whole(counts.Mean)}",
                []
            )
            : Ordinary;

    private static string Whole(double count) => Wording.Count((long)Math.Round(Math.Max(0, count)));
}
