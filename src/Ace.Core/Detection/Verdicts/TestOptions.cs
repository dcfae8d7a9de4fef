namespace Ace.Detection;

/// <summary>
/// How to test a record. The default judges by <see cref="DetectorOptions.FalseAlarmRate"/> and learns nothing.
/// </summary>
public readonly record struct TestOptions
{
    /// <summary>
    /// Learn the record after testing it. An anomaly is held back for a while, so that a burst cannot pass for normal.
    /// </summary>
    public bool Learn { get; init; }

    /// <summary>Give a reason for normal records too.</summary>
    public bool Explain { get; init; }

    /// <summary>Use the paper's rule: an anomaly has <c>Estimate &lt;= Mean - Alpha</c>.</summary>
    public double? Alpha { get; init; }

    /// <summary>
    /// Use the rule of the paper's experiments: an anomaly has <c>Estimate &lt;= Mean - Sigma * sd</c>.
    /// </summary>
    public double? Sigma { get; init; }

    /// <summary>Picks the normal records that get a reason, where most would never be shown.</summary>
    internal Predicate<RawScore>? ExplainIf { get; init; }

    internal TestOptions Validated()
    {
        if (Alpha is not null && Sigma is not null)
        {
            throw new ArgumentException("Alpha and Sigma are two rules for one decision. Give one of them.");
        }

        if ((Alpha ?? Sigma) is { } margin && !(margin >= 0 && double.IsFinite(margin)))
        {
            throw new ArgumentException($"{(Alpha is null ? "Sigma" : "Alpha")} must be a finite number, 0 or more.");
        }

        return this;
    }
}
