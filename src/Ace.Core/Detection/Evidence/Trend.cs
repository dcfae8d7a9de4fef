using System.Runtime.CompilerServices;
using Ace.Storage;

namespace Ace.Detection;

/// <summary>
/// What one field predicts for a number: a median and a spread for each of the partner's categories, or at a few
/// places along its range with straight lines between.
/// </summary>
internal sealed partial class Trend
{
    private const float MaxResidual = 1e20f;

    private readonly bool _isCategory;
    private readonly float[] _places;
    private readonly float[] _centres;
    private readonly float[] _spreads;
    private readonly float _low;
    private readonly float _high;
    private readonly float _minSpread;

    public Trend(int partner, bool isCategory, ModelReader reader)
    {
        Partner = partner;
        _isCategory = isCategory;
        _places = reader.Floats(reader.Int(2));
        _centres = reader.Floats(_places.Length);
        _spreads = reader.Floats(_places.Length);
        float[] limits = reader.Floats(3);
        _low = limits[0];
        _high = limits[1];
        _minSpread = limits[2];
    }

    public int Partner { get; }

    public long SizeInBytes => 120 + (12L * _places.Length);

    public void Write(ModelWriter writer)
    {
        writer.Integer(_places.Length);
        writer.Floats([.. _places, .. _centres, .. _spreads, _low, _high, _minSpread]);
    }

    /// <summary>
    /// Null where the partner's value was too rare to say. Four in five values are within the spread of the centre.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (float Centre, float Spread)? Predict(float partner)
    {
        float[] places = _places;
        int above = 0;
        foreach (float place in places)
        {
            above += place < partner ? 1 : 0;
        }

        if (_isCategory)
        {
            return above < places.Length && places[above] == partner ? (_centres[above], _spreads[above]) : null;
        }

        if (partner < _low || partner > _high)
        {
            return null;
        }

        int right = Math.Clamp(above, 1, places.Length - 1);
        int left = right - 1;
        float along = (partner - places[left]) / (places[right] - places[left]);
        float within = Math.Clamp(along, 0, 1);

        // Past the outer places the line is a guess, and the spread widens with it.
        float rise = _centres[right] - _centres[left];
        float spread =
            _spreads[left] + (within * (_spreads[right] - _spreads[left])) + (Math.Abs((along - within) * rise) / 4);
        return (_centres[left] + (along * rise), spread);
    }

    /// <summary>The number's distance from the prediction in spreads, or <see cref="PointBlock.Missing"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Residual(float partner, float number)
    {
        if (number == PointBlock.Missing || Predict(partner) is not (var centre, var spread))
        {
            return PointBlock.Missing;
        }

        float residual = (number - centre) / (spread > _minSpread ? spread : _minSpread);
        return residual is > -MaxResidual and < MaxResidual ? residual : PointBlock.Missing;
    }
}
