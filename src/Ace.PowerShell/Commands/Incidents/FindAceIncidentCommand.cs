using System.Management.Automation;
using Ace.Common;
using Ace.Incidents;
using Ace.Logs;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>Says what went wrong in some logs, and when. This part has what a search and a stream share.</summary>
[Cmdlet(VerbsCommon.Find, "AceIncident", DefaultParameterSetName = ObjectSet, SupportsShouldProcess = true)]
[OutputType(typeof(IncidentResult))]
public sealed partial class FindAceIncidentCommand : RecordCommand, IMonitorParameters
{
    private readonly List<string> _pipedFiles = [];

    // These come from another thread, or under the monitor's lock, so they are told afterwards.
    private readonly SortedSet<string> _doubts = new(StringComparer.Ordinal);
    private MonitorOptions _settings = null!;
    private IncidentQuery _query = null!;
    private EventInput _input = null!;

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = PathSet)]
    [SupportsWildcards]
    public override string[] Path { get; set; } = [];

    [Parameter]
    [ZoneName]
    [ValidateNotNull]
    public override TimeZoneInfo? TimeZone { get; set; }

    [Parameter]
    [Since]
    public DateTime? Since { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int? Top { get; set; }

    [Parameter]
    public SwitchParameter Stream { get; set; }

    [Parameter(ParameterSetName = PathSet)]
    [Parameter(ParameterSetName = LiteralPathSet)]
    public SwitchParameter Wait { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? StatePath { get; set; }

    [Parameter]
    [ValidateNotNull]
    public IncidentMonitor? Monitor { get; set; }

    private bool IsStream => Stream || Wait || StatePath is not null || Monitor is not null;

    private bool HasFiles => ReadsFiles || _pipedFiles.Count > 0;

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        IMonitorParameters parameters = this;
        List<IgnoreRule> rules = parameters.ToRules(this);
        _settings = parameters.ToOptions() with { MinSeverity = MinSeverity ?? (Top is null ? Severity.Usual : 0) };
        if (IsStream)
        {
            OpenMonitor();
            rules.AddRange(_monitor.IgnoreRules);
        }

        _query = new()
        {
            Ignored = new(rules),
            SinceTicks = SinceInUtc()?.Ticks ?? 0,
            Top = Top ?? int.MaxValue,
        };
        _input = new(this, _settings.ForEvents with { Selection = Selection }, OptionsWith(Culture), Reporter);
        if (IsStream)
        {
            BeginStream();
        }
        else
        {
            BeginSearch(sorts: !ReadsFiles);
        }
    }

    protected override void EndProcessing()
    {
        TakeAll(_input.EndOfPiped());
        if (IsStream)
        {
            EndStream();
        }
        else
        {
            EndSearch();
        }

        CountIgnored();
    }

    private protected override LogOptions AsLearned(LogOptions options) =>
        options with
        {
            TimeZone = _settings.TimeZone,
        };

    private protected override void Take(PSObject? piped, long index)
    {
        // Nobody pipes a listing of logs to learn about the files' names and sizes.
        if (piped?.BaseObject is FileSystemInfo item)
        {
            _pipedFiles.Add(item.FullName);
        }
        else
        {
            TakeAll(_input.OfPiped(piped, index));
        }
    }

    private void TakeAll(IEnumerable<LogEvent> events)
    {
        try
        {
            foreach (LogEvent next in events)
            {
                TakeOne(next);
            }
        }
        catch (LogException fault)
        {
            ThrowTerminatingError(Errors.BadFile(LineFeed.Name, fault));
        }
    }

    private void TakeOne(LogEvent next)
    {
        try
        {
            if (_search is not null)
            {
                _search.Add(next);
            }
            else
            {
                AddToStream(next);
            }
        }
        catch (RecordException fault)
        {
            _input.Refuse(next.Record, fault, next.Original);
        }
    }

    private List<string> ListFiles() => ReadsFiles ? ResolveFiles() : ResolveFiles([.. _pipedFiles], areLiteral: true);

    private IEnumerable<LogEvent> BaselineEvents() =>
        _input.OfBaseline(ResolveFiles(Baseline, areLiteral: false, ThrowTerminatingError));

    /// <summary>A time with no zone is read as the log's own are.</summary>
    private DateTime? SinceInUtc() =>
        Since switch
        {
            { Kind: DateTimeKind.Local } local => local.ToUniversalTime(),
            { Kind: DateTimeKind.Unspecified, Year: > 1 and < 9999 } wall when _settings.TimeZone is { } zone => wall
                - zone.GetUtcOffset(wall),
            _ => Since,
        };

    private void CountIgnored()
    {
        foreach ((IgnoreRule rule, long count) in _query.Ignored.Counts)
        {
            string why = rule.Reason.Length > 0 ? $": {Wording.Printable(rule.Reason, 200)}" : ".";
            WriteVerbose($"Ignored {Phrases.Counted(count, "incident")} by '{Wording.Printable(rule.Match)}'{why}");
        }
    }
}
