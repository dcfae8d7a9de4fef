using Ace.Storage;

namespace Ace.Incidents;

/// <summary>What all signals share: the clock, a few facts about the whole log, and where findings go.</summary>
internal sealed class SignalContext(Action<Finding> tell, Action<string> warn)
{
    private static readonly Section s_section = new("SCTX", Version: 1);

    private double _lastSurprise = double.MinValue;

    public EventClock Clock { get; } = new();

    /// <summary>A baseline is being read, so whatever happens is normal.</summary>
    public bool IsLearning { get; set; }

    /// <summary>Even a harmless message that comes once is a finding.</summary>
    public bool WantsTrifles { get; init; }

    /// <summary>The records of the baseline, or 0.</summary>
    public long BaselineRecords { get; set; }

    /// <summary>The records with a message, since the baseline and since the state was loaded.</summary>
    public long Messages { get; private set; }

    /// <summary>The records that spoke of a failure.</summary>
    public long Failures { get; private set; }

    /// <summary>The records that spoke of nothing wrong. They measure how busy the system is.</summary>
    public long CalmRecords { get; private set; }

    /// <summary>The separate moments at which a failure of a new kind came. Where they are many, one more is little news.</summary>
    public double Surprises { get; private set; }

    /// <summary>The metrics that are watched. Among many, one is often odd by chance.</summary>
    public int SeriesCount { get; set; }

    /// <summary>No signal has anything to end or to miss before this.</summary>
    public double NextDue { get; set; }

    public bool HasBaseline => BaselineRecords > 0;

    public void Count(int gravity)
    {
        Messages += IsLearning ? 0 : 1;
        Failures += gravity >= Gravity.Failing ? 1 : 0;
        CalmRecords += gravity < Gravity.Troubling ? 1 : 0;
    }

    public void CountSurprise()
    {
        double since = Clock.Now - _lastSurprise;
        if (since > EventClock.Slack / 2 && !IsLearning)
        {
            double keptShare = since < 7 * EventClock.Day ? 1 - (since / (7 * EventClock.Day)) : 0;
            Surprises = (Surprises * keptShare) + 1;
        }

        _lastSurprise = Clock.Now;
    }

    public void WakeAt(double due) => NextDue = due < NextDue ? due : NextDue;

    public void Tell(Finding finding)
    {
        if (!IsLearning)
        {
            tell(finding);
        }
    }

    public void Warn(string warning) => warn(warning);

    public void Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        Clock.Read(reader);
        BaselineRecords = reader.Count();
        Failures = reader.Count();
        CalmRecords = reader.Count();
        Surprises = reader.Real(0);
        _lastSurprise = reader.Real();
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        Clock.Write(writer);
        writer.Integers([BaselineRecords, Failures, CalmRecords]);
        writer.Real(Surprises);
        writer.Real(_lastSurprise);
    }
}
