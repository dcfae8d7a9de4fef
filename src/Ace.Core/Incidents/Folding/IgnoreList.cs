namespace Ace.Incidents;

/// <summary>The rules of one run, and how many incidents each has kept quiet.</summary>
internal sealed class IgnoreList(IReadOnlyList<IgnoreRule> rules)
{
    // Something this much worse than what is ignored is news, even if the two came together.
    private const double FarWorse = 20;

    private readonly Dictionary<IgnoreRule, long> _counts = [];

    public IReadOnlyList<IgnoreRule> Rules => rules;

    public IReadOnlyDictionary<IgnoreRule, long> Counts => _counts;

    /// <summary>The rule that covers what the incident began with or is led by, or null.</summary>
    public IgnoreRule? RuleFor(Incident incident)
    {
        if (rules.Count == 0)
        {
            return null;
        }

        Finding[] heads = [incident.Lead, incident.Findings[0]];
        return heads
            .Where(head => head.Severity >= incident.Strongest - FarWorse)
            .SelectMany(head => rules.Where(rule => rule.Covers(head)))
            .FirstOrDefault();
    }

    public bool Covers(Finding finding) => rules.Any(rule => rule.Covers(finding));

    public void Count(IgnoreRule rule) => _counts[rule] = _counts.GetValueOrDefault(rule) + 1;
}
