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
        int minSize = Math.Max(Tail.Handful + 1, sorted.Length / FieldCheck.CommonOneIn);
        for (int size = minSize; size <= maxShare * sorted.Length; size++)
        {
            // The highest values of this number, and then the lowest.
            string? remark = RemarkOn(size, inner: sorted.Length - size - 1, outer: sorted.Length - size)
                ?? RemarkOn(size, inner: size, outer: size - 1);
            if (remark is not null)
            {
                return remark;
            }
        }

        return null;

        // The group begins at the place outer, and the rest end at inner.
        string? RemarkOn(int size, int inner, int outer)
        {
            double width = 2 * Math.Abs(sorted[inner] - sorted[middle]);
            if (!IsFar(Math.Abs(sorted[outer] - sorted[inner]), width, sorted[inner]))
            {
                return null;
            }

            string share = Wording.Number(Math.Round(100.0 * size / sorted.Length, 1));
            string name = Wording.Printable(field.Name);
            string verb = field.IsRunningTotal ? "rising by " : "";
            string bound = Bound(sorted[outer], isAbove: outer > inner);
            return $"About {share}% of the records have {name} {verb}{bound}, "
                + $"far from the usual {Show(sorted[middle])}. "
                + "That is too many to call anomalies. Add -Top to see the worst.";
        }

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

        string Bound(float value, bool isAbove)
        {
            string shown = Show(value);
            if (field.IsCount)
            {
                return isAbove ? $"{shown} or more" : $"{shown} or less";
            }

            return isAbove ? $"over {shown}" : $"under {shown}";
        }

        string Show(float value)
        {
            double restored = field.IsCount ? Math.Round(scale.Restore(value)) : scale.Restore(value);
            return field.Format(Wording.RoundTo(restored, restored));
        }
    }
}
