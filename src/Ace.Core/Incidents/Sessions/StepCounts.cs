using Ace.Storage;

namespace Ace.Incidents;

/// <summary>What is usual for one message in sessions.</summary>
internal sealed class StepCounts(Topic topic)
{
    private double _sumOfDelays;

    public Topic Topic => topic;

    /// <summary>The sessions that had it.</summary>
    public long Sessions { get; private set; }

    /// <summary>Those in which it was the last new step.</summary>
    public long Endings { get; private set; }

    /// <summary>Its records so far, also in sessions that are still open.</summary>
    public long Records { get; set; }

    /// <summary>The mean time from a session's start until it comes.</summary>
    public double MeanDelay => _sumOfDelays / Math.Max(Sessions, 1);

    public static StepCounts Read(ModelReader reader) =>
        new(Topic.Read(reader))
        {
            Sessions = reader.Count(),
            Endings = reader.Count(),
            Records = reader.Count(),
            _sumOfDelays = reader.Real(0),
        };

    public void Add(double delay, bool isEnding)
    {
        Sessions++;
        Endings += isEnding ? 1 : 0;
        _sumOfDelays += delay;
    }

    public void Write(ModelWriter writer)
    {
        topic.Write(writer);
        writer.Integers([Sessions, Endings, Records]);
        writer.Real(_sumOfDelays);
    }
}

/// <summary>The sessions that are odd in one way.</summary>
internal sealed class OddSessions(LogEvent lead, bool lacksStep)
{
    public LogEvent Lead => lead;

    public bool LacksStep => lacksStep;

    public long Count { get; private set; }

    public double LastAt { get; private set; } = lead.At;

    /// <summary>When the latest of them was judged.</summary>
    public double JudgedAt { get; private set; }

    public List<string> Keys { get; private init; } = [];

    public static OddSessions Read(ModelReader reader) =>
        new(LogEvent.Read(reader), reader.Flag())
        {
            Count = reader.Count(),
            LastAt = reader.Real(),
            JudgedAt = reader.Real(),
            Keys = reader.List(reader.Text, Actors.MaxKeys),
        };

    public void Add(string key, double at, double now)
    {
        Count++;
        LastAt = Math.Max(LastAt, at);
        JudgedAt = now;
        if (Keys.Count < Actors.MaxKeys)
        {
            Keys.Add(key);
        }
    }

    public void Write(ModelWriter writer)
    {
        lead.Write(writer);
        writer.Flag(lacksStep);
        writer.Integer(Count);
        writer.Real(LastAt);
        writer.Real(JudgedAt);
        writer.List(Keys, writer.Text);
    }
}
