namespace Ace.Similarity;

/// <summary>How alike two sketched sets are.</summary>
public sealed class SketchComparison
{
    internal SketchComparison(
        double? similarity,
        double lowerBound,
        double upperBound,
        long? differenceSize,
        long? minDifference,
        long? maxDifference
    )
    {
        Similarity = similarity;
        LowerBound = lowerBound;
        UpperBound = upperBound;
        DifferenceSize = differenceSize;
        MinDifference = minDifference;
        MaxDifference = maxDifference;
    }

    /// <summary>
    /// The Jaccard similarity: the items in both sets over those in either. 1 for two empty sets; null if
    /// <see cref="IsSaturated"/>.
    /// </summary>
    public double? Similarity { get; }

    /// <summary>The low end of a 95% interval for the similarity.</summary>
    public double LowerBound { get; }

    /// <summary>The high end of a 95% interval for the similarity.</summary>
    public double UpperBound { get; }

    /// <summary>The items in just one of the sets. Null if <see cref="IsSaturated"/>, and for weighted sets.</summary>
    public long? DifferenceSize { get; }

    /// <summary>The low end of a 95% interval for the difference. Null for weighted sets.</summary>
    public long? MinDifference { get; }

    /// <summary>The high end of a 95% interval for the difference. Null for weighted sets.</summary>
    public long? MaxDifference { get; }

    /// <summary>The sets are too different for these sketches to measure. Only the bounds are known.</summary>
    public bool IsSaturated => Similarity is null;
}
