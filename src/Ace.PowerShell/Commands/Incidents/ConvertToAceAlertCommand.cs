using System.Management.Automation;
using Ace.Alerts;
using Ace.Incidents;
using Ace.PowerShell.Reading;

namespace Ace.PowerShell.Commands;

/// <summary>Makes the body of an alert. It sends nothing.</summary>
[Cmdlet(VerbsData.ConvertTo, "AceAlert")]
[OutputType(typeof(string))]
public sealed class ConvertToAceAlertCommand : AceCommand
{
    private List<IncidentFacts> _incidents = [];
    private bool _hasWritten;

    [Parameter(ValueFromPipeline = true)]
    [AllowNull]
    public PSObject? InputObject { get; set; }

    [Parameter(Mandatory = true, Position = 0)]
    public AlertFormat As { get; set; }

    [Parameter]
    public SwitchParameter Each { get; set; }

    [Parameter]
    public SwitchParameter ShowSecrets { get; set; }

    protected override void ProcessRecord()
    {
        foreach (PSObject given in IncidentReader.Each(InputObject))
        {
            if (IncidentReader.Read(given) is not { } incident)
            {
                WriteError(Errors.NotAnIncident(given));
                continue;
            }

            _incidents.Add(IncidentReader.FactsOf(incident, ShowSecrets));
            if (Each || given.BaseObject is IncidentResult { Watch.IsOpen: true })
            {
                WriteBody();
            }
        }
    }

    // With no incidents there is nothing to send, but a file of metrics must still say so.
    protected override void EndProcessing()
    {
        if (As == AlertFormat.Prometheus ? !_hasWritten : _incidents.Count > 0)
        {
            WriteBody();
        }
    }

    private void WriteBody()
    {
        List<IncidentFacts> latest = IncidentFacts.Latest(_incidents);
        string body = As switch
        {
            AlertFormat.Alertmanager => PrometheusBodies.Alertmanager(
                _incidents,
                DateTime.UtcNow,
                Environment.MachineName
            ),
            AlertFormat.Slack => ChatBodies.Slack(latest),
            AlertFormat.Teams => ChatBodies.Teams(latest),
            AlertFormat.Markdown => ChatBodies.Markdown(latest),
            _ => PrometheusBodies.TextFile(latest, Environment.MachineName),
        };

        // Each file of metrics replaces the last, so it must have all that is still open.
        _incidents =
            As == AlertFormat.Prometheus ? latest.FindAll(incident => incident.State != IncidentState.Ended) : [];
        _hasWritten = true;
        WriteObject(body);
    }
}
