using System.Diagnostics;
using System.Management.Automation;
using Ace.Common;
using Ace.Detection;
using Ace.PowerShell.Reading;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>Counts events in each interval, so that a burst or a silence becomes a strange record.</summary>
[Cmdlet(VerbsDiagnostic.Measure, "AceWindow", DefaultParameterSetName = ObjectSet)]
[OutputType(typeof(PSObject))]
public sealed class MeasureAceWindowCommand : EachRecordCommand
{
    private readonly HashSet<string> _warned = [];
    private readonly Stopwatch _silence = new();
    private IntervalCounts _counts = null!;
    private ObjectReader? _timeReader;

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = PathSet)]
    [SupportsWildcards]
    public override string[] Path { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? TimeProperty { get; set; }

    [Parameter]
    [Duration]
    public TimeSpan Interval { get; set; } = TimeSpan.FromMinutes(1);

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[] By { get; set; } = [];

    [Parameter]
    public SwitchParameter Stream { get; set; }

    [Parameter(ParameterSetName = PathSet)]
    [Parameter(ParameterSetName = LiteralPathSet)]
    public SwitchParameter Wait { get; set; }

    private protected override bool Follows => Wait;

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        _counts = this.CheckSettings(NewCounts);
        Reporter.WhenIdle = () => Write(_counts.CloseDue(_silence.Elapsed));
    }

    protected override void EndProcessing()
    {
        base.EndProcessing();
        Write(_counts.CloseAll());
        _counts.WarnOfSilences();
        if (_counts.Late > 1)
        {
            WriteWarning($"{Wording.Count(_counts.Late)} events came too late to be counted.");
        }
    }

    // All of an object is read only until its time has been found.
    private protected override LogRecord Read(PSObject? piped)
    {
        if (_timeReader is null && _counts.TimeProperty is { } time)
        {
            _timeReader = new(new FieldSelection([time, .. By], []), Notation);
        }

        ObjectReader reader = _timeReader ?? new(Selection, Notation, By);
        return reader.Read(piped);
    }

    private protected override void Use(LogRecord record, PSObject? piped) => _counts.Add(record);

    private protected override void AfterRecord()
    {
        if (!Stream && !Wait)
        {
            return;
        }

        _silence.Restart();
        Write(_counts.CloseDue());
        if (_counts.Late > 0)
        {
            WarnOnce(
                "An event came after its interval had been given out, and was not counted. "
                    + "Without -Stream and -Wait, events may come in any order."
            );
        }
    }

    private IntervalCounts NewCounts()
    {
        if (Interval < TimeSpan.FromMilliseconds(1) || Interval.TotalDays > 3660)
        {
            throw new ArgumentException($"-Interval must be from a millisecond to ten years, not {Interval}.");
        }

        return new(Interval, TimeProperty, By, Notation, WarnOnce);
    }

    private void Write(IEnumerable<LogRecord> intervals)
    {
        foreach (LogRecord interval in intervals)
        {
            WriteObject(RecordObjects.From(interval));
        }
    }

    private void WarnOnce(string warning)
    {
        if (_warned.Add(warning))
        {
            WriteWarning(warning);
        }
    }
}
