using System.Numerics;
using System.Runtime.CompilerServices;
using Ace.Records;

namespace Ace.Detection;

/// <summary>The scales of all columns side by side, so that a row is placed a vector of columns at a time.</summary>
internal sealed class RowScales
{
    private readonly double[] _medians;
    private readonly double[] _spreads;

    /// <param name="scales">Null for a column of codes, which stay as they are.</param>
    public RowScales(NumberScale?[] scales)
    {
        _medians = Array.ConvertAll(scales, scale => scale?.Median ?? 0);
        _spreads = Array.ConvertAll(scales, scale => scale?.Spread ?? 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Place(int column, double value) =>
        double.IsNaN(value)
            ? PointBlock.Missing
            : new NumberScale(_medians[column], _spreads[column], Step: 0).Standardize(value);

    /// <summary>Writes what <see cref="Place(int, double)"/> gives for each value, a stride apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Place(ReadOnlySpan<double> row, Span<float> point, int stride)
    {
        int column = 0;
        for (; column + Vector<double>.Count <= row.Length; column += Vector<double>.Count)
        {
            Vector<double> values = new(row[column..]);
            Vector<double> spreads =
                (values - new Vector<double>(_medians, column)) / new Vector<double>(_spreads, column);

            // Gaps, and values beyond the limit, go the plain way.
            if (!Vector.LessThanOrEqualAll(Vector.Abs(spreads), new(NumberScale.Limit)))
            {
                break;
            }

            Vector<float> placed = Vector.Narrow(spreads, spreads);
            for (int lane = 0; lane < Vector<double>.Count; lane++)
            {
                point[(column + lane) * stride] = placed[lane];
            }
        }

        for (; column < row.Length; column++)
        {
            point[column * stride] = Place(column, row[column]);
        }
    }
}
