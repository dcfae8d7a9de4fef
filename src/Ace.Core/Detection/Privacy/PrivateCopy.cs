using Ace.Storage;

namespace Ace.Detection;

/// <summary>Makes a baseline that holds nothing of its records but their counts, with noise on every counter.</summary>
internal static class PrivateCopy
{
    /// <exception cref="ModelException">
    /// Its scales and hashes came from its own records, and would give them away.
    /// </exception>
    public static BaselineSet Of(BaselineSet baselines, PrivacyBudget budget)
    {
        FeatureSpace space = PublicSpace(baselines.Space);

        // Whether a record is held back depends on the others, so all are counted: then each changes one counter a
        // table, by one.
        CountArrays counts = baselines.CopyInto(space).Ungrouped!.CountHeld().Counts;

        // A record that comes between two others also changes the next one's increase: that point goes, and another
        // comes.
        bool hasCounters = space.Schema.HasRunningTotals;
        int changePerTable = hasCounters ? 3 : 1;
        int squaredChangePerTable = hasCounters ? 5 : 1;
        SecureNoise noise = new();
        if (budget.Delta == 0)
        {
            double scale = changePerTable * counts.TableCount / budget.Epsilon;
            double ratio = Math.Exp(-1 / scale);
            counts.AddNoise(() => noise.DiscreteLaplace(scale), variance: 2 * ratio / ((1 - ratio) * (1 - ratio)));
        }
        else
        {
            double deviation = budget.GaussianDeviation(Math.Sqrt(squaredChangePerTable * counts.TableCount));
            counts.AddNoise(() => (long)Math.Round(deviation * noise.Gaussian()), deviation * deviation);
        }

        PointSample reference = space.Reference ?? space.NewSample(space.Prehashed);
        var learned = LearnedCounts.HashOnly(space, counts, reference, space.Prehashed);
        return BaselineSet.Of(space, new(space, learned)).Calibrate();
    }

    private static FeatureSpace PublicSpace(FeatureSpace space)
    {
        if (space.Reference is not null)
        {
            return space;
        }

        if (space.Options.HashFamily == HashFamily.Srp)
        {
            return space.Bare();
        }

        throw ModelException.Unsupported(
            "This detector took its scales and example values from its own records, "
                + "and noise on the counters cannot hide those. "
                + "Teach a detector public or made-up records of the same shape, "
                + "make a twin with New-AceDetector -Like, teach the twin the private records, and protect that."
        );
    }
}
