using Ace.Storage;

namespace Ace.Series;

/// <summary>Notices that a series is a running total, and turns it into its increase for each usual step.</summary>
/// <param name="isNamedLikeTotal">Then it is taken for one until it falls.</param>
internal sealed class Increases(bool isNamedLikeTotal)
{
    private const int RisesToBelieve = 12;
    private const int RisesForEachFall = 10;

    private double _last = double.NaN;
    private double _lastTime;
    private double _usualSeconds;
    private long _rises;
    private long _falls;
    private long _resets;

    /// <summary>It hardly ever falls, except to start again.</summary>
    public bool IsTotal =>
        (isNamedLikeTotal || _rises >= RisesToBelieve)
        && RisesForEachFall * (_resets - (isNamedLikeTotal ? 1 : 0)) <= _rises
        && 10 * RisesForEachFall * _falls <= _rises;

    /// <summary>The value itself, or a total's increase. NaN where that is unknown, as at a reset.</summary>
    /// <param name="time">In seconds, or NaN.</param>
    /// <param name="value">The next value.</param>
    public double Add(double time, double value)
    {
        double increase = value - _last;
        double seconds = time - _lastTime;
        bool isReset = value >= 0 && value < _last / 2;
        _rises += increase > 0 ? 1 : 0;
        _resets += isReset ? 1 : 0;
        _falls += increase < 0 && !isReset ? 1 : 0;
        _usualSeconds = _usualSeconds == 0 && seconds > 0 && !double.IsNaN(_last) ? seconds : _usualSeconds;
        _last = value;
        _lastTime = double.IsNaN(time) ? 0 : time;
        if (!IsTotal)
        {
            return value;
        }

        // Small differences in the step are left alone, so that whole numbers stay whole.
        double steps = seconds > 0 && _usualSeconds > 0 ? seconds / _usualSeconds : 1;
        return isReset ? double.NaN : increase / (Math.Abs(steps - 1) < 0.02 ? 1 : steps);
    }

    public void Read(ModelReader reader)
    {
        _last = reader.OptionalReal() ?? double.NaN;
        _lastTime = reader.Real();
        _usualSeconds = reader.Real(0);
        _rises = reader.Count();
        _falls = reader.Count();
        _resets = reader.Count();
    }

    public void Write(ModelWriter writer)
    {
        writer.OptionalReal(double.IsNaN(_last) ? null : _last);
        writer.Real(_lastTime);
        writer.Real(_usualSeconds);
        writer.Integers([_rises, _falls, _resets]);
    }
}
