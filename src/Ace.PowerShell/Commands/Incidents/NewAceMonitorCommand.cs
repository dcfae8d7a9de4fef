using System.Globalization;
using System.Management.Automation;
using Ace.Incidents;
using Ace.PowerShell.Reading;

namespace Ace.PowerShell.Commands;

/// <summary>Makes a monitor, which Find-AceIncident feeds.</summary>
[Cmdlet(VerbsCommon.New, "AceMonitor")]
[OutputType(typeof(IncidentMonitor))]
public sealed partial class NewAceMonitorCommand : AceCommand, IMonitorParameters
{
    private FileReporter Reporter => field ??= new(this, Cancellation);

    [Parameter]
    [ZoneName]
    [ValidateNotNull]
    public TimeZoneInfo? TimeZone { get; set; }

    [Parameter]
    [ValidateNotNull]
    public CultureInfo? Culture { get; set; }

    protected override void EndProcessing()
    {
        IMonitorParameters parameters = this;
        List<IgnoreRule> rules = parameters.ToRules(this);
        IncidentMonitor monitor = this.CheckSettings(() =>
            new IncidentMonitor(parameters.ToOptions()) { IgnoreRules = rules }
        );
        if (Baseline.Length > 0)
        {
            EventInput input = new(
                this,
                monitor.Options.ForEvents,
                new() { TimeZone = TimeZone, Culture = Culture },
                Reporter
            );
            List<string> files = ResolveFiles(Baseline, areLiteral: false, ThrowTerminatingError);
            monitor.LearnBaseline(input.OfBaseline(files), new(new(), input.Warn));
            Reporter.Finish();
        }

        WriteObject(monitor);
    }

    private protected override List<string> FilesInFolder(string folder, string given) =>
        new Logs.FolderListing(folder, null, Reporter).List();
}
