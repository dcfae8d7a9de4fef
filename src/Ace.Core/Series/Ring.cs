using Ace.Storage;

namespace Ace.Series;

/// <summary>The latest values by their position. It starts small, so that a series which soon ends costs little.</summary>
internal sealed class Ring(int capacity)
{
    /// <summary>Stands where no value came.</summary>
    public const float Missing = float.MinValue;

    private const int FirstSize = 320;

    private float[] _values = [];

    /// <summary>The positions that it holds.</summary>
    public int Count => (int)Math.Min(Newest + 1, capacity);

    /// <summary>The newest position, or -1.</summary>
    public long Newest { get; private set; } = -1;

    // The place of the newest in the array, kept to save a division for each look.
    private int _place = -1;

    /// <summary>The value so many positions before the newest.</summary>
    public float Back(int steps)
    {
        int place = _place - steps;
        place += place < 0 ? capacity : 0;
        return steps <= Newest && steps < capacity ? _values[place] : Missing;
    }

    /// <summary>Moves on to a later position. It and those that are skipped have no value.</summary>
    public void MoveTo(long position)
    {
        if (position >= _values.Length && _values.Length < capacity)
        {
            int used = _values.Length;
            Array.Resize(ref _values, position < FirstSize ? Math.Min(FirstSize, capacity) : capacity);
            _values.AsSpan(used).Fill(Missing);
        }

        for (long step = Math.Min(position - Newest, capacity); step > 0; step--)
        {
            _place = _place + 1 == capacity ? 0 : _place + 1;
            _values[_place] = Missing;
        }

        Newest = position;
    }

    public void SetNewest(double value) => _values[_place] = (float)Math.Clamp(value, -1e37, 1e37);

    public void Read(ModelReader reader)
    {
        Newest = reader.Integer(-1, ModelReader.MaxCount);
        _values = reader.Floats(reader.Int(0, capacity));
        _place = reader.Int(-1, _values.Length - 1);
        ModelReader.Require(_values.Length == capacity ? _place >= 0 : _place == Newest);
    }

    public void Write(ModelWriter writer)
    {
        writer.Integers([Newest, _values.Length]);
        writer.Floats(_values);
        writer.Integer(_place);
    }
}
