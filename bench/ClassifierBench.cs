using Ace.Bench.Data;
using Ace.Bench.Peers;
using Ace.Classification;
using Ace.Records;

namespace Ace.Bench;

/// <summary>Tensor Sketch beside the exact kernel, and the classifier beside scikit-learn.</summary>
internal static class ClassifierBench
{
    public static void Run()
    {
        Report.Heading("Tensor Sketch, 4,000 seeds: bias / root mean square error, at sizes 64, 256 and 1,024");
        foreach (int degree in (int[])[2, 3, 4])
        {
            Report.Line(
                $"degree {degree}",
                string.Join(
                    "   ",
                    ((int[])[64, 256, 1024])
                        .Select(size => LearningTrials.KernelError(degree, size, 4000))
                        .Select(error => $"{error.Bias:+0.000;-0.000} / {error.Error:0.000}")
                )
            );
        }

        Report.Heading("Classifier: test accuracy, and the time to map and train");
        LogRecord[] digits = LearningTrials.Read("optdigits"),
            adult = LearningTrials.Read("adult.train");
        double accuracy = LearningTrials.Accuracy(
            Classifier.Train(digits.Where(record => record.Index % 3 != 0), "label"),
            digits.Where(record => record.Index % 3 == 0)
        );
        Report.Target("optdigits, a third held out", $"{accuracy:0.0%}", "", "97%", accuracy >= 0.97);
        Classifier classifier = null!;
        double seconds = Timing.Medians(3, () =>
            classifier = Classifier.Train(adult, "label", new(degree: 2, offset: 1, size: 200))
        )[0];
        accuracy = LearningTrials.Accuracy(classifier, LearningTrials.Read("adult.test"));
        double[]? peer = Peer.HasScikitLearn
            ? Peer.Script(
                "tensor_sketch.py",
                DataFolder.PathOf("papers/adult.train.csv.gz"),
                DataFolder.PathOf("papers/adult.test.csv.gz")
            )
            : null;
        Report.Target(
            "adult, degree 2, 200 features",
            $"{accuracy:0.0%}",
            peer is null ? "" : $"scikit-learn {peer[1]:0.0%}",
            "84.3%",
            accuracy >= 0.843
        );
        if (peer is null)
        {
            Console.WriteLine("Skipped the race with scikit-learn. On Debian, install python3-sklearn.");
            return;
        }

        Report.Target(
            "its speed",
            $"{peer[0] / seconds:0.0} times",
            $"{seconds:0.00} s; scikit-learn {peer[0]:0.00}",
            "3",
            peer[0] >= 3 * seconds
        );
    }
}
