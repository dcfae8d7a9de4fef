using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Simd;

namespace Ace.Classification;

/// <summary>
/// A linear support vector machine with squared hinge loss, by dual coordinate descent (Hsieh and others, 2008). A
/// row's last value is its constant 1.
/// </summary>
internal sealed class LinearSvm(float[][] rows, Func<int, bool> isPositive, Func<int, double> costOf)
{
    public const double DefaultTolerance = 0.1;

    private const int MaxPasses = 1000;

    private readonly double[] _alphas = new double[rows.Length];
    private readonly (float Sign, double Diagonal, double Curvature)[] _terms =
    [
        .. rows.Select(
            (row, i) => (isPositive(i) ? 1f : -1f, 0.5 / costOf(i), (0.5 / costOf(i)) + Dense.Dot(row, row))
        ),
    ];

    public float[] Weights { get; } = new float[rows[0].Length];

    /// <summary>Trains on these rows. A later call may add rows, and starts from what this one found.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LinearSvm Train(int[] members, double tolerance, SeededRandom random, CancellationToken cancellation)
    {
        int[] order = [.. members];
        int active = members.Length;
        double shrinkAbove = double.PositiveInfinity;
        for (int pass = 0; pass < MaxPasses; pass++)
        {
            cancellation.ThrowIfCancellationRequested();
            random.Shuffle(order.AsSpan(0, active));
            double highest = 0;
            double lowest = 0;
            for (int place = 0; place < active; place++)
            {
                int i = order[place];
                double gradient =
                    (_terms[i].Sign * Dense.Dot(Weights, rows[i])) - 1 + (_terms[i].Diagonal * _alphas[i]);
                if (_alphas[i] > 0 || gradient < 0)
                {
                    highest = Math.Max(highest, gradient);
                    lowest = Math.Min(lowest, gradient);
                    double alpha = Math.Max(0, _alphas[i] - (gradient / _terms[i].Curvature));
                    Dense.AddScaled(Weights, (float)(alpha - _alphas[i]) * _terms[i].Sign, rows[i]);
                    _alphas[i] = alpha;
                }
                else if (gradient > shrinkAbove)
                {
                    // Well clear of the margin: set aside until the rest have settled.
                    active--;
                    (order[place], order[active]) = (order[active], order[place]);
                    place--;
                }
            }

            bool isSettled = highest - lowest <= tolerance;
            if (isSettled && active == order.Length)
            {
                break;
            }

            if (isSettled)
            {
                // The rows that were set aside must be looked at again.
                active = order.Length;
                shrinkAbove = double.PositiveInfinity;
            }
            else
            {
                shrinkAbove = highest > 0 ? highest : double.PositiveInfinity;
            }
        }

        return this;
    }
}
