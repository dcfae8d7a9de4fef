namespace Ace.Detection;

/// <summary>A running mean and standard deviation, by Welford's method: equal values give a deviation of exactly 0.</summary>
internal struct Spread
{
    private int _count;
    private double _squares;

    public double Mean { get; private set; }

    public readonly double Deviation => _count == 0 ? 0 : Math.Sqrt(_squares / _count);

    public static double DeviationOf(ReadOnlySpan<double> values)
    {
        Spread spread = default;
        foreach (double value in values)
        {
            spread.Add(value);
        }

        return spread.Deviation;
    }

    public void Add(double value)
    {
        _count++;
        double distance = value - Mean;
        Mean += distance / _count;
        _squares += distance * (value - Mean);
    }
}
