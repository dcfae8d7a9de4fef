using Ace.Storage;

namespace Ace.Series;

/// <summary>Notices that a series is a running total, and turns it into its increase for each usual step.</summary>
/// <param name="isNamedLikeTotal">Then it is taken for one until it falls.</param>
/// <param name="mayBeGauge">Its name also fits a number of things, so a fall before any rise is no reset.</param>
internal sealed class Increases(bool isNamedLikeTotal, bool mayBeGauge)
{
    private const int RisesToBelieve = 12;
    private const int RisesForEachFall = 10;

    private readonly Sampling _firstSteps = new();
    private double _last = double.NaN;
    private double _lastTime;
    private double _usualSeconds;
    private long _rises;
    private long _falls;
    private long _resets;

    /// <summary>The last value that came twice in a row.</summary>
    public double LastSteady { get; private set; }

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
        bool isReset = value >= 0 && value < _last / 2 && !(mayBeGauge && _rises == 0);
        _rises += increase > 0 ? 1 : 0;
        _resets += isReset ? 1 : 0;
        _falls += increase < 0 && !isReset ? 1 : 0;
        if (_usualSeconds == 0)
        {
            _firstSteps.Advance(time);
            _usualSeconds = _firstSteps.Step;
        }

        LastSteady = increase == 0 ? value : LastSteady;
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

    /// <param name="reader">The source.</param>
    /// <param name="version">Of the section that holds it.</param>
    public void Read(ModelReader reader, int version)
    {
        _last = reader.OptionalReal() ?? double.NaN;
        _lastTime = reader.Real();
        _usualSeconds = reader.Real(0);
        _rises = reader.Count();
        _falls = reader.Count();
        _resets = reader.Count();
        if (version >= 2)
        {
            LastSteady = reader.Real();
            _firstSteps.Read(reader);
        }
    }

    public void Write(ModelWriter writer)
    {
        writer.OptionalReal(double.IsNaN(_last) ? null : _last);
        writer.Real(_lastTime);
        writer.Real(_usualSeconds);
        writer.Integers([_rises, _falls, _resets]);
        writer.Real(LastSteady);
        _firstSteps.Write(writer);
    }
}
