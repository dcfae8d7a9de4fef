using System.Globalization;
using Ace.Storage;

namespace Ace.Incidents;

/// <summary>
/// The log's records over time, as calm ones, warnings and errors. The bars widen as the log grows, up to a week in all,
/// and in a stream the oldest then drop out.
/// </summary>
internal sealed class Volume(bool slides)
{
    public const int Sorts = 3;

    private const int Bars = 168;

    private static readonly long[] s_widths = [1, 2, 10, 30, 60, 120, 600, 1800, 3600];

    private long[] _counts = new long[Bars * Sorts];
    private long _width = 1;
    private long _start;
    private int _used;

    /// <param name="ticks">The clock's present.</param>
    /// <param name="gravity">Of the record's message.</param>
    public void Add(long ticks, int gravity)
    {
        long second = ticks / TimeSpan.TicksPerSecond;

        // The clock has gone far back, so what it showed before was wrong.
        if (_used == 0 || second < _start - (7 * EventClock.Day))
        {
            Array.Clear(_counts);
            _start = second;
            _width = 1;
            _used = 0;
        }

        while (second >= _start + (Bars * _width))
        {
            MakeRoom(second);
        }

        int bar = (int)(Math.Max(second - _start, 0) / _width);
        int sort = gravity switch
        {
            >= Severity.Usual => 2,
            >= Gravity.Troubling => 1,
            _ => 0,
        };
        _counts[(bar * Sorts) + sort]++;
        _used = Math.Max(_used, bar + 1);
    }

    /// <summary>
    /// Whole numbers with spaces between: the start in seconds since the year 1, a bar's seconds, and three counts for
    /// each bar. As text it passes through remoting and JSON. Null if no record had a time.
    /// </summary>
    public string? ToText() =>
        _used == 0
            ? null
            : string.Join(
                ' ',
                _counts
                    .Take(_used * Sorts)
                    .Prepend(_width)
                    .Prepend(_start)
                    .Select(number => number.ToString(CultureInfo.InvariantCulture))
            );

    public void Read(ModelReader reader)
    {
        _start = reader.Count();
        _width = reader.Integer(1, 1L << 40);
        _used = reader.Int(0, Bars);
        reader.Integers(_counts, min: 0);
    }

    public void Write(ModelWriter writer)
    {
        writer.Integers([_start, _width, _used]);
        writer.Integers(_counts);
    }

    private void MakeRoom(long second)
    {
        bool isWidest = slides && _width >= s_widths[^1];
        long width = isWidest ? _width : s_widths.FirstOrDefault(wider => wider > _width, 2 * _width);
        long start = isWidest ? ((second / width) - Bars + 1) * width : _start / width * width;
        long[] counts = new long[Bars * Sorts];
        int used = 1;
        for (int i = 0; i < _used * Sorts; i++)
        {
            long offset = _start + (i / Sorts * _width) - start;
            if (offset >= 0)
            {
                counts[(offset / width * Sorts) + (i % Sorts)] += _counts[i];
                used = (int)(offset / width) + 1;
            }
        }

        _counts = counts;
        _width = width;
        _start = start;
        _used = used;
    }
}
