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
public sealed class MeasureAceWindowCommand : RecordCommand
{
    private readonly HashSet<string> _warned = [];
    private readonly Stopwatch _silence = new();
    private IntervalCounts _counts = null!;
    private ObjectReader? _reader;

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
        _counts = this.CheckSettings(() =>
            Interval >= TimeSpan.FromMilliseconds(1) && Interval.TotalDays <= 3660
                ? new IntervalCounts(Interval, TimeProperty, By, Notation, Warn)
                : throw new ArgumentException($"-Interval must be from a millisecond to ten years, not {Interval}.")
        );
        Reporter.WhenIdle = () => Write(_counts.CloseDue(_silence.Elapsed));
    }

    protected override void EndProcessing()
    {
        foreach (LogRecord record in ReadsFiles ? ReadFiles(ResolveFiles(), Culture) : [])
        {
            Count(record, null);
        }

        Write(_counts.CloseAll());
        _counts.WarnOfSilences();
        if (_counts.Late > 1)
        {
            WriteWarning($"{Wording.Count(_counts.Late)} events came too late to be counted.");
        }
    }

    // All of an object is read only until its time has been found.
    private protected override void Take(PSObject? piped, long index)
    {
        _reader ??= _counts.TimeProperty is { } time ? new(new([time, .. By], []), Notation) : null;
        LogRecord record = (_reader ?? new(new(Property, ExcludeProperty), Notation, By)).Read(piped);
        record.Index = index;
        Count(record, piped);
    }

    private void Count(LogRecord record, PSObject? piped)
    {
        try
        {
            _counts.Add(record);
        }
        catch (RecordException fault)
        {
            WriteFault(fault, record, piped);
        }

        if (Stream || Wait)
        {
            _silence.Restart();
            Write(_counts.CloseDue());
            Warn(
                _counts.Late > 0
                    ? "An event came after its interval had been given out, and was not counted. Without -Stream and -Wait, events may come in any order."
                    : null
            );
        }
    }

    private void Write(IEnumerable<LogRecord> intervals)
    {
        foreach (LogRecord interval in intervals)
        {
            WriteObject(RecordObjects.From(interval));
        }
    }

    private void Warn(string? warning)
    {
        if (warning is not null && _warned.Add(warning))
        {
            WriteWarning(warning);
        }
    }
}
