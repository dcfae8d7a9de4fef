using MathNet.Numerics.Distributions;

namespace Ace.Detection;

/// <summary>
/// The (epsilon, delta) of differential privacy: one record changes the chance of any outcome by at most a factor of
/// e^epsilon, plus delta.
/// </summary>
public sealed record PrivacyBudget
{
    /// <summary>Creates a budget. Smaller is more private and less accurate.</summary>
    /// <exception cref="ArgumentException">A figure is out of range.</exception>
    public PrivacyBudget(double epsilon, double delta = 0)
    {
        if (epsilon is not (>= 0.001 and <= 1e9))
        {
            throw new ArgumentException(
                FormattableString.Invariant($"Epsilon must be 0.001 to 1e9, not {epsilon}. Usual values are 0.5 to 4.")
            );
        }

        if (delta is not (0 or (>= 1e-15 and < 1)))
        {
            throw new ArgumentException(
                FormattableString.Invariant(
                    $"Delta must be 0, or from 1e-15 to below 1, not {delta}. A usual value is 1e-6."
                )
            );
        }

        Epsilon = epsilon;
        Delta = delta;
    }

    /// <summary>The logarithm of the factor.</summary>
    public double Epsilon { get; }

    /// <summary>The chance that the factor does not hold.</summary>
    public double Delta { get; }

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"epsilon {Epsilon}, delta {Delta}");

    /// <summary>
    /// The least deviation of Gaussian noise that hides a change of this length: the analytic mechanism of Balle and
    /// Wang (2018).
    /// </summary>
    internal double GaussianDeviation(double sensitivity)
    {
        // Bisection that keeps its upper end, so that rounding errs on the side of more noise.
        double low = 1e-9;
        double high = 1e9;
        for (int step = 0; step < 60; step++)
        {
            double middle = Math.Sqrt(low * high);
            double delta =
                Normal.CDF(0, 1, (0.5 / middle) - (Epsilon * middle))
                - Math.Exp(Epsilon + Math.Log(Normal.CDF(0, 1, (-0.5 / middle) - (Epsilon * middle))));
            if (delta > Delta)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return high * sensitivity;
    }
}
