using Ace.Common;
using Ace.Incidents;

namespace Ace.PowerShell.Commands;

/// <summary>One trouble on any number of hosts. It keeps the worst host's incident whole, and a few figures of each other's.</summary>
internal sealed class FleetIncident(IncidentResult first)
{
    private readonly SortedDictionary<string, OnHost> _hosts = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> _newHosts = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> _keys = [];
    private DateTime? _start;
    private DateTime? _end;

    public IncidentResult Worst { get; private set; } = first;

    public IReadOnlyCollection<string> Hosts => _hosts.Keys;

    /// <param name="incident">An incident that is a copy, and has its hosts.</param>
    public void Add(IncidentResult incident)
    {
        Worst = incident.Severity >= Worst.Severity ? incident : Worst;
        _start = _start is null || incident.Start < _start ? incident.Start : _start;
        _end = _end is null || incident.End > _end ? incident.End : _end;
        _keys.UnionWith(incident.Keys.Take(Actors.MaxKeys - _keys.Count));
        HashSet<string> ended = [.. incident.EndedHosts];
        _newHosts.UnionWith(
            incident is { State: IncidentState.New, NewHosts: [] } ? incident.Hosts : incident.NewHosts
        );
        foreach (string host in incident.Hosts)
        {
            OnHost updated = _hosts
                .GetValueOrDefault(host)
                .With(incident, host == incident.Hosts[0] ? incident.Occurrences : 0);
            _hosts[host] = ended.Contains(host) ? updated with { State = IncidentState.Ended } : updated;
        }
    }

    /// <param name="reportingHosts">The hosts that had any incident.</param>
    public IncidentResult ToResult(int reportingHosts)
    {
        IncidentResult merged = Worst;
        merged.Start = _start;
        merged.End = _end;
        merged.Keys = [.. _keys];
        merged.Hosts = [.. _hosts.Keys];
        merged.NewHosts = [.. _hosts.Keys.Where(_newHosts.Contains)];
        merged.EndedHosts = [.. _hosts.Where(host => host.Value.State == IncidentState.Ended).Select(host => host.Key)];
        merged.State = _hosts.Values.Min(host => host.State);
        merged.Occurrences = _hosts.Values.Sum(host => host.Earlier + host.Latest);
        merged.Spread =
            _hosts.Count == 1
                ? $"{(reportingHosts > 1 ? "Only on" : "On")} {Wording.Names(_hosts.Keys)}"
                : $"On {Wording.Count(_hosts.Count)} hosts: {Wording.Names(_hosts.Keys)}";
        return merged;
    }

    /// <param name="State">The last that was told.</param>
    /// <param name="Latest">The records of its latest spell.</param>
    /// <param name="Earlier">Those of the spells before.</param>
    private readonly record struct OnHost(IncidentState State, long Latest, long Earlier)
    {
        /// <summary>A stream tells one spell several times, each with all its records so far.</summary>
        public OnHost With(IncidentResult incident, long records)
        {
            bool goesOn = incident.RaisedIndex is not null && incident.State != IncidentState.New;
            bool staysOpen = incident.RaisedIndex is null && State == IncidentState.Ongoing;
            return new(staysOpen ? State : incident.State, records, goesOn ? Earlier : Earlier + Latest);
        }
    }
}
