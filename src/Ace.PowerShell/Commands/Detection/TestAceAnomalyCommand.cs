using System.Management.Automation;
using Ace.Common;
using Ace.Detection;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>Judges each record as it arrives.</summary>
[Cmdlet(VerbsDiagnostic.Test, "AceAnomaly", DefaultParameterSetName = ObjectSet)]
[OutputType(typeof(AnomalyResult), typeof(bool))]
public sealed class TestAceAnomalyCommand : DetectorCommand
{
    private TestOptions _options;
    private FieldSelection _shown = FieldSelection.All;
    private AnomalyRuns? _runs;
    private long _judged;
    private long _unjudged;
    private string _whyUnjudged = "";

    [Parameter]
    public SwitchParameter Learn { get; set; }

    [Parameter]
    public SwitchParameter AnomalyOnly { get; set; }

    [Parameter]
    public SwitchParameter Quiet { get; set; }

    [Parameter]
    public SwitchParameter Explain { get; set; }

    [Parameter]
    public double? Alpha { get; set; }

    [Parameter]
    public double? Sigma { get; set; }

    [Parameter(ParameterSetName = PathSet)]
    [Parameter(ParameterSetName = LiteralPathSet)]
    public SwitchParameter Wait { get; set; }

    private protected override bool ChoosesFields => Learn;

    private protected override bool Follows => Wait;

    protected override void BeginProcessing()
    {
        _options = this.CheckSettings(
            new TestOptions
            {
                Learn = Learn,
                Explain = Explain && !Quiet && !AnomalyOnly,
                Alpha = Alpha,
                Sigma = Sigma,
            }.Validated
        );
        if (Learn)
        {
            this.CheckSettings(Detector.RequireLearner);
        }

        base.BeginProcessing();
        _runs = Alpha is null && Sigma is null ? new(Detector.Options.FalseAlarmRate) : null;
        _shown = new([], [.. Detector.Options.ExcludeFields, .. ExcludeProperty]);
    }

    protected override void EndProcessing()
    {
        base.EndProcessing();

        // Silence, or $false, would pass for a clean bill of health.
        if (_unjudged > 0 && (Quiet || AnomalyOnly) && !(Learn && Detector.IsReady))
        {
            WriteWarning(
                Detector.IsReady || Detector.Options.IsGrouped
                    ? $"{Wording.RecordsWere(_unjudged)} not judged. {_whyUnjudged}."
                    : $"Nothing was judged: the detector has learned {Detector.PointCount} records and needs "
                        + $"{Milestones.ReadyAt}. Use Add-AcePoint or -Learn."
            );
        }
    }

    private protected override void Use(LogRecord record, PSObject? piped)
    {
        Verdict verdict = Detector.Test(record, _options);
        if (verdict.Status == AnomalyStatus.WarmingUp)
        {
            _unjudged++;
            _whyUnjudged = verdict.Reason;
        }

        _judged++;
        if (verdict.IsAnomaly)
        {
            _runs?.Add(_judged);
            if (_runs?.IsTimeToWarn(_judged) == true)
            {
                WriteWarning(AnomalyRuns.Warning);
            }
        }

        if (verdict.IsAnomaly || !AnomalyOnly)
        {
            WriteObject(Quiet ? verdict.IsAnomaly : new AnomalyResult(verdict, record, piped, _shown));
        }
    }
}
