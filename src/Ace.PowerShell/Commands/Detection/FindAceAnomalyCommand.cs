using System.Collections;
using System.Management.Automation;
using Ace.Common;
using Ace.Detection;
using Ace.Logs;
using Ace.PowerShell.Completion;
using Ace.PowerShell.Reading;
using Ace.Records;

namespace Ace.PowerShell.Commands;

/// <summary>Gives the strangest records of its input, worst first.</summary>
[Cmdlet(VerbsCommon.Find, "AceAnomaly", DefaultParameterSetName = ObjectSet, SupportsShouldProcess = true)]
[OutputType(typeof(AnomalyResult))]
public sealed partial class FindAceAnomalyCommand : RecordCommand, IDetectorParameters
{
    private readonly List<LogRecord> _records = [];
    private readonly List<PSObject?> _inputs = [];
    private DetectorOptions _options = null!;
    private SearchRequest _request = null!;
    private SearchState? _state;
    private Detector? _running;
    private long _offered,
        _refused;
    private ObjectReader _reader = null!;

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = PathSet)]
    [SupportsWildcards]
    public override string[] Path { get; set; } = [];

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int? Top { get; set; }

    [Parameter]
    public SwitchParameter All { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? StatePath { get; set; }

    [Parameter]
    public double? Alpha { get; set; }

    [Parameter]
    public double? Sigma { get; set; }

    private protected override IReadOnlyDictionary<string, Field>? FixedFields => _running?.BorrowedFields;

    private FieldSelection Shown => field ??= new([], _options.ExcludeFields);

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        _request = new(this.CheckSettings(new TestOptions { Alpha = Alpha, Sigma = Sigma }.Validated))
        {
            Top = this.CheckSettings(() =>
                !All ? Top
                : Top is null ? 0
                : throw new ArgumentException("-All gives every record, so it takes no -Top.")
            ),
            OnJudgement = All ? Write : null,
            Cancellation = Cancellation,
            OnWarning = WriteWarning,
            OnFault = Refuse,
            OnFields = fields =>
                fields
                    .ToList()
                    .ForEach(field => WriteVerbose($"{Wording.Printable(field.Name)}: {field.Kind}, {field.Reason}")),
        };
        _state = StatePath is null ? null : new(this, ResolveTarget(StatePath));
        _running = _state?.Open(Cancellation);
        this.CheckSettings(Prepare);
        _reader = new(new(_options.IncludeFields, _options.ExcludeFields), Notation, _options.ContextFields);
    }

    protected override void EndProcessing()
    {
        IEnumerable<Judgement> matches = [];
        try
        {
            AnomalySearch search = new(_options, _request);
            matches = _running is not null
                ? search.Run(RecordsInOrder(), _running)
                : search.Run(WholeInput(), Like?.SettledSpace);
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

        WarnOfNoRecords();
        SaveAndWrite(matches);
    }

    private protected override void Release() => _state?.Dispose();

    // Read now and not at the end: a live object changes, and a script may reuse one hashtable for every record.
    private protected override void Take(PSObject? piped, long index)
    {
        _records.Add(_reader.Read(piped).Copy());
        _records[^1].Index = index;
        _inputs.Add(piped);
    }

    private void Prepare()
    {
        IDetectorParameters parameters = this;
        _options = _running is null
            ? parameters.ToOptions()
            : parameters.AgreeWith(
                _running.Options,
                "The state keeps the settings that it was made with",
                "Leave them out, or use a new -StatePath."
            );
        _running ??= _state is not null || _options.Forgets ? parameters.NewDetector() : null;
        _running?.RequireLearner();

        // Making a twin is what settles the other detector's frame.
        if (
            Like?.CreateTwin().SettledSpace is { } frame
            && _running is not null
            && frame.Id != _running.SettledSpace?.Id
        )
        {
            throw new ArgumentException(
                "The state is no twin of the detector given as -Like. Leave that out, or use a new -StatePath."
            );
        }
    }

    /// <summary>No output would pass for a clean bill of health. A file says for itself that it is empty, but not with a state.</summary>
    private void WarnOfNoRecords()
    {
        if (!ReadsFiles && _state is null && _records.Count == 0)
        {
            WriteWarning("There were no records to judge.");
        }
        else if (
            ReadsFiles
            && _state is { Bookmarks.Count: > 0 }
            && _state.Bookmarks.All(mark => mark.Records == 0)
            && Reporter.FailedFiles + Reporter.BadLineCount == 0
        )
        {
            WriteWarning("The files have had no records so far.");
        }
    }

    private void Refuse(LogRecord record, RecordException fault)
    {
        _refused++;
        WriteFault(fault, record, Piped(record));
    }

    private IRecordSource WholeInput() =>
        ReadsFiles ? OpenFiles(ResolveFiles(), _options.Culture) : new RecordList([.. _records]);

    private IEnumerable<LogRecord> RecordsInOrder()
    {
        if (!ReadsFiles)
        {
            _offered = _records.Count;
            return _records;
        }

        NewRecords? fresh = _state is null ? null : new(_state.Bookmarks, OptionsWith(_options.Culture), Reporter);
        _state?.Bookmarks = fresh!.Bookmarks;
        return (
            fresh?.Read([.. ResolveFiles().Where(file => !_state!.Owns(file))])
            ?? OpenFiles(ResolveFiles(), _options.Culture).Records()
        ).Select(record =>
        {
            record.Index = _offered++;
            return record;
        });
    }

    // The save stands only once the results have been dealt with, so a kill repeats them and never loses them.
    private void SaveAndWrite(IEnumerable<Judgement> matches)
    {
        if (_state is not null && _offered == _refused && _refused + Reporter.BadLineCount > 0)
        {
            WriteWarning(
                "No record could be used, so the state stays as it was and the next run will read them again. Check the parameters that say how to read them."
            );
        }
        else if (_state is not null && ShouldProcess(StatePath, "Save the state"))
        {
            _state.Save(_running!);
        }

        try
        {
            foreach (Judgement match in matches)
            {
                Write(match);
            }
        }
        catch (Exception stop) when (Downstream.HasFailed(this, stop))
        {
            // Select-Object -First wants no more results. Ctrl+C or a failing command has left them unhandled.
            _state?.Abandon();
            throw;
        }
    }

    private void Write(Judgement judgement) =>
        WriteObject(new AnomalyResult(judgement.Verdict, judgement.Record, Piped(judgement.Record), Shown));

    private PSObject? Piped(LogRecord record) => ReadsFiles ? null : _inputs[(int)record.Index];
}
