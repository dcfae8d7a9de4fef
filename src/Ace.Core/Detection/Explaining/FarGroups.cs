using Ace.Detection.Evidence;
using Ace.Records;

namespace Ace.Detection.Explaining;

/// <summary>
/// Finds a group of values far from all the rest, but too many to be anomalies. It may be a second kind of record or a
/// large incident. Nothing in the data says which, and silence would pass for health.
/// </summary>
internal static class FarGroups
{
    private const double MaxShare = 0.1;

    // The gap, in widths of the rest.
    private const double MinGap = 10;

    public static string? Describe(Field field, NumberScale scale, ReadOnlySpan<float> sampled)
    {
        float[] sorted = [.. sampled.ToArray().Where(value => value != PointBlock.Missing)];
        Array.Sort(sorted);
        int middle = sorted.Length / 2;
        for (int size = Math.Max(Tail.Handful + 1, sorted.Length / Check.CommonOneIn); size <= MaxShare * sorted.Length; size++)
        {
            foreach ((int inner, int outer) in new[] { (sorted.Length - size - 1, sorted.Length - size), (size, size - 1) })
            {
                double width = 2 * Math.Abs(sorted[inner] - sorted[middle]);
                if (width > 0 && Math.Abs(sorted[outer] - sorted[inner]) > MinGap * width)
                {
                    string share = Wording.Number(Math.Round(100.0 * size / sorted.Length, 1)), name = Wording.Printable(field.Name);
                    return $"About {share}% of the records have {name} {(outer > inner ? "over" : "under")} {Show(sorted[outer])}, far from the usual {Show(sorted[middle])}. "
                        + "That is too many to call anomalies. Add -Top to see the worst.";
                }
            }
        }

        return null;

        string Show(float value) => field.Format(Wording.RoundTo(scale.Restore(value), scale.Restore(value)));
    }
}
