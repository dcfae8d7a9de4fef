using Ace.Common;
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

    /// <summary>
    /// The log-likelihood ratio that some records came at a higher rate than those learned. A short history proves
    /// little, and the first record is not counted, since it is what the span was chosen by.
    /// </summary>
    /// <param name="count">The records.</param>
    /// <param name="seconds">From the first to the last.</param>
    /// <param name="emptySeconds">The time before them that had none, and has not been added.</param>
    public readonly double EvidenceOfRise(long count, double seconds, double emptySeconds)
    {
        double history = (Count > 0 ? Count / PerSecond : _longSeconds) + Math.Max(emptySeconds, 0);
        double share = Math.Max(seconds, 1) / (Math.Max(seconds, 1) + history);
        double later = count - 1;
        double all = later + Count;
        if (later <= all * share)
        {
            return 0;
        }

        double ofEarlier = Count > 0 ? Count * PortableMath.Log(Count / (all * (1 - share))) : 0;
        return (later * PortableMath.Log(later / (all * share))) + ofEarlier;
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
