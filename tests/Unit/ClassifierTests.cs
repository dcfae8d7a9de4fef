using System.Diagnostics;
using System.Globalization;
using Ace.Bench.Data;
using Ace.Classification;
using Ace.Common;
using Ace.Records;

namespace Ace.Tests;

public sealed class ClassifierTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void Kernel_estimates_are_unbiased_and_their_error_falls_with_the_size(int degree)
    {
        const int Seeds = 3000;
        var (small, large) = (
            LearningTrials.KernelError(degree, 50, Seeds),
            LearningTrials.KernelError(degree, 450, Seeds)
        );

        Assert.All([small, large], error => Assert.Equal(0, error.Bias, 4 * error.Error / Math.Sqrt(Seeds)));
        Assert.InRange(large.Error / small.Error, 0.2, 0.5);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(64)]
    [InlineData(77)]
    public void The_transform_and_the_direct_convolution_agree(int size)
    {
        SeededRandom random = new(1);
        (TensorSketch sketch, Coordinate[] vector) = (
            new(3, 0.5, size),
            [.. Enumerable.Range(0, 20).Select(i => new Coordinate((ulong)i, random.NextGaussian()))]
        );

        Assert.All(sketch.Of(vector, byTransform: true).Zip(sketch.Of(vector, byTransform: false)), pair =>
            Assert.Equal(pair.Second, pair.First, 1e-9)
        );
    }

    [Fact]
    public void A_count_sketch_keeps_inner_products_on_average() =>
        Assert.Equal(
            1 - 8 + 15,
            Enumerable
                .Range(0, 20_000)
                .Select(seed => new CountSketch(4, seed))
                .Average(sketch => Simd.Dense.Dot(sketch.Of([1, -2, 3]), sketch.Of([1, 4, 5]))),
            0.3
        );

    [Fact]
    public void The_solver_finds_the_weights_of_liblinear()
    {
        Assert.SkipUnless(
            File.Exists("/usr/bin/liblinear-train"),
            "There is no liblinear-train. On Debian, install liblinear-tools."
        );
        SeededRandom random = new(1);
        float[][] rows =
        [
            .. Enumerable
                .Range(0, 400)
                .Select(i =>
                    (float[])
                        [
                            .. Enumerable
                                .Range(0, 11)
                                .Select(column => (float)(random.NextGaussian() + (i % 3 == 0 ? column / 10.0 : 0))),
                            1,
                        ]
                ),
        ];
        using LogFolder folder = new();
        File.WriteAllLines(
            folder.PathOf("data"),
            rows.Select(
                (row, i) =>
                    (i % 3 == 0 ? "1 " : "-1 ")
                    + string.Join(
                        ' ',
                        row.Select((value, column) => FormattableString.Invariant($"{column + 1}:{value:R}"))
                    )
            )
        );
        using Process peer = Process.Start(
            "/usr/bin/liblinear-train",
            ["-q", "-s", "2", "-e", "1e-6", "-w1", "2", folder.PathOf("data"), folder.PathOf("model")]
        );
        peer.WaitForExit();

        float[] weights = new LinearSvm(rows, i => i % 3 == 0, i => i % 3 == 0 ? 2 : 1)
            .Train([.. Enumerable.Range(0, 400)], 1e-3, random, TestContext.Current.CancellationToken)
            .Weights;

        double[] expected =
        [
            .. File.ReadLines(folder.PathOf("model"))
                .SkipWhile(line => line != "w")
                .Skip(1)
                .Select(line => double.Parse(line, CultureInfo.InvariantCulture)),
        ];
        Assert.All(weights, (weight, column) => Assert.Equal(expected[column], weight, 0.005));
    }

    [Fact]
    public void Categories_text_and_numbers_all_count_and_a_rare_label_is_not_drowned()
    {
        Classifier classifier = Classifier
            .Train(Alerts(4000, seed: 1), "Verdict", cancellation: TestContext.Current.CancellationToken)
            .Reloaded();

        Assert.Equal(["noise", "real", "fire"], classifier.Labels);
        Assert.InRange(classifier.Accuracy.Value, 0.97, 1);
        Assert.All(Alerts(3000, seed: 2).GroupBy(alert => $"{alert[3]}"), label =>
            Assert.InRange(label.Average(alert => classifier.Predict(alert).Label == label.Key ? 1 : 0), 0.93, 1)
        );
        Assert.True(
            double.IsFinite(classifier.Predict(Make.Record(("Host", "unseen"), ("Ms", 1e300), ("Message", ""))).Score)
        );
    }

    [Fact]
    public void Labels_that_cannot_be_learned_are_refused()
    {
        LogRecord[] alerts = Alerts(50, seed: 1);

        Assert.Equal(
            [RecordFault.MissingLabel, RecordFault.MissingLabel, RecordFault.TooFewRecords],
            [
                Fault(alerts, "Nope"),
                Fault([.. alerts, alerts[0].With((3, ""))]),
                Fault(alerts.Select(alert => alert.With((3, "same")))),
            ]
        );

        static RecordFault Fault(IEnumerable<LogRecord> records, string label = "Verdict") =>
            Assert
                .Throws<RecordException>(() =>
                    Classifier.Train(records, label, cancellation: TestContext.Current.CancellationToken)
                )
                .Fault;
    }

    [Fact]
    public void Mutated_classifiers_are_refused_or_work() =>
        Fuzz.Mutate(
            Classifier.Train(Alerts(60, seed: 1), "Verdict", new(size: 16), TestContext.Current.CancellationToken),
            loaded => Fuzz.Tolerate(() => loaded.Predict(Alerts(1, seed: 3)[0]))
        );

    // Slow is real on one host and fast on the other, which no linear model can learn.
    private static LogRecord[] Alerts(int count, long seed)
    {
        SeededRandom random = new(seed);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => (IsWeb: random.Next(3) > 0, IsSlow: random.Next(4) == 0, IsFire: random.Next(100) == 0))
                .Select(draw =>
                    Make.Record(
                        ("Host", draw.IsWeb ? "web" : "db"),
                        ("Ms", (draw.IsSlow ? 700 : 50) + random.Next(200)),
                        ("Message", draw.IsFire ? "smoke in rack 4" : $"check {random.Next(99)} went over its limit"),
                        (
                            "Verdict",
                            draw.IsFire ? "fire"
                            : draw.IsWeb == draw.IsSlow ? "real"
                            : "noise"
                        )
                    )
                ),
        ];
    }
}
