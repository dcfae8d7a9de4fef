namespace Ace.Detection;

/// <summary>How strange a record is, and why.</summary>
public readonly struct Verdict
{
    internal Verdict(AnomalyStatus status, RawScore score, Explanation? explanation, double? threshold = null)
    {
        Status = status;
        RawScore = score;
        Explanation = explanation;
        Threshold = threshold;
    }

    /// <summary>True when <see cref="Status"/> is <see cref="AnomalyStatus.Anomaly"/>.</summary>
    public bool IsAnomaly => Status == AnomalyStatus.Anomaly;

    /// <summary>Normal, an anomaly, or too early to say.</summary>
    public AnomalyStatus Status { get; }

    /// <summary>
    /// Rarity: higher is stranger. Up to log2 of the records learned, one more means half as many records like it.
    /// </summary>
    public double Score => RawScore.Score;

    /// <summary>
    /// The score from which this record would be an anomaly. Null during warm-up, and where another rule decides.
    /// </summary>
    public double? Threshold { get; }

    /// <summary>The share of normal records that would score at least as high.</summary>
    public double PValue => RawScore.PValue;

    /// <summary>
    /// The paper's mean count: how many learned records share a counter with this one. Lower is stranger.
    /// </summary>
    public double Estimate => RawScore.Estimate;

    /// <summary>A sentence for a person. It is empty for a normal record unless an explanation was asked for.</summary>
    public string Reason => Explanation?.Reason ?? "";

    /// <summary>The fields behind <see cref="Reason"/>, most responsible first.</summary>
    public IReadOnlyList<Cause> Causes => Explanation?.Causes ?? [];

    internal RawScore RawScore { get; }

    internal Explanation? Explanation { get; private init; }

    /// <summary>The judged record's place and time.</summary>
    internal Moment Moment { get; init; }

    /// <inheritdoc cref="Observation.Group"/>
    internal ulong Group { get; private init; }

    internal Verdict WithReason(string reason) => this with { Explanation = new(reason, Causes) };

    internal Verdict About(in Observation seen) => this with { Moment = seen.Moment, Group = seen.Group };
}

/// <summary>A verdict's figures. <c>Surprise</c> is -log2 of the p-value.</summary>
internal readonly record struct RawScore(double Score, double Surprise, double Estimate)
{
    public double PValue => double.Exp2(-Surprise);

    /// <summary>
    /// Orders equal scores: the chance of all that the checks found in the record, were they independent. Lower is
    /// stranger.
    /// </summary>
    public double JointChance { get; init; }
}

internal sealed record Explanation(string Reason, IReadOnlyList<Cause> Causes);
