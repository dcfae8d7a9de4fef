using System.Runtime.CompilerServices;
using Ace.Common;
using Ace.Simd;

namespace Ace.Detection;

/// <summary>Both tails of the value that a <see cref="NumberCheck"/> watches, as of one calibration.</summary>
internal sealed class UsualRange
{
    private readonly Tail _upper;
    private readonly Tail _lower;
    private readonly float _median;
    private readonly float _quietLow;
    private readonly float _quietHigh;

    /// <param name="check">The value.</param>
    /// <param name="sample">The points to fit.</param>
    /// <param name="quietDepth">Values short of this depth are <see cref="IsQuiet"/>.</param>
    public UsualRange(NumberCheck check, PointSample sample, double quietDepth)
    {
        Span<float> values = stackalloc float[sample.Count];
        check.ValuesOf(sample, values).CopyTo(values);
        RadixSort.Sort(values);
        int count = PointBlock.CountBeforeGaps(values);
        values = values[..count];
        _median = count == 0 ? 0 : values[count / 2];
        int strays = 1 + (count / 1024);
        IsConstant = check.Trend is null && count >= Milestones.ReadyAt && values[strays] == values[^(strays + 1)];
        _upper = new(values, check.Step / 4, mayBeHeavy: true);
        values.Reverse();
        foreach (ref float value in values)
        {
            value = -value;
        }

        _lower = new(values, check.Step / 4, mayBeHeavy: true);
        if (count < Milestones.ReadyAt * 3 / 4)
        {
            _quietLow = float.MinValue;
            _quietHigh = float.MaxValue;
        }
        else if (IsConstant)
        {
            _quietLow = _median;
            _quietHigh = _median;
        }
        else
        {
            _quietLow = (float)-_lower.ValueAt(quietDepth);
            _quietHigh = (float)_upper.ValueAt(quietDepth);
        }
    }

    /// <summary>All of the sample, but for a stray or two, has one value.</summary>
    public bool IsConstant { get; }

    public float Median => _median;

    public bool IsHigh(float value) => value > _median;

    public bool IsQuiet(float value) => value >= _quietLow && value <= _quietHigh;

    /// <summary>
    /// The first place from <paramref name="start"/> on that has a gap or a value that is not quiet, or the length.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NextLoud(ReadOnlySpan<float> values, int start) =>
        Columns.NextOutside(values, start, _quietLow, Math.Min(_quietHigh, MathF.BitDecrement(PointBlock.Missing)));

    /// <summary>-log2 of the share of values at least as far out on this one's side.</summary>
    public double DepthOf(float value) => IsHigh(value) ? _upper.DepthOf(value) : _lower.DepthOf(-value);
}
