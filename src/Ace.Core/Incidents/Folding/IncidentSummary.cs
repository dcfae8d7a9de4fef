namespace Ace.Incidents;

/// <summary>An incident as it is told. It does not change.</summary>
internal sealed class IncidentSummary
{
    public IncidentSummary(Incident incident, IncidentState state)
    {
        Lead = incident.Lead;

        // A burst of a minute must not seem to have lasted as long as its message has been about.
        Finding[] main =
        [
            .. incident.Main.Where(finding => Lead.IsStanding || !finding.IsStanding).DefaultIfEmpty(Lead),
        ];
        Trouble = Lead.Trouble;
        State = state;
        Severity = (int)Math.Round(incident.Severity);

        // "Errors of several kinds" says nothing where those kinds are listed.
        Findings =
        [
            .. incident
                .Findings.Where(finding =>
                    Lead.IsSummary || finding is not { IsSummary: true, Kind: FindingKind.Burst, Field: null }
                )
                .OrderByDescending(finding => finding.Severity),
        ];
        Finding[] own = [.. main.Where(finding => !IsBackground(finding)).DefaultIfEmpty(Lead)];
        Finding[] timed =
        [
            .. own.Where(finding => finding is { When.HasTime: true, Slack: 0 } && finding.IsSummary == Lead.IsSummary)
                .DefaultIfEmpty(Lead),
        ];
        StartTicks =
            Lead.Slack > 0 ? Lead.When.StartTicks : timed.MinBy(finding => finding.When.Start)!.When.StartTicks;
        EndTicks = StartTicks == 0 ? 0 : Math.Max(StartTicks, main.Max(finding => finding.When.EndTicks));
        Occurrences = CountRecords(own);
        Keys = KeysOf(main);
        Title = Company(main) is [_, ..] company ? Phrases.WithoutFullStop(Lead.Title) + company : Lead.Title;
        Spells = CountSpells(main);
        string span = Phrases.Duration(Math.Round(EventClock.Seconds(EndTicks - StartTicks)));
        Reason = Spells > 1 ? $"{Lead.Reason}. This is the worst of {Spells} spells in {span}" : Lead.Reason;
    }

    /// <summary>In a stream it stays what it was when first told, even if the lead changes.</summary>
    public ulong Trouble { get; init; }

    public string Id => Finding.IdOf(Trouble);

    public IncidentState State { get; }

    public int Severity { get; }

    public string Title { get; }

    public string Reason { get; }

    public Finding Lead { get; }

    /// <summary>Strongest first.</summary>
    public IReadOnlyList<Finding> Findings { get; }

    public long StartTicks { get; }

    public long EndTicks { get; }

    public long Occurrences { get; }

    /// <summary>The times that it came, with a long calm between.</summary>
    public int Spells { get; }

    public IReadOnlyList<string> Keys { get; }

    public long? RaisedIndex { get; init; }

    /// <summary>See <see cref="Incidents.Volume.ToText"/>.</summary>
    public string? Volume { get; init; }

    private static int CountSpells(Finding[] main)
    {
        double calm = Math.Max(Incident.Relapse, 30 * main.Max(finding => finding.Pace));
        int spells = 0;
        double end = double.NegativeInfinity;
        foreach (
            Stretch when in main.Select(finding => finding.When).Where(when => when.HasTime).OrderBy(when => when.Start)
        )
        {
            spells += when.Start - end > calm ? 1 : 0;
            end = Math.Max(end, when.End);
        }

        return Math.Max(spells, 1);
    }

    /// <summary>
    /// It began well before the lead and went on past it, so it gives the incident no start and no records. Nor does a
    /// metric that moved long before: among many, a chain of small moves can reach far back.
    /// </summary>
    private bool IsBackground(Finding finding) =>
        finding.When.HasTime
        && finding.Trouble != Lead.Trouble
        && Lead.When.Start - finding.When.Start > Math.Max(Incident.Aftermath, 30 * finding.Pace)
        && (finding.When.End >= Lead.When.Start || finding.Pace > 0);

    /// <summary>The same records may be in a message's finding, in its whole life's, and in their level's.</summary>
    private long CountRecords(Finding[] main)
    {
        if (Lead.Kind == FindingKind.OddSession)
        {
            return main.Where(finding => finding.Kind == FindingKind.OddSession).Sum(finding => finding.Occurrences);
        }

        IEnumerable<Finding> counted = main.Where(finding => finding.IsSummary == Lead.IsSummary);
        return counted.GroupBy(SubjectOf).Sum(RecordsOfSubject);

        static ulong SubjectOf(Finding finding) => finding.IsStanding ? ~finding.Subject : finding.Subject;

        static long RecordsOfSubject(IEnumerable<Finding> findings) =>
            findings
                .GroupBy(finding => (finding.IsStanding, finding.Kind == FindingKind.OddValue))
                .Max(spells => spells.Sum(spell => spell.Occurrences));
    }

    private string[] KeysOf(Finding[] main)
    {
        IEnumerable<Finding> sources =
            Lead.Kind == FindingKind.OddSession
                ? main.Where(finding => finding.Kind == FindingKind.OddSession)
                : main.Prepend(Lead);
        return [.. sources.SelectMany(finding => finding.Keys).Distinct().Take(Actors.MaxKeys)];
    }

    private string Company(Finding[] main)
    {
        Finding[] others =
        [
            .. main.Where(finding => !finding.IsSummary && finding.Trouble != Lead.Trouble)
                .DistinctBy(finding => finding.Trouble),
        ];
        if (others.Length == 0)
        {
            return "";
        }

        string noun = others switch
        {
            _ when Array.TrueForAll(others, finding => finding.Kind == FindingKind.NewMessage) => "new message",
            _ when Array.TrueForAll(others, finding => finding.Chart is not null) => "metric",
            _ => "finding",
        };
        return $", and {Phrases.Counted(others.Length, $"other {noun}")}";
    }
}
