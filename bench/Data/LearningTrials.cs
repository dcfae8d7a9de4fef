using Ace.Angles;
using Ace.Classification;
using Ace.Common;
using Ace.Logs;
using Ace.Records;

namespace Ace.Bench.Data;

/// <summary>Data and measures for FastVOA and Tensor Sketch.</summary>
internal static class LearningTrials
{
    public const int Outliers = 10;

    /// <summary>The thesis's synthetic data: five Gaussians with random means and spreads, and last ten uniform outliers.</summary>
    public static double[][] Mixture(int count, int dimensions, long seed)
    {
        SeededRandom random = new(seed);
        (double[] Mean, double Spread)[] clusters =
        [
            .. Enumerable.Range(0, 5).Select(_ => (Uniform(), 0.05 + (0.1 * random.NextDouble()))),
        ];
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(i =>
                    i >= count - Outliers
                        ? Uniform()
                        : Array.ConvertAll(clusters[i % 5].Mean, mean =>
                            mean + (clusters[i % 5].Spread * random.NextGaussian())
                        )
                ),
        ];

        double[] Uniform() => [.. Enumerable.Range(0, dimensions).Select(_ => random.NextDouble())];
    }

    /// <summary>The ranks, from 1 and in order, of the rows that are outliers.</summary>
    public static int[] Ranks(PointCloud cloud, Moments[] moments, Func<int, bool> isOutlier) =>
        [.. cloud.Rank(moments).Select((row, place) => isOutlier(row) ? place + 1 : 0).Where(rank => rank > 0)];

    public static LogRecord[] Read(string name) =>
        [
            .. new LogSource([DataFolder.PathOf($"papers/{name}.csv.gz")], new(), new())
                .Records()
                .Select(record => record.Copy()),
        ];

    public static double Accuracy(Classifier classifier, IEnumerable<LogRecord> test) =>
        test.Average(record => classifier.Predict(record).Label == $"{record.Find("label")}" ? 1 : 0);

    /// <summary>Over seeds, the mean and the root mean square of the estimate's error, as shares of the exact kernel.</summary>
    public static (double Bias, double Error) KernelError(int degree, int size, int seeds)
    {
        double[] x = [0.5, -0.1, 0.7, 0.2, 0.4],
            y = [0.6, 0.2, 0.5, -0.1, 0.5];
        double exact = Math.Pow(Dot(x, y) + 1, degree);
        double[] errors =
        [
            .. Enumerable
                .Range(0, seeds)
                .Select(seed => new TensorSketch(degree, 1, size, seed))
                .Select(sketch => (Dot(sketch.Of(x), sketch.Of(y)) / exact) - 1),
        ];
        return (errors.Average(), Math.Sqrt(errors.Average(error => error * error)));

        static double Dot(double[] left, double[] right) => left.Zip(right, (a, b) => a * b).Sum();
    }
}
