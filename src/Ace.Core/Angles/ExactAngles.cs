using System.Runtime.CompilerServices;
using Ace.Records;

namespace Ace.Angles;

/// <summary>Every angle, by the law of cosines from a table of distances: cubic time, and quadratic memory.</summary>
internal static class ExactAngles
{
    private const int MaxPoints = 10_000, PointsPerStep = 16;

    /// <summary>In rough nanoseconds, to set against <see cref="FastVoa.Cost"/>.</summary>
    public static double Cost(Cloud cloud) => Math.Pow(cloud.Points.Length, 2) * ((6.0 * cloud.Points.Length) + cloud.Points[0].Length);

    /// <exception cref="ArgumentException">There are too many points.</exception>
    public static Moments[] Of(Cloud cloud, Action<double> onProgress)
    {
        int count = cloud.Points.Length <= MaxPoints ? cloud.Points.Length
            : throw new ArgumentException($"-Exact on {Wording.Count(cloud.Points.Length)} different records needs {Wording.Count(8L * cloud.Points.Length * cloud.Points.Length >> 20)} MiB, and hours. Its limit is {Wording.Count(MaxPoints)}; leave it out.");
        (double[][] squares, var moments) = (new double[count][], new Moments[count]);
        InSteps(0, point => squares[point] = Array.ConvertAll(cloud.Points, other => SquaredDistance(cloud.Points[point], other)));
        InSteps(1, point => moments[point] = At(point, cloud, squares));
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Moments At(int point, Cloud cloud, double[][] squares)
    {
        double[] own = squares[point], inverses = Array.ConvertAll(own, square => square > 0 ? 1 / Math.Sqrt(square) : 0);
        double first = 0, second = 0;
        for (int a = 0; a < own.Length; a++)
        {
            for (int b = 0; b < a && a != point; b++)
            {
                double angle = b == point ? 0 : Math.Acos(Math.Clamp((own[a] + own[b] - squares[a][b]) / 2 * inverses[a] * inverses[b], -1, 1));
                double weighted = 2.0 * cloud.Copies[a] * cloud.Copies[b] * angle;
                (first, second) = (first + weighted, second + (weighted * angle));
            }
        }

        return cloud.PairsAt(point) is > 0 and var pairs ? new(first / pairs, second / pairs) : Moments.Ordinary;
    }
}
