using System.Management.Automation;
using Ace.Incidents;
using Ace.PowerShell.Reading;

namespace Ace.PowerShell.Commands;

/// <summary>Folds the same trouble on many hosts into one incident.</summary>
[Cmdlet(VerbsData.Merge, "AceIncident")]
[OutputType(typeof(IncidentResult))]
public sealed class MergeAceIncidentCommand : AceCommand
{
    // A host that differs from its peers is easily lost among what they all have.
    private const int RankOfLoneHost = 15;

    private readonly List<FleetIncident> _troubles = [];
    private readonly Dictionary<string, FleetIncident> _byId = new(StringComparer.OrdinalIgnoreCase);

    // The troubles by the ids of the strong findings that they began with.
    private readonly Dictionary<string, FleetIncident> _byFinding = new(StringComparer.OrdinalIgnoreCase);

    [Parameter(ValueFromPipeline = true, Position = 0)]
    [AllowNull]
    public PSObject? InputObject { get; set; }

    protected override void ProcessRecord()
    {
        foreach (PSObject given in IncidentReader.Each(InputObject))
        {
            Cancellation.ThrowIfCancellationRequested();
            if (IncidentReader.Read(given) is not { } incident)
            {
                WriteError(Errors.NotAnIncident(given));
                continue;
            }

            incident.Hosts = incident.Hosts.Length > 0 ? incident.Hosts : [Environment.MachineName];
            TroubleOf(incident).Add(incident);
        }
    }

    protected override void EndProcessing()
    {
        int hosts = _troubles.SelectMany(trouble => trouble.Hosts).Distinct(StringComparer.OrdinalIgnoreCase).Count();
        foreach (
            FleetIncident trouble in _troubles
                .OrderByDescending(RankOf)
                .ThenBy(trouble => trouble.Worst.Id, StringComparer.Ordinal)
        )
        {
            WriteObject(trouble.ToResult(hosts));
        }
    }

    private static int RankOf(FleetIncident trouble) =>
        trouble.Worst.Severity + (trouble.Hosts.Count == 1 ? RankOfLoneHost : 0);

    private static IEnumerable<string> StrongIdsOf(IncidentResult incident) =>
        incident
            .Findings.Where(finding => finding.Severity >= Severity.Usual && finding.Id.Length > 0)
            .Select(finding => finding.Id);

    /// <summary>Two hosts may log the same messages in another order. Then each one's lead is among the other's findings.</summary>
    private FleetIncident TroubleOf(IncidentResult incident)
    {
        if (_byId.TryGetValue(incident.Id, out FleetIncident? trouble))
        {
            return trouble;
        }

        if (!_byFinding.TryGetValue(incident.Id, out trouble) || !StrongIdsOf(incident).Contains(trouble.Worst.Id))
        {
            trouble = new(incident);
            _troubles.Add(trouble);
        }

        _byId[incident.Id] = trouble;
        foreach (string id in StrongIdsOf(incident))
        {
            _byFinding.TryAdd(id, trouble);
        }

        return trouble;
    }
}
