using Ace.Storage;

namespace Ace.Classification;

/// <summary>
/// Where a field's learned values lay, so that bytes do not swamp seconds and 10,000 to 10,100 does not pass for a
/// constant.
/// </summary>
internal readonly record struct ColumnRange(double Low, double HalfWidth, double Median, bool HadGaps)
{
    // So many of the values at each end are left out, or one wild value would flatten the rest.
    private const int TrimmedOneIn = 100;

    // The ends and the median are saved, so they are values that were seen, and not MathNet's interpolated quantiles.
    public static ColumnRange Fit(double[] values)
    {
        double[] known = [.. values.Where(double.IsFinite).Order().DefaultIfEmpty()];
        int ends = known.Length / TrimmedOneIn;
        int trimmed = known[ends] < known[^(ends + 1)] ? ends : 0;
        double halfWidth = (known[^(trimmed + 1)] / 2) - (known[trimmed] / 2);
        return new(
            known[trimmed],
            halfWidth > 0 ? halfWidth : 1,
            known[known.Length / 2],
            Array.Exists(values, double.IsNaN)
        );
    }

    public static ColumnRange Read(ModelReader reader) =>
        new(reader.Real(), reader.Real(double.Epsilon), reader.Real(), reader.Flag());

    /// <summary>From 0 to 1 within the range, and by the logarithm beyond it. A gap stands at the median.</summary>
    public double Place(double value)
    {
        double known = double.IsNaN(value) ? Median : value;
        double place = Math.Clamp(((known / 2) - (Low / 2)) / HalfWidth, -1e6, 1e6);
        return place switch
        {
            > 1 => 1 + Math.Log(place),
            < 0 => -Math.Log(1 - place),
            _ => place,
        };
    }

    public void Write(ModelWriter writer)
    {
        writer.Real(Low);
        writer.Real(HalfWidth);
        writer.Real(Median);
        writer.Flag(HadGaps);
    }
}
