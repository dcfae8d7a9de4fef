using System.Numerics;
using System.Runtime.CompilerServices;
using Ace.Common;

namespace Ace.Detection;

/// <summary>
/// A numeric column as distances see it: its logarithm, in standard deviations from the mean. The logarithm keeps a few
/// huge values from setting the scale. A gap lies at the mean, because gaps have a check of their own.
/// </summary>
internal sealed record NumberAxis(int Column, float Mean, float PerDeviation)
{
    /// <summary>Null where the sample has only one value there.</summary>
    public static NumberAxis? Fit(PointSample sample, int column)
    {
        Spread spread = default;
        foreach (float value in sample.Column(column))
        {
            if (value != PointBlock.Missing)
            {
                spread.Add(PortableMath.Compress(value));
            }
        }

        return spread.Deviation > 0 ? new(column, (float)spread.Mean, (float)(1 / spread.Deviation)) : null;
    }

    public float PlaceOf(float value) =>
        value == PointBlock.Missing ? 0 : (PortableMath.Compress(value) - Mean) * PerDeviation;

    /// <summary>The places of a vector's worth of points in a block that the grid has hashed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> PlacesOf(PointBlock block, int firstPoint)
    {
        Vector<float> values = new(block.Values, (Column * block.Stride) + firstPoint);
        Vector<float> logarithms = new(block.Values, ((block.Width + Column) * block.Stride) + firstPoint);
        Vector<float> places = (logarithms - new Vector<float>(Mean)) * PerDeviation;
        Vector<int> isGap = Vector.Equals(values, new Vector<float>(PointBlock.Missing));
        return Vector.ConditionalSelect(isGap, Vector<float>.Zero, places);
    }
}
