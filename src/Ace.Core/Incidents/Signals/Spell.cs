using Ace.Common;
using Ace.Storage;

namespace Ace.Incidents;

/// <summary>A gauge's high values since its level was last 0.</summary>
internal sealed class Spell(LogEvent first)
{
    private double _sumOfLogs;

    public LogEvent First { get; } = first;

    public LogEvent Last { get; private set; } = first;

    public long Count { get; private set; }

    public bool HasOutlier { get; private set; }

    /// <summary>0 until it has been told.</summary>
    public long NextReport { get; set; }

    public bool IsTold => NextReport > 0;

    /// <summary>The geometric mean.</summary>
    public double Typical => PortableMath.Exp2(_sumOfLogs / Count);

    public Occasion Occasion => Occasion.From(First, Typical);

    public static Spell Read(ModelReader reader) =>
        new(LogEvent.Read(reader))
        {
            Last = LogEvent.Read(reader),
            Count = reader.Integer(1, ModelReader.MaxCount),
            NextReport = reader.Count(),
            HasOutlier = reader.Flag(),
            _sumOfLogs = reader.Real(),
        };

    public void Add(LogEvent seen, double value, bool isOutlier)
    {
        Last = seen;
        Count++;
        HasOutlier |= isOutlier;
        _sumOfLogs += PortableMath.Log2(value);
    }

    public void Write(ModelWriter writer)
    {
        First.Write(writer);
        Last.Write(writer);
        writer.Integers([Count, NextReport]);
        writer.Flag(HasOutlier);
        writer.Real(_sumOfLogs);
    }
}
