namespace Ace.Bench.Data;

/// <summary>How well scores put anomalies first, with ties treated as scikit-learn treats them.</summary>
internal readonly record struct Ranking(double RocAuc, double AveragePrecision)
{
    public static Ranking Of(IReadOnlyList<double> scores, IReadOnlyList<bool> isAnomaly)
    {
        double hits = 0,
            misses = 0,
            area = 0,
            precision = 0;
        foreach (
            var tie in scores
                .Zip(isAnomaly)
                .GroupBy(pair => pair.First, pair => pair.Second)
                .OrderByDescending(tie => tie.Key)
        )
        {
            int newHits = tie.Count(label => label),
                newMisses = tie.Count() - newHits;
            area += newMisses * (hits + (newHits / 2.0));
            (hits, misses) = (hits + newHits, misses + newMisses);
            precision += newHits * hits / (hits + misses);
        }

        return new(area / (hits * misses), precision / hits);
    }

    public static Ranking Mean(IEnumerable<Ranking> rankings)
    {
        Ranking[] all = [.. rankings];
        return new(all.Average(ranking => ranking.RocAuc), all.Average(ranking => ranking.AveragePrecision));
    }
}
