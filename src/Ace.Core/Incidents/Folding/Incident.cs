namespace Ace.Incidents;

/// <summary>Findings that belong together.</summary>
internal sealed class Incident
{
    /// <summary>A finding from here on can draw others into its incident.</summary>
    public const double Strong = 45;

    /// <summary>The seconds within which one finding may be the effect of another.</summary>
    public const double Aftermath = 5 * 60;

    /// <summary>The seconds within which a trouble that comes back is the same spell.</summary>
    public const double Relapse = 30 * 60;

    private const int MaxFindings = 100;
    private const double Coincidence = 60;
    private const double NearbyRecords = 8;
    private const int RecordsOfOutpouring = 30;

    // A finding this close to the strongest leads if it came earlier, since causes come first.
    private const double NearlyAsStrong = 10;

    private readonly List<Finding> _findings = [];
    private Finding? _lead;
    private Finding? _keptLead;

    public Incident(IEnumerable<Finding> findings) => _findings.AddRange(findings);

    /// <summary>In the order in which they joined.</summary>
    public IReadOnlyList<Finding> Findings => _findings;

    /// <summary>The likeliest first cause.</summary>
    public Finding Lead => _lead ??= _keptLead ?? ChooseLead();

    public double Severity
    {
        get
        {
            int strong = _findings
                .Where(finding =>
                    finding
                        is { Severity: >= Incidents.Severity.Usual, IsSummary: false }
                            or { Pace: > 0, IsSummary: false }
                )
                .DistinctBy(finding => (finding.Trouble, finding.Pace > 0 ? finding.Subject : 0))
                .Count();
            return Math.Clamp(Strongest + Incidents.Severity.OfCompany(strong), 0, 100);
        }
    }

    public bool IsOpen => Main.Any(finding => finding.IsOpen);

    public double Strongest => _findings.Max(finding => finding.Severity);

    /// <summary>The findings that make it what it is. The others only happened beside them.</summary>
    public IEnumerable<Finding> Main
    {
        get
        {
            double least = Math.Min(Strong, Strongest - NearlyAsStrong);
            return _findings.Where(finding => finding.Severity >= least);
        }
    }

    /// <summary>Adds a finding, or replaces an earlier form of it. Past the limit, the weakest goes.</summary>
    public void Put(Finding finding)
    {
        _lead = null;
        int place = PlaceOf(finding);
        if (place >= 0)
        {
            _findings[place] = finding;
            return;
        }

        _findings.Add(finding);
        if (_findings.Count > MaxFindings)
        {
            _findings.Remove(_findings.Skip(1).Reverse().MinBy(weak => weak.Severity)!);
        }
    }

    /// <summary>Findings that join from now on do not take the lead.</summary>
    public void KeepLead() => _keptLead = Lead;

    public bool Holds(Finding finding) => PlaceOf(finding) >= 0;

    public bool Draws(Finding other) => Main.Any(finding => BelongTogether(finding, other));

    /// <summary>An ignored incident takes in only what began with it, so that it cannot hide what comes later.</summary>
    public bool Draws(Finding other, IgnoreList ignored) =>
        Draws(other)
        && (
            ignored.RuleFor(this) is null
            || other.When.Start - _findings[0].When.Start <= Coincidence
            || ignored.Covers(other)
        );

    private static bool BelongTogether(Finding held, Finding other)
    {
        bool isOfSessions = held.Kind == FindingKind.OddSession || other.Kind == FindingKind.OddSession;
        double apart = Math.Max(held.When.Start, other.When.Start) - Math.Min(EndOf(held), other.When.End);
        if (held.Pace + other.Pace > 0 && !isOfSessions)
        {
            return MoveTogether(held, other, apart);
        }

        if (held.Trouble == other.Trouble && apart <= Relapse)
        {
            return true;
        }

        if (isOfSessions)
        {
            return false;
        }

        if (held.Caller is not null && other.Caller is not null)
        {
            // One finding may name a user, and another the address that the user comes from.
            bool haveOneCaller =
                held.Caller == other.Caller || IsMostlyFrom(held, other.Caller) || IsMostlyFrom(other, held.Caller);
            return haveOneCaller && apart <= Aftermath;
        }

        (Finding earlier, Finding later) = held.When.Start <= other.When.Start ? (held, other) : (other, held);
        if (!held.When.HasTime)
        {
            return apart <= NearbyRecords;
        }

        double delay = later.When.Start - earlier.When.Start - earlier.Slack;
        if (delay <= Coincidence)
        {
            return true;
        }

        bool follows = delay <= Aftermath || (delay <= Relapse && AreOfOneOutpouring(earlier, later));
        return follows && apart <= Coincidence && !earlier.IsStanding;
    }

    /// <summary>A slow log takes minutes over the new lines of one crash, but has few others between them.</summary>
    private static bool AreOfOneOutpouring(Finding earlier, Finding later) =>
        earlier.Kind == FindingKind.NewMessage
        && later.Kind == FindingKind.NewMessage
        && Math.Abs(later.Lead.Record.Index - earlier.Lead.Record.Index) <= RecordsOfOutpouring;

    private static bool IsMostlyFrom(Finding finding, string caller) =>
        finding.Keys is [var commonest, ..] && commonest == caller;

    private static double EndOf(Finding held) =>
        held.IsOpen && (held.When.HasTime || held.Pace > 0) ? double.MaxValue : held.When.End;

    /// <summary>A message that has gone on for hours does not own every metric that moves meanwhile, except its log's rate.</summary>
    private static bool MoveTogether(Finding held, Finding other, double apart)
    {
        double reach = Math.Max(3 * Math.Max(held.Pace, other.Pace), held.When.HasTime ? Coincidence : 0);
        bool areAlike = (held.Pace > 0 && other.Pace > 0) || held.IsSummary || other.IsSummary;
        return areAlike ? apart <= reach : Math.Abs(held.When.Start - other.When.Start) <= reach + Aftermath;
    }

    private int PlaceOf(Finding finding)
    {
        ulong serial = finding.Serial;
        return _findings.FindIndex(held => held.Serial == serial);
    }

    private Finding ChooseLead()
    {
        double[] telling =
        [
            .. _findings
                .Where(finding => finding is { IsHeading: false, IsSummary: false, Severity: >= Strong })
                .Select(finding => finding.Severity),
        ];

        // Where only headings are strong, the cause is often put more mildly: "Unable to open the file".
        double leastBesideHeadings = _findings.Exists(finding => finding.IsHeading && finding.Severity == Strongest)
            ? Math.Min(Strongest - NearlyAsStrong, Gravity.Failing)
            : Strongest - NearlyAsStrong;
        double least = telling.Length > 0 ? telling.Max() - NearlyAsStrong : leastBesideHeadings;
        return _findings
            .Where(finding => finding.Severity >= least)
            .OrderBy(Directness)
            .ThenByDescending(finding => finding.Pace > 0 ? finding.Severity : double.MaxValue)
            .ThenBy(finding => finding.When.Start)
            .ThenBy(finding => finding.Lead.Record.Index)
            .ThenByDescending(finding => finding.Severity)
            .First();

        // A silence is dated by the last record before it, which is earlier than its cause.
        static int Directness(Finding finding) =>
            finding switch
            {
                { Kind: FindingKind.OddSession } => 0,
                { IsSummary: true } => 4,
                { Kind: FindingKind.Silence } => 3,
                { IsHeading: true, Kind: FindingKind.NewMessage } => 2,
                _ => 1,
            };
    }
}
