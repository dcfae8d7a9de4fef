using Ace.Common;

namespace Ace.Records;

/// <summary>What one measure of one template usually is, and past what it is strange.</summary>
/// <param name="Low">Nine in ten values are at least this.</param>
/// <param name="High">Nine in ten values are at most this.</param>
/// <param name="Floor">A value below this is strange.</param>
/// <param name="Ceiling">A value above this is strange.</param>
internal sealed record MeasureRange(double Low, double High, double Floor, double Ceiling)
{
    public const int MinValues = 20;

    // For a log-normal spread, this many times the step from the median to the ninth decile is five deviations.
    private const double Reach = 4;
    private const double TimesTheLargest = 3;
    private const double TimesBelowTheSmallest = 10;

    /// <summary>Null for too few values, and for a counter or a clock, whose values run one way.</summary>
    /// <param name="measures">In the order in which they came.</param>
    public static MeasureRange? Fit(IReadOnlyList<Measure> measures)
    {
        double[] values = [.. measures.Select(measure => measure.Value)];
        if (values.Length < MinValues || RunOneWay(values))
        {
            return null;
        }

        Array.Sort(values);

        // The strange values may be in the sample themselves, so the outer fiftieth on each side does not count.
        int outer = 1 + (values.Length / 50);
        double low = values[values.Length / 10];
        double median = values[values.Length / 2];
        double high = values[^(1 + (values.Length / 10))];

        // Ratios mean little near 0, so all are taken from one step below it.
        double step = values.All(value => double.IsInteger(Math.Round(value / measures[0].Unit.Factor, 6)))
            ? measures.Min(measure => measure.Unit.Factor)
            : Math.Max(high / 100, measures.Min(measure => measure.Unit.Factor) / 100);
        double spread = PortableMath.Log((high + step) / (median + step)) / PortableMath.Log(2);
        double ceiling = Math.Max(
            (median + step) * PortableMath.Exp2(Math.Min(Reach * spread, 60)),
            TimesTheLargest * (values[^(1 + outer)] + (3 * step))
        );

        // Being quick is no fault, and among sizes that vary widely some are always tiny.
        bool hasFloor = measures[0].Unit.Dimension != Dimension.Time && 2 * low > median && low > 100 * step;
        return new(low, high, hasFloor ? values[outer] / TimesBelowTheSmallest : 0, ceiling);
    }

    /// <summary>0 for a value that is not strange. Otherwise 1, and 1 more for each tenfold step further out.</summary>
    public double Excess(double value)
    {
        if (value >= Floor && value <= Ceiling)
        {
            return 0;
        }

        double ratio = value > Ceiling ? value / Ceiling : Floor / Math.Max(value, Floor / 1000);
        return 1 + (PortableMath.Log(ratio) / PortableMath.Log(10));
    }

    /// <summary>"12 to 80 ms", in the unit of a value that it is set beside.</summary>
    public string Describe(Measure beside, ReadOnlySpan<char> message)
    {
        string from = Wording.Number(Low / beside.Unit.Factor);
        string to = Wording.Number(High / beside.Unit.Factor);
        string unit = Wording.Printable(message[beside.UnitText]);
        return from == to ? $"{to}{unit}" : $"{from} to {to}{unit}";
    }

    private static bool RunOneWay(double[] values)
    {
        int rises = values.Skip(1).Where((value, before) => value > values[before]).Count();
        int falls = values.Skip(1).Where((value, before) => value < values[before]).Count();
        return rises + falls >= values.Length / 4 && Math.Min(rises, falls) <= (rises + falls) / 10;
    }
}
