using Ace.Common;
using Ace.Records;

namespace Ace.Detection;

/// <summary>For signatures and private copies, where there are counts and no values to name.</summary>
internal sealed class CountExplainer(Schema schema, CountArrays counts) : Explainer(schema)
{
    public static readonly Explanation NoThresholds = new(
        "This private copy has no thresholds, or too few records. "
            + "Judge with -Alpha, or protect a twin of a detector that learned public data",
        []
    );

    public override Explanation Explain(Subject subject)
    {
        if (!subject.IsAnomaly)
        {
            return Ordinary;
        }

        string own = Rounded(subject.Block.Estimates[0]);
        string usual = Rounded(counts.Mean);
        return new($"Few records hash like it: about {own} share its counters, usually {usual}", []);
    }

    private static string Rounded(double count) => Wording.Count((long)Math.Round(Math.Max(0, count)));
}
