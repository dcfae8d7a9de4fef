using System.Runtime.CompilerServices;
using Ace.Storage;

namespace Ace.Series;

/// <summary>What one view of a series must pass to be news.</summary>
/// <param name="Deviations">Times its mean size. This decides in smooth noise.</param>
/// <param name="Margin">Times its highest earlier peaks. This decides in a spiky series.</param>
internal readonly record struct Strictness(double Deviations, double Margin);

/// <summary>How the past counts at the end of a block of values.</summary>
/// <param name="Fading">What the peaks are multiplied by.</param>
/// <param name="Rank">Of the peak that stands for those that come all the time, from 0.</param>
/// <param name="Caution">Widens the bounds while the series is young.</param>
internal readonly record struct Ageing(double Fading, int Rank, double Caution);

/// <summary>
/// The bounds, above and below 0, of one view of a series. It assumes no distribution: it remembers the highest peaks,
/// and a value is out of bounds if it clearly passes them. So that one great outage does not hide the next, a value is
/// also out if it is far beyond the peaks that come all the time.
/// </summary>
internal sealed class Bounds
{
    public const int Peaks = 12;

    private const double ShareOfOtherSide = 0.3;
    private const double MostGrowth = 4;
    private const double WeightOfSecondPeak = 0.7;
    private const double ShareOfHugest = 0.07;

    // A repeat of an earlier outage must pass both of these.
    private const double TimesCommonPeak = 2.5;
    private const double TimesMeanSize = 8;

    private readonly Side[] _sides = [new(), new()];

    /// <summary>The mean size of its values, which one wild value moves little.</summary>
    public double Size { get; private set; }

    private Side Below => _sides[0];

    private Side Above => _sides[1];

    /// <summary>Learns a value, and gives it with its sign as a multiple of its bound, or 0 if it is within that.</summary>
    /// <param name="value">The view's value.</param>
    /// <param name="least">The bound is at least this, which is above 0.</param>
    /// <param name="weight">Of this value in the mean size.</param>
    /// <param name="isJudged">The series is old enough to have bounds.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Add(double value, double least, double weight, bool isJudged)
    {
        // An index, where a branch would be foreseen wrongly half of the time.
        Side side = _sides[value > 0 ? 1 : 0];
        double size = Math.Abs(value);
        double bound = side.Bound > least ? side.Bound : least;
        side.ThisBlock = size > side.ThisBlock ? size : side.ThisBlock;
        Size += weight * ((isJudged && Size > 0 && size > 6 * Size ? 6 * Size : size) - Size);
        return isJudged && size > bound ? value / bound : 0;
    }

    public void EndBlock(Strictness strictness, Ageing ageing)
    {
        Above.EndBlock(strictness, ageing, Size);
        Below.EndBlock(strictness, ageing, Size);

        // Where one side has wide swings, a narrow one on the other is nothing.
        Above.Bound = Math.Max(Above.Bound, ShareOfOtherSide * Below.Bound);
        Below.Bound = Math.Max(Below.Bound, ShareOfOtherSide * Above.Bound);
    }

    public void WidenTo(double size, Strictness strictness)
    {
        Size = Math.Max(Size, size);
        Above.Bound = Math.Max(Above.Bound, strictness.Deviations * Size);
        Below.Bound = Math.Max(Below.Bound, strictness.Deviations * Size);
    }

    public void Read(ModelReader reader)
    {
        Size = reader.Real(0);
        Above.Read(reader);
        Below.Read(reader);
    }

    public void Write(ModelWriter writer)
    {
        writer.Real(Size);
        Above.Write(writer);
        Below.Write(writer);
    }

    private sealed class Side
    {
        // Highest first.
        private readonly double[] _peaks = new double[Peaks];
        private double _lastBlock;
        private double _hugest;

        public double ThisBlock { get; set; }

        public double Bound { get; set; }

        /// <summary>A peak counts only once it has passed, or a slow climb would raise its own bound.</summary>
        public void EndBlock(Strictness strictness, Ageing ageing, double size)
        {
            foreach (ref double peak in _peaks.AsSpan())
            {
                peak *= ageing.Fading;
            }

            _hugest *= ageing.Fading;
            bool hasPassed = _lastBlock >= ThisBlock;
            if (hasPassed)
            {
                // One huge peak is learned only in part. A second shows that the series has such peaks.
                double believed = Bound > 0 ? Math.Min(_lastBlock, Math.Max(MostGrowth * Bound, _hugest)) : _lastBlock;
                _hugest = Math.Max(_hugest, _lastBlock);
                Insert(believed);
            }

            _lastBlock = hasPassed ? 0 : ThisBlock;
            ThisBlock = 0;
            double bound =
                strictness.Margin * (((1 - WeightOfSecondPeak) * _peaks[0]) + (WeightOfSecondPeak * _peaks[1]));
            if (_peaks[ageing.Rank] > 0)
            {
                bound = Math.Min(bound, Math.Max(TimesCommonPeak * _peaks[ageing.Rank], TimesMeanSize * size));
            }

            // After a huge event a small one is less news, but one wild value must not blind it.
            bound = Math.Max(strictness.Deviations * size, bound);
            Bound = Math.Clamp(ShareOfHugest * _hugest, bound, 3 * bound) * ageing.Caution;
        }

        public void Read(ModelReader reader)
        {
            foreach (ref double peak in _peaks.AsSpan())
            {
                peak = reader.Real(0);
            }

            _lastBlock = reader.Real(0);
            _hugest = reader.Real(0);
            ThisBlock = reader.Real(0);
            Bound = reader.Real(0);
        }

        public void Write(ModelWriter writer)
        {
            Array.ForEach(_peaks, writer.Real);
            writer.Real(_lastBlock);
            writer.Real(_hugest);
            writer.Real(ThisBlock);
            writer.Real(Bound);
        }

        private void Insert(double peak)
        {
            for (int place = 0; place < Peaks; place++)
            {
                if (peak > _peaks[place])
                {
                    (peak, _peaks[place]) = (_peaks[place], peak);
                }
            }
        }
    }
}
