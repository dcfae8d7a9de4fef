namespace Ace.Incidents;

/// <summary>Keeps the strongest findings of a search, and folds them when it ends.</summary>
internal sealed class FindingPool
{
    private const int Capacity = 4096;
    private const double WorthMentioning = 25;

    private Dictionary<ulong, Finding> _findings = [];

    public void Put(Finding finding)
    {
        _findings[finding.Serial] = finding;
        if (_findings.Count > Capacity)
        {
            _findings = _findings.OrderByDescending(kept => kept.Value.Severity).Take(Capacity / 2).ToDictionary();
        }
    }

    /// <summary>The incidents, worst first. A message's trouble at several times is one. A metric's are each their own.</summary>
    /// <param name="ignored">Ignored incidents are given too, but draw less in.</param>
    /// <param name="sinceTicks">What ended before this is left out.</param>
    public List<Incident> Fold(IgnoreList ignored, long sinceTicks)
    {
        Finding[] findings =
        [
            .. _findings
                .Values.Select(finding => finding.InHindsight?.Invoke() ?? finding)
                .Where(finding =>
                    finding.Severity > 0 && (finding.When.EndTicks >= sinceTicks || !finding.When.HasTime)
                )
                .OrderBy(finding => finding.When.Start)
                .ThenBy(finding => finding.Lead.Record.Index),
        ];
        List<Incident> strong = Gather(findings.Where(StandsAlone), ignored);
        List<Finding> leftOver = [];
        foreach (Finding weak in findings.Where(finding => !StandsAlone(finding)))
        {
            if (strong.Find(incident => incident.Draws(weak)) is not { } incident)
            {
                leftOver.Add(weak);
            }
            else if (weak.Severity >= WorthMentioning)
            {
                incident.Put(weak);
            }
        }

        return
        [
            .. JoinRepeats([.. strong, .. Gather(leftOver, ignored)], ignored)
                .OrderByDescending(incident => incident.Severity),
        ];
    }

    /// <summary>Metrics that are each too weak may be an incident together.</summary>
    private static bool StandsAlone(Finding finding) => finding.Severity >= Incident.Strong || finding.Pace > 0;

    private static List<Incident> Gather(IEnumerable<Finding> inOrder, IgnoreList ignored)
    {
        const int Recent = 32;
        List<Incident> incidents = [];
        foreach (Finding finding in inOrder)
        {
            if (incidents.TakeLast(Recent).LastOrDefault(incident => incident.Draws(finding, ignored)) is { } known)
            {
                known.Put(finding);
            }
            else
            {
                incidents.Add(new([finding]));
            }
        }

        return incidents;
    }

    private static IEnumerable<Incident> JoinRepeats(List<Incident> incidents, IgnoreList ignored)
    {
        foreach (
            IEnumerable<Incident> same in incidents.GroupBy(incident =>
                (incident.Lead.Pace > 0 ? incident.Lead.Serial : incident.Lead.Trouble, ignored.RuleFor(incident))
            )
        )
        {
            Incident worst = same.MaxBy(incident => incident.Severity)!;
            worst.KeepLead();
            foreach (
                Finding finding in same.Where(incident =>
                        incident != worst && incident.Strongest >= Math.Min(Incident.Strong, worst.Strongest - 10)
                    )
                    .SelectMany(incident => incident.Findings)
            )
            {
                worst.Put(finding);
            }

            yield return worst;
        }
    }
}
