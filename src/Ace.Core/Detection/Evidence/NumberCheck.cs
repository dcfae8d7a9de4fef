using System.Runtime.CompilerServices;
using Ace.Hashing;

namespace Ace.Detection.Evidence;

/// <summary>
/// Watches a number, or its distance from what its partner predicts. The tails come from the last calibration; a coarse
/// histogram that is always current keeps them from accusing a value that has become common since.
/// </summary>
/// <param name="column">The number.</param>
/// <param name="step">The smallest change that it shows.</param>
/// <param name="trend">What the partner predicts, if this check is for a pair.</param>
internal sealed class NumberCheck(int column, double step, Trend? trend = null) : Check(column, trend?.Partner)
{
    private const int BinsPerOctave = 4;
    private const int BinsPerSide = 36 * BinsPerOctave;

    private readonly long[] _bins = new long[(2 * BinsPerSide) + 1];
    private readonly float _perUnit = (float)(1 / Math.Clamp(step, 1.0 / (1 << 16), 1));
    private long _gaps;

    public Trend? Trend => trend;

    public double Step => step;

    public override long SizeInBytes => 80 + (8L * _bins.Length) + (trend?.SizeInBytes ?? 0);

    /// <summary>The value that is watched, or <see cref="PointBlock.Missing"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float ValueOf(PointBlock block, int point) => trend is null ? block[Column, point] : trend.Residual(block[trend.Partner, point], block[Column, point]);

    public float ValueOf(PointSample sample, int point) =>
        trend is null ? sample.Column(Column)[point] : trend.Residual(sample.Column(trend.Partner)[point], sample.Column(Column)[point]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Update(PointBlock block, int change)
    {
        for (int point = 0; point < block.Count; point++)
        {
            float value = ValueOf(block, point);
            ref long count = ref value == PointBlock.Missing ? ref _gaps : ref _bins[Bin(value)];
            count += change;
        }
    }

    public override long? RareRecords(PointBlock block, int point, int ownCount) => trend is null && block[Column, point] == PointBlock.Missing ? _gaps : null;

    public override long RareRecordsWithin(long limit) => trend is null && _gaps <= limit ? _gaps : 0;

    /// <summary>The learned records that are about this far out on the same side, or further.</summary>
    public long RecordsBeyond(float value, bool isHigh)
    {
        long records = 0;
        foreach (long count in isHigh ? _bins.AsSpan(Bin(value)) : _bins.AsSpan(0, Bin(value) + 1))
        {
            records += count;
        }

        return records;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Bin(float value) => BinsPerSide + Math.Clamp((int)(PortableMath.Compress(value * _perUnit) * BinsPerOctave), -BinsPerSide, BinsPerSide);
}
