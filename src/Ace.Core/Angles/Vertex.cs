using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ace.Angles;

/// <summary>
/// Sums the angles at one point between pairs of others, by the law of cosines. The others are added in order, and each
/// makes its angles with those before it. Every row of distances is padded by a vector's length.
/// </summary>
/// <param name="squares">The squared distance to each of the others.</param>
internal sealed class Vertex(double[] squares)
{
    private readonly double[] _inverses = Array.ConvertAll(squares, square => square > 0 ? 1 / Math.Sqrt(square) : 0);

    // A weight of 0 leaves out the point itself, the padding, and each pair's mirror image.
    private readonly double[] _weights = new double[squares.Length];
    private int _added;
    private double _records;
    private double _first;
    private double _second;

    public Moments Moments
    {
        get
        {
            double pairs = _records * (_records - 1);
            return pairs > 0 ? new(_first / pairs, _second / pairs) : Moments.Ordinary;
        }
    }

    /// <param name="opposite">The next point's squared distances to those before it.</param>
    /// <param name="copies">The records that it stands for; 0 if it is this point itself.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double[] opposite, int copies)
    {
        ReadOnlySpan<Vector<double>> ownSquares = Lanes(squares);
        ReadOnlySpan<Vector<double>> ownInverses = Lanes(_inverses);
        ReadOnlySpan<Vector<double>> earlierWeights = Lanes(_weights);
        ReadOnlySpan<Vector<double>> opposites = Lanes(opposite);
        Vector<double> firsts = default;
        Vector<double> seconds = default;
        Vector<double> square = new(squares[_added]);
        Vector<double> inverse = new(_inverses[_added] / 2);
        int vectors = (_added + Vector<double>.Count - 1) / Vector<double>.Count;
        for (int i = 0; i < vectors; i++)
        {
            Vector<double> angle = Acos((square + ownSquares[i] - opposites[i]) * inverse * ownInverses[i]);
            Vector<double> weighted = angle * earlierWeights[i];
            firsts += weighted;
            seconds += weighted * angle;
        }

        _first += 2.0 * copies * Vector.Sum(firsts);
        _second += 2.0 * copies * Vector.Sum(seconds);
        _records += copies;
        _weights[_added] = copies;
        _added++;
    }

    private static ReadOnlySpan<Vector<double>> Lanes(double[] values) =>
        MemoryMarshal.Cast<double, Vector<double>>(values.AsSpan());

    /// <summary>
    /// Within 2e-8 radians (Abramowitz and Stegun, 4.4.46). A cosine that rounding took past 1 counts as 1. This is the
    /// innermost loop, and no library here has an arc cosine of vectors.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Acos(Vector<double> cosine)
    {
        Vector<double> x = Vector.Abs(cosine);
        Vector<double> rest = Vector<double>.One - x;
        Vector<double> low =
            (((((x * -0.0501743046) + new Vector<double>(0.0889789874)) * x) - new Vector<double>(0.2145988016)) * x)
            + new Vector<double>(1.5707963050);
        Vector<double> high =
            (((((x * -0.0012624911) + new Vector<double>(0.0066700901)) * x) - new Vector<double>(0.0170881256)) * x)
            + new Vector<double>(0.0308918810);
        Vector<double> restOrZero = Vector.AndNot(rest, Vector.AsVectorDouble(Vector.LessThan(rest, default)));
        Vector<double> acute = Vector.SquareRoot(restOrZero) * (low + (high * (x * x * (x * x))));
        return Vector.ConditionalSelect(Vector.LessThan(cosine, default), new Vector<double>(Math.PI) - acute, acute);
    }
}
