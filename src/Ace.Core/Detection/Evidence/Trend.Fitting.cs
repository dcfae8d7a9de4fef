using Ace.Common;
using Ace.Records;

namespace Ace.Detection;

// How a trend is found in the warm-up sample.
internal sealed partial class Trend
{
    private const int MinGroup = 24;
    private const int MaxPlaces = 12;

    // In the number's own spreads. However tight a relation, a small slip from it is not worth an alarm.
    private const float MinSpread = 0.1f;

    // Independent residuals give 2.
    private const double MinDurbinWatson = 0.5;

    private Trend(int partner, bool isCategory, List<Group> groups, double step)
    {
        Partner = partner;
        _isCategory = isCategory;
        _minSpread = Math.Max(MinSpread, (float)step);
        _low = NumberScale.Quantile(groups[0].Partners, 0.05);
        _high = NumberScale.Quantile(groups[^1].Partners, 0.95);
        _places = new float[groups.Count];
        _centres = new float[groups.Count];
        _spreads = new float[groups.Count];
        for (int i = 0; i < groups.Count; i++)
        {
            float[] numbers = [.. groups[i].Numbers];
            RadixSort.Sort(numbers);
            _places[i] = groups[i].Partners[numbers.Length / 2];
            _centres[i] = NumberScale.Quantile(numbers, 0.5);
        }

        for (int i = 0; i < groups.Count; i++)
        {
            _spreads[i] = SpreadOf(groups[i]);
        }
    }

    /// <summary>
    /// Null unless each record strays from the trend afresh. Two series that both wander look related for a while, and
    /// when they part every record would be an anomaly; the sign of it is a low Durbin-Watson statistic.
    /// </summary>
    public static Trend? Fit(int partner, bool isCategory, float[] partners, float[] numbers, double step)
    {
        List<Group> groups = Split(SortedByPartner(partners, numbers), isCategory);
        if (groups.Count < 2)
        {
            return null;
        }

        Trend trend = new(partner, isCategory, groups, step);
        bool isFinite = float.IsFinite(trend._minSpread) && Array.TrueForAll(trend._spreads, float.IsFinite);
        return isFinite && trend.StraysAfresh(partners, numbers) ? trend : null;
    }

    private static bool HasGap(float partner, float number) =>
        partner == PointBlock.Missing || number == PointBlock.Missing;

    /// <summary>The records that have both values.</summary>
    private static Group SortedByPartner(float[] partners, float[] numbers)
    {
        Group all = new(new float[partners.Length], new float[numbers.Length]);
        int count = 0;
        foreach (int row in RadixSort.OrderOf(partners))
        {
            all.Partners[count] = partners[row];
            all.Numbers[count] = numbers[row];
            count += HasGap(partners[row], numbers[row]) ? 0 : 1;
        }

        return all.Part(..count);
    }

    /// <summary>A group for each common category, or a few of about equal size along a number's range.</summary>
    private static List<Group> Split(Group all, bool isCategory)
    {
        float[] partners = all.Partners;
        int size = isCategory ? 1 : Math.Max(MinGroup, partners.Length / MaxPlaces);
        List<Group> groups = [];
        int start = 0;
        for (int end = 1; end <= partners.Length; end++)
        {
            bool leavesEnough = end - start >= size && partners.Length - end >= size / 2;
            if (end == partners.Length || (leavesEnough && partners[end] != partners[end - 1]))
            {
                if (end - start >= (isCategory ? MinGroup : MinGroup / 2))
                {
                    groups.Add(all.Part(start..end));
                }

                start = end;
            }
        }

        return groups;
    }

    private float SpreadOf(Group group)
    {
        float[] errors = new float[group.Numbers.Length];
        for (int i = 0; i < errors.Length; i++)
        {
            errors[i] = Predict(group.Partners[i]) is { } predicted ? Math.Abs(group.Numbers[i] - predicted.Centre) : 0;
        }

        RadixSort.Sort(errors);

        // A second habit that a few in a hundred share, such as redirects among a page's replies, is within the spread.
        return Math.Max(NumberScale.Quantile(errors, 0.8), errors[^(2 + (errors.Length / 50))] / 2);
    }

    private bool StraysAfresh(float[] partners, float[] numbers)
    {
        ReadOnlySpan<float> residuals = Residuals(partners, numbers, new float[numbers.Length]);
        double changes = 0;
        double sizes = 0;
        double previous = 0;
        for (int row = 0; row < residuals.Length; row++)
        {
            if (!HasGap(partners[row], numbers[row]))
            {
                double residual = residuals[row] == PointBlock.Missing ? previous : Math.Clamp(residuals[row], -2, 2);
                changes += (residual - previous) * (residual - previous);
                sizes += residual * residual;
                previous = residual;
            }
        }

        return changes >= MinDurbinWatson * sizes;
    }

    /// <summary>Some records' two values, in the order of the partner's.</summary>
    private sealed record Group(float[] Partners, float[] Numbers)
    {
        public Group Part(Range rows) => new(Partners[rows], Numbers[rows]);
    }
}
