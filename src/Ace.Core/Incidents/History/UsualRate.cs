using Ace.Storage;

namespace Ace.Incidents;

/// <summary>How often something comes when nothing is wrong: over its last few hundred times, and over all of them.</summary>
internal struct UsualRate
{
    private const double RecentCount = 256;
    private const double LongCount = 65536;

    private double _recentCount;
    private double _recentSeconds;
    private double _longSeconds;

    public double Count { get; private set; }

    /// <summary>The higher of the two, so that neither a busy day nor the end of a quiet night is a burst.</summary>
    public double PerSecond { get; private set; }

    public static UsualRate Read(ModelReader reader) =>
        new()
        {
            _recentCount = reader.Real(0),
            _recentSeconds = reader.Real(0),
            _longSeconds = reader.Real(0),
            Count = reader.Real(0),
            PerSecond = reader.Real(0),
        };

    public void Add(double count, double seconds)
    {
        _recentCount += count;
        _recentSeconds += seconds;
        Count += count;
        _longSeconds += seconds;

        // Stamps are often whole seconds, so a shorter span says nothing.
        if (_recentCount > RecentCount && _recentSeconds > EventClock.Slack)
        {
            _recentCount /= 2;
            _recentSeconds /= 2;
        }

        if (Count > LongCount && _longSeconds > 7 * EventClock.Day)
        {
            Count /= 2;
            _longSeconds /= 2;
        }

        PerSecond = Math.Max(_recentCount / Math.Max(_recentSeconds, 1), Count / Math.Max(_longSeconds, 1));
    }

    public readonly void Write(ModelWriter writer)
    {
        writer.Real(_recentCount);
        writer.Real(_recentSeconds);
        writer.Real(_longSeconds);
        writer.Real(Count);
        writer.Real(PerSecond);
    }
}
