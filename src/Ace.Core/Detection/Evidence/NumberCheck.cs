using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Simd;
using Ace.Storage;

namespace Ace.Detection;

/// <summary>
/// Watches a number, or its distance from what its partner predicts. The tails come from the last calibration; a coarse
/// histogram that is always current keeps them from accusing a value that has become common since.
/// </summary>
/// <param name="column">The number.</param>
/// <param name="step">The smallest change that it shows.</param>
/// <param name="trend">What the partner predicts, if this check is for a pair.</param>
internal sealed class NumberCheck(int column, double step, Trend? trend = null) : FieldCheck(column, trend?.Partner)
{
    private const int BinsPerOctave = 4;
    private const int BinsPerSide = 36 * BinsPerOctave;
    private const int RepeatSlots = 256;

    private static readonly Section s_section = new("NCHK", Version: 1);
    private readonly Histogram _bins = new((2 * BinsPerSide) + 1);
    private readonly float _perUnit = (float)(1 / Math.Clamp(step, 1.0 / (1 << 16), 1));
    private readonly Histogram _repeats = new(trend is null ? 0 : RepeatSlots);
    private long _gaps;
    private long _offTrend;

    public Trend? Trend => trend;

    public double Step => step;

    public override long SizeInBytes => 80 + _bins.SizeInBytes + _repeats.SizeInBytes + (trend?.SizeInBytes ?? 0);

    /// <summary>The value that is watched, or <see cref="PointBlock.Missing"/>.</summary>
    public float ValueOf(PointBlock block, int point) =>
        trend is null ? block[Column, point] : trend.Residual(block[trend.Partner, point], block[Column, point]);

    /// <summary>The watched value of every point. The result may be in <paramref name="scratch"/>.</summary>
    public ReadOnlySpan<float> ValuesOf(PointBlock block, Span<float> scratch) =>
        trend is null
            ? block.Column(Column)
            : trend.Residuals(block.Column(trend.Partner), block.Column(Column), scratch);

    /// <inheritdoc cref="ValuesOf(PointBlock, Span{float})"/>
    public ReadOnlySpan<float> ValuesOf(PointSample sample, Span<float> scratch) =>
        trend is null
            ? sample.Column(Column)
            : trend.Residuals(sample.Column(trend.Partner), sample.Column(Column), scratch);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Update(PointBlock block, int change)
    {
        ReadOnlySpan<float> values = ValuesOf(block, stackalloc float[trend is null ? 0 : block.Count]);
        int start = 0;
        while (start < values.Length)
        {
            float value = values[start];
            int end = Columns.EndOfRun(values, start);
            int added = change * (end - start);
            if (value == PointBlock.Missing)
            {
                _gaps += added;
            }
            else
            {
                _bins.Add(Bin(value), added);
            }

            if (trend is not null && IsOffTrend(value))
            {
                _repeats.Add(RepeatSlot(value), added);
                _offTrend += added;
            }

            start = end;
        }
    }

    public override FieldCheck Blank() => new NumberCheck(Column, step, trend);

    public override void Fade(in Fading fading)
    {
        _bins.Fade(fading, 0);
        _repeats.Fade(fading, _bins.Length);
        _gaps = fading.Apply(_gaps, -1);
        _offTrend = _repeats.Sum(0, _repeats.Length);
    }

    public override void Absorb(FieldCheck other)
    {
        var twin = (NumberCheck)other;
        _bins.Add(twin._bins.ToArray());
        _repeats.Add(twin._repeats.ToArray());
        _gaps += twin._gaps;
        _offTrend += twin._offTrend;
    }

    public override void WriteChoice(ModelWriter writer)
    {
        writer.Integers([Column, Partner ?? -1]);
        trend?.Write(writer);
    }

    public override void WriteCounts(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        writer.Integers([.. _bins.ToArray(), .. _repeats.ToArray(), _gaps]);
    }

    // Removing a record that only passed for a learned one can leave a count below zero.
    public override void ReadCounts(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        ReadInto(_bins);
        ReadInto(_repeats);
        _gaps = reader.Integer(-ModelReader.MaxCount, ModelReader.MaxCount);
        _offTrend = _repeats.Sum(0, _repeats.Length);

        void ReadInto(Histogram histogram)
        {
            long[] counts = new long[histogram.Length];
            reader.Integers(counts, -ModelReader.MaxCount);
            histogram.Add(counts);
        }
    }

    /// <summary>
    /// Bins widen away from the warm-up's centre. Around a level far from there, a group's own or one that has drifted,
    /// they show nothing.
    /// </summary>
    public bool CanTellApart(float value, float median) =>
        Math.Abs(Bin(median) - BinsPerSide) <= 1 || Math.Abs(Bin(value) - Bin(median)) > 1;

    /// <summary>For a pair: about how many learned records are off the trend by exactly this much.</summary>
    public long RepeatsOf(float value) =>
        trend is not null && IsOffTrend(value)
            ? Math.Max(0, _repeats[RepeatSlot(value)] - (2 * _offTrend / RepeatSlots))
            : 0;

    public override long? RareRecords(PointBlock block, int point, int ownCount) =>
        trend is null && block[Column, point] == PointBlock.Missing ? _gaps : null;

    public override long RareRecordsWithin(long limit) => trend is null && _gaps <= limit ? _gaps : 0;

    /// <summary>The learned records that are about this far out on the same side, or further.</summary>
    public long RecordsBeyond(float value, bool isHigh) =>
        isHigh ? _bins.Sum(Bin(value), _bins.Length) : _bins.Sum(0, Bin(value) + 1);

    /// <summary>Like <see cref="UsualRange.DepthOf"/>, but by the histogram and not by a sample.</summary>
    public double CountedDepthOf(float value, bool isHigh)
    {
        Span<long> counts = stackalloc long[_bins.Length];
        _bins.CopyTo(counts);
        if (isHigh)
        {
            counts.Reverse();
        }

        // The bins are symmetric, so the low tail is the high tail of the negated values.
        Tail tail = CountedTail.Fit(counts, ValueBelowTop, minStep: step / 4);
        return tail.DepthOf(isHigh ? value : -value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsOffTrend(float residual) => Math.Abs(residual) is > 3 and < PointBlock.Missing;

    private static int RepeatSlot(float residual) =>
        (int)(SeededRandom.Mix(BitConverter.SingleToUInt32Bits(residual)) % RepeatSlots);

    /// <summary>The value that lies this many bins below the top of the highest. The middle bin is twice as wide.</summary>
    private double ValueBelowTop(double bins)
    {
        double fromMiddle = BinsPerSide + 0.5 - bins;
        double quarters = fromMiddle + Math.Clamp(fromMiddle, -0.5, 0.5);
        return PortableMath.Expand(quarters / BinsPerOctave) / _perUnit;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Bin(float value) =>
        BinsPerSide
        + Math.Clamp((int)(PortableMath.Compress(value * _perUnit) * BinsPerOctave), -BinsPerSide, BinsPerSide);
}
