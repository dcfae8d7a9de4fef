using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Ace.Storage;

namespace Ace.Series;

/// <summary>
/// Forecasts a value by the median of those at the same point of earlier cycles. Each is moved by how far the series has
/// lately been from that cycle, so a trend or a new level is followed, and one odd cycle is outvoted.
/// </summary>
/// <param name="cycles">How many are looked back on.</param>
internal sealed class Echoes(int cycles)
{
    // The share of its error by which a cycle is moved at each value.
    private const double Following = 0.05;

    private readonly double[] _offsets = new double[cycles];
    private readonly double[] _guesses = new double[cycles];

    /// <summary>The cycles that had a value for the latest forecast.</summary>
    public int Votes { get; private set; }

    /// <summary>Rises as the forecast is moved up to meet the series.</summary>
    public double Drift => _offsets[0];

    /// <param name="history">Its newest position is the one to forecast.</param>
    /// <param name="period">In positions.</param>
    /// <param name="fallback">Breaks a tie, and is the forecast if no cycle has a value.</param>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Forecast(Ring history, int period, double fallback)
    {
        Span<double> sorted = stackalloc double[8];
        int count = 0;
        for (int cycle = 0; cycle < _guesses.Length; cycle++)
        {
            float past = Near(history, period * (cycle + 1));
            _guesses[cycle] = past == Ring.Missing ? double.NaN : past + _offsets[cycle];
            if (past != Ring.Missing)
            {
                Insert(sorted, count++, _guesses[cycle]);
            }
        }

        Votes = count;
        if (count % 2 == 0)
        {
            Insert(sorted, count++, fallback);
        }

        return sorted[count / 2];
    }

    /// <param name="value">What came.</param>
    /// <param name="reach">The most that one value may count for.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Learn(double value, double reach)
    {
        for (int cycle = 0; cycle < _guesses.Length; cycle++)
        {
            if (!double.IsNaN(_guesses[cycle]))
            {
                _offsets[cycle] += Following * Math.Clamp(value - _guesses[cycle], -reach, reach);
            }
        }
    }

    public void MoveBy(double change)
    {
        foreach (ref double offset in _offsets.AsSpan())
        {
            offset += change;
        }
    }

    public void Forget() => Array.Clear(_offsets);

    public void Read(ModelReader reader)
    {
        foreach (ref double offset in _offsets.AsSpan())
        {
            offset = reader.Real();
        }
    }

    public void Write(ModelWriter writer) => Array.ForEach(_offsets, writer.Real);

    /// <summary>Uneven sampling leaves holes, which a neighbour fills.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Near(Ring history, int steps)
    {
        float value = history.Back(steps);
        if (value != Ring.Missing || steps > history.Newest)
        {
            return value;
        }

        value = history.Back(steps + 1);
        return value == Ring.Missing && steps > 1 ? history.Back(steps - 1) : value;
    }

    /// <summary>It has no branches, since no processor can foresee the order of noise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Insert(Span<double> sorted, int count, double value)
    {
        var larger = Vector128.Create(value);
        for (int place = 0; place < count; place++)
        {
            var held = Vector128.Create(sorted[place]);
            sorted[place] = Vector128.Min(held, larger).ToScalar();
            larger = Vector128.Max(held, larger);
        }

        sorted[count] = larger.ToScalar();
    }
}
