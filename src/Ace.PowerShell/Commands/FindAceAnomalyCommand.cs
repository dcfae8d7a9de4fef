using System.Collections;
using System.Management.Automation;
using Ace.Detection;
using Ace.PowerShell.Reading;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>Learns all of its input, then gives the strangest records, worst first.</summary>
[Cmdlet(VerbsCommon.Find, "AceAnomaly")]
[OutputType(typeof(AnomalyResult))]
public sealed class FindAceAnomalyCommand : RecordCommand, IDetectorParameters
{
    private readonly List<LogRecord> _records = [];
    private readonly List<PSObject?> _inputs = [];
    private AnomalySearch _search = null!;
    private ObjectReader _reader = null!;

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
            OnFault = (record, fault) => WriteFault(fault, record.Index, _inputs[(int)record.Index]),
        };
        _reader = new(new(Property, ExcludeProperty), Notation);
    }

    protected override void EndProcessing()
    {
        IEnumerable<Match> matches = [];
        try
        {
            matches = _search.Run(new RecordList([.. _records]));
        }
        catch (RecordException fault)
        {
            ThrowTerminatingError(Errors.NoUsableFields(fault));
        }

        foreach (Field field in _search.Fields)
        {
            WriteVerbose($"{Wording.Printable(field.Name)}: {field.Kind}, {field.Reason}");
        }

        foreach ((LogRecord record, Verdict verdict) in matches)
        {
            WriteObject(new AnomalyResult(verdict, record.Index, _inputs[(int)record.Index]));
        }
    }

    // Read now and not at the end: a live object changes, and a script may reuse one hashtable for every record.
    private protected override void Take(PSObject? input, long index)
    {
        _records.Add(_reader.Read(input).Copy());
        _records[^1].Index = index;
        _inputs.Add(input);
    }
}
