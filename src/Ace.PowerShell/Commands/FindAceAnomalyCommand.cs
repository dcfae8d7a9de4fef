using System.Collections;
using System.Management.Automation;
using Ace.Detection;
using Ace.Logs;
using Ace.PowerShell.Reading;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>Learns all of its input, then gives the strangest records, worst first.</summary>
[Cmdlet(VerbsCommon.Find, "AceAnomaly", DefaultParameterSetName = ObjectSet)]
[OutputType(typeof(AnomalyResult))]
public sealed class FindAceAnomalyCommand : RecordCommand, IDetectorParameters
{
    private readonly List<LogRecord> _records = [];
    private readonly List<PSObject?> _inputs = [];
    private AnomalySearch _search = null!;
    private ObjectReader _reader = null!;

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = PathSet)]
    [SupportsWildcards]
    public override string[] Path { get; set; } = [];

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int? Top { get; set; }

    [Parameter]
    public double? Alpha { get; set; }

    [Parameter]
    public double? Sigma { get; set; }

    [Parameter]
    public IDictionary? FieldKind { get; set; }

    [Parameter]
    public HashFamily HashFamily { get; set; }

    [Parameter]
    public int? Bits { get; set; }

    [Parameter]
    public int? Tables { get; set; }

    [Parameter]
    public double FalseAlarmRate { get; set; } = DetectorOptions.DefaultFalseAlarmRate;

    [Parameter]
    public long Seed { get; set; }

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        TestOptions rule = this.CheckSettings(new TestOptions { Alpha = Alpha, Sigma = Sigma }.Validated);
        _search = new(this.CheckSettings(((IDetectorParameters)this).ToOptions), rule)
        {
            Top = Top,
            Cancellation = Cancellation,
            OnWarning = WriteWarning,
            OnFault = (record, fault) => WriteFault(fault, record, Piped(record)),
        };
        _reader = new(new(Property, ExcludeProperty), Notation);
    }

    protected override void EndProcessing()
    {
        IEnumerable<Match> matches = [];
        try
        {
            matches = _search.Run(ReadsFiles ? OpenFiles(ResolveFiles(), Culture) : new RecordList([.. _records]));
            Reporter.Finish();
        }
        catch (RecordException fault)
        {
            ThrowTerminatingError(Errors.NoUsableFields(fault));
        }
        catch (LogException fault)
        {
            ThrowTerminatingError(Errors.BadFile(null, fault));
        }

        foreach (Field field in _search.Fields)
        {
            WriteVerbose($"{Wording.Printable(field.Name)}: {field.Kind}, {field.Reason}");
        }

        FieldSelection shown = new([], ExcludeProperty);
        foreach ((LogRecord record, Verdict verdict) in matches)
        {
            WriteObject(new AnomalyResult(verdict, record, Piped(record), shown));
        }
    }

    // Read now and not at the end: a live object changes, and a script may reuse one hashtable for every record.
    private protected override void Take(PSObject? piped, long index)
    {
        _records.Add(_reader.Read(piped).Copy());
        _records[^1].Index = index;
        _inputs.Add(piped);
    }

    private PSObject? Piped(LogRecord record) => ReadsFiles ? null : _inputs[(int)record.Index];
}
