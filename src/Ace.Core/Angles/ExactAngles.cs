using System.Numerics;
using System.Runtime.CompilerServices;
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

    /// <summary>The <paramref name="top"/> rows of least variance, least first.</summary>
    /// <exception cref="ArgumentException">There are too many points.</exception>
    public static RankedRow[] Find(PointCloud cloud, int top, Action<double> onProgress)
    {
        Moments[] moments = Of(cloud, onProgress);
        return cloud.WithVariances(cloud.Rank(moments).Take(top), moments);
    }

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

    private static Moments At(int point, PointCloud cloud, double[][] squares)
    {
        if (cloud.PairsAt(point) <= 0)
        {
            return Moments.Ordinary;
        }

        Vertex vertex = new(squares[point]);
        for (int other = 0; other < squares.Length; other++)
        {
            vertex.Add(squares[other], other == point ? 0 : cloud.Copies[other]);
        }

        return vertex.Moments;
    }
}
