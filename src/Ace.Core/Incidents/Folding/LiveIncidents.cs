using Ace.Storage;

namespace Ace.Incidents;

/// <summary>Folds the findings of a stream as they come, and says when an incident is new, worse, or over.</summary>
internal sealed class LiveIncidents
{
    private const int Capacity = 256;
    private const double WorthMentioning = 25;
    private const double StepToWorse = 12;
    private const int TimesMoreToWorse = 25;

    // An incident stays open this long after its last sign, so that trouble which comes and goes is told once.
    private const double Linger = 10 * 60;

    private static readonly Section s_section = new("LIVE", Version: 1);

    private readonly List<Entry> _entries = [];
    private readonly List<Finding> _news = [];

    // No incident can end before this.
    private double _nextEnd;

    public int ToldCount => _entries.Count(entry => entry.IsTold);

    public void Put(Finding finding) => _news.Add(finding with { InHindsight = null });

    public bool HasWork(double now) => _news.Count > 0 || now >= _nextEnd;

    /// <summary>Takes in the findings that have come, and gives what there is to tell.</summary>
    public List<(Incident Incident, IncidentState State, ulong Trouble)> Review(
        double now,
        int minSeverity,
        IncidentQuery query
    )
    {
        foreach (Finding finding in _news)
        {
            Place(finding, minSeverity, query.Ignored);
        }

        _news.Clear();
        _nextEnd = double.MaxValue;
        List<(Incident, IncidentState, ulong)> changes = [];
        foreach (Entry entry in _entries.ToArray())
        {
            if (entry.HasChanged && NewsOf(entry, now, minSeverity, query) is { } state)
            {
                changes.Add((entry.Incident, state, entry.Trouble));
            }

            if (now >= entry.End || _entries.Count > Capacity)
            {
                _entries.Remove(entry);
                changes.AddRange(entry.IsTold ? [(entry.Incident, IncidentState.Ended, entry.Trouble)] : []);
            }
            else
            {
                _nextEnd = Math.Min(_nextEnd, entry.End);
            }
        }

        return changes;
    }

    public void Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        _entries.AddRange(reader.List(() => Entry.Read(reader), Capacity));
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        writer.List(_entries, entry => entry.Write(writer));
    }

    private static IncidentState? NewsOf(Entry entry, double now, int minSeverity, IncidentQuery query)
    {
        Incident incident = entry.Incident;
        var telling = Telling.Of(incident, now);
        entry.Refresh();

        bool isNews = entry.Told is { } told ? IsWorse(telling, told, incident) : telling.Severity >= minSeverity;
        bool isTooOld =
            incident.Lead.When.HasTime && incident.Main.Max(finding => finding.When.EndTicks) < query.SinceTicks;
        if (!isNews || isTooOld)
        {
            return null;
        }

        if (query.Ignored.RuleFor(incident) is { } rule)
        {
            if (!entry.WasIgnored)
            {
                query.Ignored.Count(rule);
            }

            entry.WasIgnored = true;
            return null;
        }

        IncidentState state = entry.IsTold ? IncidentState.Worse : IncidentState.New;
        entry.Trouble = entry.IsTold ? entry.Trouble : incident.Lead.Trouble;
        entry.Told = telling;
        return state;
    }

    /// <summary>Whatever goes on gains severity, and in its first minutes that alone is not worth a second page.</summary>
    private static bool IsWorse(Telling now, Telling before, Incident incident)
    {
        // A metric's first value out of bounds is seldom its worst, so only a second event makes it worse.
        if (incident.Lead.Pace > 0)
        {
            return now.Escalations > before.Escalations;
        }

        bool hasChanged =
            now.Records >= TimesMoreToWorse * before.Records || now.Lead != before.Lead || now.At - before.At >= Linger;
        return hasChanged && now.Severity >= before.Severity + StepToWorse;
    }

    private void Place(Finding finding, int minSeverity, IgnoreList ignored)
    {
        bool standsAlone =
            finding.Severity >= Math.Min(Incident.Strong, minSeverity - 0.5) || finding is { Pace: > 0, IsOpen: true };
        Entry? entry = _entries.Find(held => held.Incident.Holds(finding));
        if (entry is null && (standsAlone || finding.Severity >= WorthMentioning))
        {
            // Two open incidents with one id would end each other's alerts.
            entry = _entries.Find(held => standsAlone && held.IsTold && held.Trouble == finding.Trouble)
                ?? _entries.FindLast(held => held.Incident.Draws(finding, ignored));
        }

        if (entry is not null)
        {
            entry.Incident.Put(finding);
            entry.HasChanged = true;
        }
        else if (standsAlone)
        {
            _entries.Add(new(new([finding])) { HasChanged = true });
        }
    }

    /// <summary>How an incident stood when it was told.</summary>
    private sealed record Telling(double At, int Severity, long Records, int Escalations, ulong Lead)
    {
        public static Telling Of(Incident incident, double now) =>
            new(
                now,
                (int)Math.Round(incident.Severity),
                Math.Max(incident.Findings.Max(finding => finding.Occurrences), 1),
                incident.Findings.Max(finding => finding.Escalations),
                incident.Lead.Trouble
            );

        public static Telling Read(ModelReader reader) =>
            new(reader.Real(), reader.Int(), reader.Count(), reader.Int(), reader.Hash());

        public void Write(ModelWriter writer)
        {
            writer.Real(At);
            writer.Integers([Severity, Records, Escalations]);
            writer.Hash(Lead);
        }
    }

    private sealed class Entry(Incident incident)
    {
        public Incident Incident => incident;

        public bool HasChanged { get; set; }

        /// <summary>When it ends if nothing more comes.</summary>
        public double End { get; private set; }

        public Telling? Told { get; set; }

        public bool IsTold => Told is not null;

        public bool WasIgnored { get; set; }

        public ulong Trouble { get; set; }

        public static Entry Read(ModelReader reader)
        {
            List<Finding> findings = reader.List(() => Finding.Read(reader));
            ModelReader.Require(findings.Count > 0);
            Entry entry = new(new(findings))
            {
                Told = reader.Optional(() => Telling.Read(reader)),
                WasIgnored = reader.Flag(),
                Trouble = reader.Hash(),
            };
            entry.Refresh();
            return entry;
        }

        public void Refresh()
        {
            HasChanged = false;
            End = incident.IsOpen
                ? double.MaxValue
                : incident.Main.Max(finding => finding.When.End + (finding.Pace > 0 ? 0 : Linger));
        }

        public void Write(ModelWriter writer)
        {
            writer.List(incident.Findings, finding => finding.Write(writer));
            writer.Optional(Told, told => told.Write(writer));
            writer.Flag(WasIgnored);
            writer.Hash(Trouble);
        }
    }
}
