using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using Ace.Incidents;
using static Ace.Alerts.AlertText;

namespace Ace.Alerts;

/// <summary>Alerts for Alertmanager, and metrics for Prometheus. Both know an incident by its id and its host.</summary>
internal static class PrometheusBodies
{
    private const int MostAlerts = 1000;

    // An incident is told only once, so Alertmanager must not time it out. No incident stays open for this long.
    private static readonly TimeSpan s_longestOpen = TimeSpan.FromDays(7);

    // Alertmanager tells nobody of an alert that arrives resolved.
    private static readonly TimeSpan s_timeToNotify = TimeSpan.FromMinutes(5);

    /// <param name="told">In the order in which they were told.</param>
    /// <param name="now">In UTC.</param>
    /// <param name="localHost">For incidents that name no host.</param>
    public static string Alertmanager(IReadOnlyList<IncidentFacts> told, DateTime now, string localHost)
    {
        HashSet<(string, string)> opened =
        [
            .. from incident in told
            from host in incident.Hosts.DefaultIfEmpty(localHost)
            where incident.NewHosts.Count > 0 ? incident.NewHosts.Contains(host) : incident.State == IncidentState.New
            select (Inert(incident.Id), Inert(host)),
        ];
        Dictionary<(string Id, string Host), IncidentFacts> latest = ByHost(told, localHost);
        JsonArray alerts =
        [
            .. latest
                .OrderByDescending(alert => alert.Value.Severity)
                .Take(MostAlerts)
                .Select(alert => Alert(alert.Value, alert.Key.Host, now, opened.Contains(alert.Key))),
        ];
        if (latest.Count > MostAlerts)
        {
            string title = $"Cut to fit: {latest.Count - MostAlerts} more incidents, none of them worse, were not sent";
            alerts.Add(
                Alert(new("overflow", Severity.Usual, IncidentState.Ended, title, ""), localHost, now, isUntold: true)
            );
        }

        return alerts.ToJsonString();
    }

    public static string TextFile(IReadOnlyList<IncidentFacts> told, string localHost)
    {
        KeyValuePair<(string Id, string Host), IncidentFacts>[] all =
        [
            .. ByHost(told, localHost).OrderByDescending(pair => pair.Value.Severity),
        ];
        StringBuilder text = new();
        Describe("ace_incidents_open", "Incidents that have not ended.");
        Add("ace_incidents_open", all.Count(pair => pair.Value.State != IncidentState.Ended));
        Describe("ace_incidents_left_out", "Incidents that were cut from this file, to bound its size.");
        Add("ace_incidents_left_out", Math.Max(0, all.Length - MostAlerts));
        AddForEach("ace_incident_severity", "How bad an incident is, from 0 to 100.", incident => incident.Severity);
        AddForEach("ace_incident_open", "1 while an incident has not ended.", incident =>
            incident.State == IncidentState.Ended ? 0 : 1
        );
        return text.ToString();

        void Describe(string name, string help) =>
            text.Append(CultureInfo.InvariantCulture, $"# HELP {name} {help}\n# TYPE {name} gauge\n");

        void Add(string series, int value) => text.Append(CultureInfo.InvariantCulture, $"{series} {value}\n");

        void AddForEach(string name, string help, Func<IncidentFacts, int> valueOf)
        {
            Describe(name, help);
            foreach (((string id, string host), IncidentFacts incident) in all.Take(MostAlerts))
            {
                Add(
                    $"{name}{{id={Quoted(id)},host={Quoted(host)},kind=\"{incident.Kind}\",title={Quoted(incident.Title)}}}",
                    valueOf(incident)
                );
            }
        }
    }

    /// <summary>A stream's last word on an incident stands. Of a search's spells of one trouble, an open one does.</summary>
    private static Dictionary<(string Id, string Host), IncidentFacts> ByHost(
        IEnumerable<IncidentFacts> told,
        string localHost
    )
    {
        Dictionary<(string, string), IncidentFacts> latest = [];
        foreach (IncidentFacts incident in told)
        {
            foreach (string host in incident.Hosts.DefaultIfEmpty(localHost))
            {
                (string, string) key = (Inert(incident.Id), Inert(host));
                if (incident.IsFromStream || incident.State != IncidentState.Ended || !latest.ContainsKey(key))
                {
                    latest[key] = incident.EndedHosts.Contains(host)
                        ? incident with
                        {
                            State = IncidentState.Ended,
                        }
                        : incident;
                }
            }
        }

        return latest;
    }

    /// <summary>Only what never changes is a label, or the end of an incident would not match its start.</summary>
    private static JsonObject Alert(IncidentFacts incident, string host, DateTime now, bool isUntold)
    {
        // A stamp with no zone may seem to be in the future.
        DateTime start = incident.Start < now.AddSeconds(-2) ? incident.Start.Value : now.AddSeconds(-2);
        DateTime end = (incident.State, isUntold) switch
        {
            (not IncidentState.Ended, _) => now + s_longestOpen,
            (_, true) => now + s_timeToNotify,
            _ => now.AddSeconds(-1),
        };
        return new()
        {
            ["labels"] = new JsonObject
            {
                ["alertname"] = "AceIncident",
                ["id"] = Inert(incident.Id),
                ["instance"] = host,
            },
            ["annotations"] = new JsonObject
            {
                ["summary"] = Inert(incident.Title),
                ["description"] = Inert(incident.Reason),
                ["record"] = Inert(incident.Evidence),
                ["severity"] = incident.Severity.ToString(CultureInfo.InvariantCulture),
                ["kind"] = incident.Kind.ToString(),
            },
            ["startsAt"] = $"{start.ToString("s", CultureInfo.InvariantCulture)}Z",
            ["endsAt"] = $"{end.ToString("s", CultureInfo.InvariantCulture)}Z",
        };
    }

    private static string Quoted(string text) =>
        $"\"{Inert(text).Replace(@"\", @"\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal)}\"";
}
