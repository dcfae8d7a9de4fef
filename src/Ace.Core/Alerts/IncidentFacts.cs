using System.Globalization;
using Ace.Common;
using Ace.Incidents;

namespace Ace.Alerts;

/// <summary>An incident as it is shown to people. Its texts are on one line, and any secrets in them have been masked.</summary>
internal sealed record IncidentFacts(string Id, int Severity, IncidentState State, string Title, string Reason)
{
    public FindingKind Kind { get; init; }

    public DateTime? Start { get; init; }

    public DateTime? End { get; init; }

    public long Occurrences { get; init; }

    /// <summary>"app.log:848", or empty.</summary>
    public string Place { get; init; } = "";

    /// <summary>The record to read first.</summary>
    public string Line { get; init; } = "";

    /// <summary>Empty for an incident that was found on this machine.</summary>
    public IReadOnlyList<string> Hosts { get; init; } = [];

    /// <summary>In a merged incident, the hosts that told it as new.</summary>
    public IReadOnlySet<string> NewHosts { get; init; } = new HashSet<string>();

    /// <summary>In a merged incident, the hosts on which it has ended.</summary>
    public IReadOnlySet<string> EndedHosts { get; init; } = new HashSet<string>();

    public IReadOnlyList<string> Keys { get; init; } = [];

    public IReadOnlyList<FindingFacts> Findings { get; init; } = [];

    /// <summary>It comes from a stream, which tells an incident more than once.</summary>
    public bool IsFromStream { get; init; }

    /// <inheritdoc cref="Incidents.Volume.ToText"/>
    public string? Volume { get; init; }

    /// <summary>"Severity 71, new, from 2026-03-02 09:14:02 UTC for 4 min, on web1, id a3fa9c21".</summary>
    public string Heading
    {
        get
        {
            string from = Start is null
                ? ""
                : string.Create(CultureInfo.InvariantCulture, $", from {Start:yyyy-MM-dd HH:mm:ss} UTC");
            string lasted = End - Start is { TotalSeconds: >= 1 } time
                ? $" for {Phrases.Duration(time.TotalSeconds)}"
                : "";
            string hosts = Hosts.Count == 0 ? "" : $", on {Wording.Names(Hosts)}";
            return $"Severity {Severity}, {State.ToString().ToLowerInvariant()}{from}{lasted}{hosts}, id {Id}";
        }
    }

    public string Evidence => Place.Length > 0 ? $"{Place}> {Line}" : Line;

    /// <summary>Each incident as it last stood, in the order in which they first came. A search's are all kept.</summary>
    public static List<IncidentFacts> Latest(IEnumerable<IncidentFacts> told)
    {
        List<IncidentFacts> latest = [];
        Dictionary<string, int> open = [];
        foreach (IncidentFacts incident in told)
        {
            string key = $"{incident.Id} {string.Join(' ', incident.Hosts)}";
            if (incident.IsFromStream && incident.State != IncidentState.New && open.TryGetValue(key, out int place))
            {
                latest[place] = incident;
                continue;
            }

            open[key] = latest.Count;
            latest.Add(incident);
        }

        return latest;
    }
}

/// <summary>One part of an incident. For <c>Chart</c>, see <see cref="MetricChart.ToText"/>.</summary>
internal sealed record FindingFacts(
    string Title,
    string Reason,
    string Place,
    string Line,
    DateTime? Start,
    string? Chart
);
