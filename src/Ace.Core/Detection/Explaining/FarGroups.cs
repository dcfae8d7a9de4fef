using Ace.Common;
using Ace.Records;

namespace Ace.Detection;

/// <summary>
/// Finds a group of values far from all the rest, but too many to be anomalies. It may be a second kind of record or a
/// large incident. Nothing in the data says which, and silence would pass for health.
/// </summary>
internal static class FarGroups
{
    private const double MaxShare = 0.1;

    // The gap, in widths of the rest.
    private const double MinGap = 10;

    // Counts of events scatter little, and an outage or a flood may last for a good part of a log.
    private const double MaxShareOfCounts = 0.25;
    private const double MinGapInCounts = 1 / 3.0;

    public static string? Describe(Field field, NumberScale scale, ReadOnlySpan<float> sampled)
    {
        float[] sorted = [.. sampled.ToArray().Where(value => value != PointBlock.Missing)];
        Array.Sort(sorted);
        int middle = sorted.Length / 2;
        double maxShare = field.IsCount ? MaxShareOfCounts : MaxShare;
        for (
            int size = Math.Max(Tail.Handful + 1, sorted.Length / FieldCheck.CommonOneIn);
            size <= maxShare * sorted.Length;
            size++
        )
        {
            foreach (
                (int inner, int outer) in new[] { (sorted.Length - size - 1, sorted.Length - size), (size, size - 1) }
            )
            {
                double width = 2 * Math.Abs(sorted[inner] - sorted[middle]);
                if (IsFar(Math.Abs(sorted[outer] - sorted[inner]), width, sorted[inner]))
                {
                    string share = Wording.Number(Math.Round(100.0 * size / sorted.Length, 1)),
                        name = Wording.Printable(field.Name);
                    return $"About {share}% of the records have {name} {(field.IsRunningTotal ? "rising by " : "")}{Bound(sorted[outer], isAbove: outer > inner)}, far from the usual {Show(sorted[middle])}. "
                        + "That is too many to call anomalies. Add -Top to see the worst.";
                }
            }
        }

        return null;

        bool IsFar(double gap, double width, float edge)
        {
            if (!field.IsCount)
            {
                return width > 0 && gap > MinGap * width;
            }

            // Random arrivals scatter by the square root of their count, and small counts have gaps by chance.
            double scatter = Math.Sqrt(Math.Abs(scale.Restore(edge)) + 1) / scale.Spread;
            return gap > MinGapInCounts * width && gap > 2 * scatter;
        }

        string Bound(float value, bool isAbove) =>
            field.IsCount
                ? $"{Show(value)} or {(isAbove ? "more" : "less")}"
                : $"{(isAbove ? "over" : "under")} {Show(value)}";

        string Show(float value)
        {
            double restored = field.IsCount ? Math.Round(scale.Restore(value)) : scale.Restore(value);
            return field.Format(Wording.RoundTo(restored, restored));
        }
    }
}
