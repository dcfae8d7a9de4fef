using System.Globalization;
using System.Text;
using Ace.Series;
using Ace.Storage;

namespace Ace.Incidents;

/// <summary>A metric's latest values with what was expected of them, for the report.</summary>
internal sealed class MetricChart
{
    private const int Capacity = 120;

    private readonly Queue<(double Time, float Value, float Expected, float Spread)> _points = [];

    /// <param name="time">In seconds since the year 1 in UTC, or the record's index where there are no times.</param>
    /// <param name="reading">The value.</param>
    public void Add(double time, in Reading reading)
    {
        if (_points.Count == Capacity)
        {
            _points.Dequeue();
        }

        _points.Enqueue((time, (float)reading.Value, (float)reading.Expected, (float)Math.Min(reading.Spread, 1e37)));
    }

    /// <summary>Numbers with spaces between, four for each point: time, value, and the low and high of what was expected.</summary>
    public string ToText(bool mayBeNegative)
    {
        StringBuilder text = new();
        foreach ((double time, float value, float expected, float spread) in _points)
        {
            float low = mayBeNegative ? expected - spread : Math.Max(expected - spread, 0);
            text.Append(CultureInfo.InvariantCulture, $"{time:0.###} {value:G7} {low:G7} {expected + spread:G7} ");
        }

        return text.ToString().TrimEnd();
    }

    public void Read(ModelReader reader)
    {
        foreach ((double time, float[] figures) in reader.List(() => (reader.Real(), reader.Floats(3)), Capacity))
        {
            _points.Enqueue((time, figures[0], figures[1], figures[2]));
        }
    }

    public void Write(ModelWriter writer) => writer.List(_points, point =>
        {
            writer.Real(point.Time);
            writer.Floats([point.Value, point.Expected, point.Spread]);
        });
}
