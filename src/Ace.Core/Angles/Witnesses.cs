using System.Numerics;
using System.Runtime.CompilerServices;
using Ace.Simd;

namespace Ace.Angles;

/// <summary>Some records of a cloud, or all, between which every angle is measured at a few chosen points.</summary>
internal sealed class Witnesses
{
    // Distances are made a strip of rows at a time, so memory grows with the witnesses and not with their square.
    private const int RowsPerStrip = 64;
    private const int RowsPerJob = 16;
    private const int PointsPerPass = 256;

    private readonly PointCloud _cloud;
    private readonly List<int> _points = [];
    private readonly int[] _copies;

    /// <summary>Takes rows in the order given, for as long as they make at most this many different points.</summary>
    public Witnesses(PointCloud cloud, int[] rows, int maxPoints)
    {
        _cloud = cloud;
        _copies = new int[cloud.Points.Length];
        foreach (int row in rows)
        {
            int point = cloud.PointOfRow[row];
            if (_copies[point] == 0)
            {
                if (_points.Count == maxPoints)
                {
                    break;
                }

                _points.Add(point);
            }

            _copies[point]++;
        }
    }

    /// <summary>The moments at each of these points.</summary>
    public Moments[] At(int[] points, Action onStep) =>
        [.. points.Chunk(PointsPerPass).SelectMany(some => InOnePass(some, onStep))];

    private Moments[] InOnePass(int[] points, Action onStep)
    {
        var vertices = new Vertex[points.Length];
        Parallel.For(0, points.Length, i => vertices[i] = new(SquaresFrom(points[i])));
        double[][] strip = [.. Enumerable.Range(0, RowsPerStrip).Select(_ => NewRow())];
        for (int first = 0; first < _points.Count; first += RowsPerStrip)
        {
            onStep();
            int rows = Math.Min(RowsPerStrip, _points.Count - first);
            Parallel.For(0, RowsPerStrip / RowsPerJob, job =>
                FillRows(strip, first, job * RowsPerJob, Math.Min(rows, (job + 1) * RowsPerJob))
            );
            Parallel.For(0, points.Length, i =>
            {
                for (int row = 0; row < rows; row++)
                {
                    int witness = _points[first + row];
                    vertices[i].Add(strip[row], witness == points[i] ? 0 : _copies[witness]);
                }
            });
        }

        return [.. points.Select((point, i) => _cloud.PairsAt(point) > 0 ? vertices[i].Moments : Moments.Ordinary)];
    }

    private double[] NewRow() => new double[_points.Count + Vector<double>.Count];

    private double[] SquaresFrom(int point)
    {
        double[] squares = NewRow();
        for (int i = 0; i < _points.Count; i++)
        {
            squares[i] = Dense.SquaredDistance(_cloud.Points[point], _cloud.Points[_points[i]]);
        }

        return squares;
    }

    // The job's few rows stay in the cache while the earlier witnesses go by.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillRows(double[][] strip, int first, int start, int end)
    {
        for (int earlier = 0; earlier < first + end; earlier++)
        {
            double[] other = _cloud.Points[_points[earlier]];
            for (int row = start; row < end; row++)
            {
                strip[row][earlier] = Dense.SquaredDistance(_cloud.Points[_points[first + row]], other);
            }
        }
    }
}
