namespace Ace.Detection;

/// <summary>How strange a record is, and why.</summary>
public readonly struct Verdict
{
    private readonly Explanation? _explanation;

    internal Verdict(AnomalyStatus status, Rating rating, Explanation? explanation, double? threshold = null)
    {
        (Status, Threshold) = (status, threshold);
        (Score, PValue, Estimate) = (rating.Score, rating.PValue, rating.Estimate);
        _explanation = explanation;
    }

    private Verdict(in Verdict other, Explanation explanation)
    {
        this = other;
        _explanation = explanation;
    }

    /// <summary>True when <see cref="Status"/> is <see cref="AnomalyStatus.Anomaly"/>.</summary>
    public bool IsAnomaly => Status == AnomalyStatus.Anomaly;

    /// <summary>Normal, an anomaly, or too early to say.</summary>
    public AnomalyStatus Status { get; }

    /// <summary>Rarity: higher is stranger. Up to log2 of the records learned, one more means half as many records like it.</summary>
    public double Score { get; }

    /// <summary>The score from which this record would be an anomaly. Null during warm-up, and where another rule decides.</summary>
    public double? Threshold { get; }

    /// <summary>The share of normal records that would score at least as high.</summary>
    public double PValue { get; }

    /// <summary>The paper's mean count: how many learned records share a counter with this one. Lower is stranger.</summary>
    public double Estimate { get; }

    /// <summary>A sentence for a person. It is empty for a normal record unless an explanation was asked for.</summary>
    public string Reason => _explanation?.Reason ?? "";

    /// <summary>The fields behind <see cref="Reason"/>, most responsible first.</summary>
    public IReadOnlyList<Cause> Causes => _explanation?.Causes ?? [];

    internal Verdict WithReason(string reason) => new(this, new(reason, Causes));
}

/// <summary>A verdict's figures. <c>Surprise</c> is -log2 of the p-value.</summary>
internal readonly record struct Rating(double Score, double Surprise, double Estimate)
{
    public double PValue => double.Exp2(-Surprise);
}

internal sealed record Explanation(string Reason, IReadOnlyList<Cause> Causes);
