using Ace.Common;
using Ace.Records;
using Ace.Simd;

namespace Ace.Angles;

/// <summary>The mean and the mean square of the angles at a point, in radians.</summary>
internal readonly record struct Moments(double First, double Second)
{
    /// <summary>For a point that has no angles: the greatest variance that angles can have.</summary>
    public static Moments Ordinary { get; } = new(Math.PI / 2, Math.PI * Math.PI / 2);

    public double Variance => Second - (First * First);
}

/// <summary>A row of the input, and the variance of the angles at it.</summary>
internal readonly record struct RankedRow(int Row, double Variance);

/// <summary>
/// The different points of an input, each with its number of copies. No angle is seen from a point to a copy of itself,
/// so those are left out of its pairs; two copies of another point make an angle of 0.
/// </summary>
internal sealed class PointCloud
{
    private const double Size = 1e140;

    /// <exception cref="RecordException">There are too few points, or all are equal.</exception>
    public PointCloud(double[][] rows)
    {
        Dictionary<double[], int> places = new(
            EqualityComparer<double[]>.Create(
                (left, right) => left.AsSpan().SequenceEqual(right),
                row => row.Aggregate(0, HashCode.Combine)
            )
        );
        PointOfRow = Array.ConvertAll(rows, row => places.TryAdd(row, places.Count) ? places.Count - 1 : places[row]);
        if (rows.Length < 3)
        {
            throw new RecordException(
                RecordFault.TooFewRecords,
                $"An angle takes three records, and there are {rows.Length}."
            );
        }

        if (places.Count == 1)
        {
            throw new RecordException(
                RecordFault.TooFewRecords,
                $"All {Wording.Count(rows.Length)} records have the same numbers, so none is the odd one."
            );
        }

        // Angles do not change when all points move or shrink alike, and around the median at this size no square
        // overflows or vanishes.
        double[] centre =
        [
            .. rows[0].Select((_, column) => rows.Select(row => row[column]).Order().ElementAt(rows.Length / 2)),
        ];
        double extent = rows.Max(row => HalfOffsets(row).Max(Math.Abs));
        Points = [.. places.Keys.Select(row => HalfOffsets(row).Select(Resized).ToArray())];
        Copies = new int[Points.Length];
        foreach (int point in PointOfRow)
        {
            Copies[point]++;
        }

        IEnumerable<double> HalfOffsets(double[] row) => row.Zip(centre, (value, middle) => (value / 2) - (middle / 2));

        double Resized(double offset) => extent == 0 ? 0 : offset / extent * Size;
    }

    public double[][] Points { get; }

    public int[] Copies { get; }

    public int[] PointOfRow { get; }

    /// <summary>
    /// The ordered pairs of records that make an angle at a point. None count where most records lie, since that point
    /// is not the odd one.
    /// </summary>
    public double PairsAt(int point) =>
        2 * Copies[point] > PointOfRow.Length
            ? 0
            : (PointOfRow.Length - Copies[point]) * (PointOfRow.Length - Copies[point] - 1.0);

    /// <summary>
    /// The rows by their variance, least first. Of those that tie but for rounding, as the two ends of a line do, the
    /// farther out comes first.
    /// </summary>
    public IEnumerable<int> Rank(Moments[] moments) =>
        Enumerable
            .Range(0, PointOfRow.Length)
            .OrderBy(row => Math.Round(moments[PointOfRow[row]].Variance, 9))
            .ThenByDescending(row => Dense.Dot(Points[PointOfRow[row]], Points[PointOfRow[row]]));

    public RankedRow[] WithVariances(IEnumerable<int> rows, Moments[] moments) =>
        [.. rows.Select(row => new RankedRow(row, moments[PointOfRow[row]].Variance))];
}
