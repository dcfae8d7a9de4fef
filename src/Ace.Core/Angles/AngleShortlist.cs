using Ace.Common;

namespace Ace.Angles;

/// <summary>
/// FastVOA's noise can exceed the gap between outliers and the rest, so its lowest estimates are only a shortlist.
/// Their angles are then measured in heats: each keeps the lowest quarter, and so can afford twice the
/// <see cref="Witnesses"/>. The final is exact where its share of the time allows. The cost stays a share of FastVOA's.
/// </summary>
internal static class AngleShortlist
{
    private const int Heats = 3;
    private const int KeepsOneIn = 4;
    private const int SpareFinalists = 5;
    private const int MinWitnesses = 128;

    // Shares of the estimator's cost.
    private const double ShareOfHeat = 0.01;
    private const double ShareOfFinal = 0.1;

    /// <summary>The <paramref name="top"/> rows of least variance, least first.</summary>
    /// <exception cref="ArgumentException">The job is too large for memory.</exception>
    public static RankedRow[] Find(PointCloud cloud, FastVoa estimator, int top, Action<double> onProgress)
    {
        const double ShareOfEstimating = 1 / (1 + (Heats * ShareOfHeat) + ShareOfFinal);
        Moments[] moments = estimator.Of(cloud, share => onProgress(share * ShareOfEstimating));
        int[] rows = [.. Enumerable.Range(0, cloud.PointOfRow.Length)];
        new SeededRandom(estimator.Seed).Shuffle<int>(rows);
        int[] ranking = [.. cloud.Rank(moments)];
        for (int heatsLeft = Heats; heatsLeft >= 0; heatsLeft--)
        {
            double places = ((double)top + SpareFinalists) * Math.Pow(KeepsOneIn, heatsLeft);
            int[] runners = [.. PointsOf(ranking).Take((int)Math.Min(places, ranking.Length))];
            double budget = estimator.Cost(cloud) * (heatsLeft == 0 ? ShareOfFinal : ShareOfHeat);
            Witnesses witnesses = new(cloud, rows, WitnessesWithin(budget, runners.Length, cloud));
            Moments[] measured = witnesses.At(runners, () => onProgress(ShareOfEstimating));
            for (int i = 0; i < runners.Length; i++)
            {
                moments[runners[i]] = measured[i];
            }

            HashSet<int> stillIn = [.. runners];
            ranking = [.. cloud.Rank(moments).Where(row => stillIn.Contains(cloud.PointOfRow[row]))];
        }

        return cloud.WithVariances(ranking.Take(top), moments);

        IEnumerable<int> PointsOf(int[] ranked) => ranked.Select(row => cloud.PointOfRow[row]).Distinct();
    }

    /// <summary>The budget is in the rough nanoseconds of <see cref="FastVoa.Cost"/>.</summary>
    private static int WitnessesWithin(double budget, int runners, PointCloud cloud)
    {
        double costOfPair = (1.2 * runners) + (0.12 * cloud.Points[0].Length);
        double affordable = Math.Sqrt(2 * budget / costOfPair);
        return (int)Math.Min(Math.Max(affordable, MinWitnesses), cloud.Points.Length);
    }
}
