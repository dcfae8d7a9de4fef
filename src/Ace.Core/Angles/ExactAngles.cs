using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Ace.Common;

namespace Ace.Angles;

/// <summary>Every angle, by the law of cosines from a table of distances: cubic time, and quadratic memory.</summary>
internal static class ExactAngles
{
    private const int MaxPoints = 10_000;
    private const int PointsPerStep = 16;

    /// <summary>In rough nanoseconds, to set against <see cref="FastVoa.Cost"/>.</summary>
    public static double Cost(PointCloud cloud) =>
        Math.Pow(cloud.Points.Length, 2) * ((1.1 * cloud.Points.Length) + cloud.Points[0].Length);

    /// <exception cref="ArgumentException">There are too many points.</exception>
    public static Moments[] Of(PointCloud cloud, Action<double> onProgress)
    {
        int count = cloud.Points.Length;
        if (count > MaxPoints)
        {
            long bytes = 8L * count * count;
            throw new ArgumentException(
                $"-Exact on {Wording.Count(count)} different records needs {Wording.Count(bytes >> 20)} MiB, "
                    + $"and many minutes. Its limit is {Wording.Count(MaxPoints)}; leave it out."
            );
        }

        double[][] squares = new double[count][];
        var moments = new Moments[count];
        InSteps(share: 0, point => squares[point] = PaddedSquaresFrom(point, cloud));
        InSteps(share: 1, point => moments[point] = At(point, cloud, squares));
        return moments;

        void InSteps(double share, Action<int> work)
        {
            for (int first = 0; first < count; first += PointsPerStep)
            {
                onProgress(share * first / count);
                Parallel.For(first, Math.Min(count, first + PointsPerStep), work);
            }
        }
    }

    private static double[] PaddedSquaresFrom(int point, PointCloud cloud) =>
        [
            .. cloud.Points.Select(other => SquaredDistance(cloud.Points[point], other)),
            .. new double[Vector<double>.Count],
        ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double SquaredDistance(double[] left, double[] right)
    {
        double sum = 0;
        for (int i = 0; i < left.Length; i++)
        {
            sum += (left[i] - right[i]) * (left[i] - right[i]);
        }

        return sum;
    }

    // Lanes are the second point of a pair. A weight of 0 leaves out the point itself, the padding, and each pair's
    // mirror image.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Moments At(int point, PointCloud cloud, double[][] squares)
    {
        double[] own = squares[point];
        double[] inverses = Array.ConvertAll(own, square => square > 0 ? 1 / Math.Sqrt(square) : 0);
        double[] weights = new double[own.Length];
        ReadOnlySpan<Vector<double>> ownSquares = Lanes(own);
        ReadOnlySpan<Vector<double>> ownInverses = Lanes(inverses);
        ReadOnlySpan<Vector<double>> earlierWeights = Lanes(weights);
        double first = 0;
        double second = 0;
        for (int a = 0; a < squares.Length; a++)
        {
            ReadOnlySpan<Vector<double>> opposite = Lanes(squares[a]);
            Vector<double> firsts = default;
            Vector<double> seconds = default;
            Vector<double> square = new(own[a]);
            Vector<double> inverse = new(inverses[a] / 2);
            for (int b = 0; b * Vector<double>.Count < a; b++)
            {
                Vector<double> angle = Acos((square + ownSquares[b] - opposite[b]) * inverse * ownInverses[b]);
                Vector<double> weighted = angle * earlierWeights[b];
                firsts += weighted;
                seconds += weighted * angle;
            }

            weights[a] = a == point ? 0 : cloud.Copies[a];
            first += 2 * weights[a] * Vector.Sum(firsts);
            second += 2 * weights[a] * Vector.Sum(seconds);
        }

        double pairs = cloud.PairsAt(point);
        return pairs > 0 ? new(first / pairs, second / pairs) : Moments.Ordinary;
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
