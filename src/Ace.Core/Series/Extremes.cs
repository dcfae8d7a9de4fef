using Ace.Storage;

namespace Ace.Series;

/// <summary>
/// The highest and the lowest that a series has been. The last two blocks of values do not count yet, so that a steady
/// climb does not push its own limit ahead of it.
/// </summary>
internal sealed class Extremes
{
    // The share of the range by which a value must pass it.
    private const double Margin = 1.0 / 7;

    private Range _settled = Range.Empty;
    private Range _lastBlock = Range.Empty;
    private Range _thisBlock = Range.Empty;

    /// <summary>True for a value that is well outside all that came before.</summary>
    public bool ArePassedBy(double value)
    {
        double margin = Margin * (_settled.High - _settled.Low);
        return margin > 0 && (value > _settled.High + margin || value < _settled.Low - margin);
    }

    public void Add(double value) => _thisBlock = _thisBlock.With(new(value, value));

    public void EndBlock()
    {
        _settled = _settled.With(_lastBlock);
        _lastBlock = _thisBlock;
        _thisBlock = Range.Empty;
    }

    public void Read(ModelReader reader)
    {
        _settled = new(reader.Real(), reader.Real());
        _lastBlock = new(reader.Real(), reader.Real());
        _thisBlock = new(reader.Real(), reader.Real());
    }

    public void Write(ModelWriter writer)
    {
        foreach (Range range in (Range[])[_settled, _lastBlock, _thisBlock])
        {
            writer.Real(range.Low);
            writer.Real(range.High);
        }
    }

    private readonly record struct Range(double Low, double High)
    {
        public static Range Empty => new(float.MaxValue, float.MinValue);

        public Range With(Range other) => new(other.Low < Low ? other.Low : Low, other.High > High ? other.High : High);
    }
}
