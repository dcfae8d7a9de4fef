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
    private const int MostAnomaliesCompared = 100_000;

    private readonly List<(long Index, string Reason)> _anomalies = [];
    private readonly RecordBuffer _buffer = new();
    private DetectorOptions _options = null!;
    private SearchRequest _request = null!;
    private SearchState<Detector>? _state;

    // Set where records are judged in order, as they are learned: with a state, or by a detector that forgets.
    private Detector? _runningDetector;
    private string[] _judgedFields = [];
    private bool _hasWritten;
    private long _offered;
    private long _refused;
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

    private FieldSelection Shown => field ??= new([], _options.ExcludeFields);

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        _request = new(this.CheckSettings(new TestOptions { Alpha = Alpha, Sigma = Sigma }.Validated))
        {
            Top = this.CheckSettings(ToTop),
            OnJudgement = All ? Write : null,
            Cancellation = Cancellation,
            OnWarning = WriteWarning,
            OnFault = Refuse,
            OnFields = DescribeFields,
        };
        _state = StatePath is null ? null : new(this, ResolveTarget(StatePath, endsScript: true));
        _runningDetector = _state?.Open(Cancellation);
        this.CheckSettings(SettleOptions);
        _reader = new(new(_options.IncludeFields, _options.ExcludeFields), Notation, _options.ContextFields);
    }

    protected override void EndProcessing()
    {
        IEnumerable<Judgement> matches = [];
        AnomalySearch search = new(_options, _request);
        try
        {
            matches = _runningDetector is not null
                ? search.Run(RecordsInOrder(), _runningDetector)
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
        PointToIncidents(search.Judged);
        if (!_hasWritten && (search.Judged + search.TooEarly > 0 || _state is not null))
        {
            this.WriteNote(DescribeEmptySearch(search), isScheduled: _state is not null);
        }
    }

    private protected override LogOptions AsLearned(LogOptions options) =>
        _runningDetector is null ? options.For(Like) with { FixedFields = null } : options.For(_runningDetector);

    private protected override void Release() => _state?.Dispose();

    private protected override bool Owns(string file) => _state?.Owns(file) == true;

    private protected override void Take(PSObject? piped, long index) => _buffer.Add(_reader.Read(piped), piped, index);

    private int? ToTop()
    {
        if (All && Top is not null)
        {
            throw new ArgumentException("-All gives every record, so it takes no -Top.");
        }

        return All ? 0 : Top;
    }

    private string DescribeEmptySearch(AnomalySearch search)
    {
        string read = $"{Wording.RecordsWere(search.Judged + search.TooEarly)} read";
        string early = search.TooEarly > 0 ? $", {Wording.Count(search.TooEarly)} of them too early to judge" : "";
        string by = search.Judged > 0 ? $". They were judged by {Wording.Names(_judgedFields)}" : "";
        return $"No anomalies: {read}{early}{by}.";
    }

    /// <summary>Many anomalies that are one event are better told as one.</summary>
    private void PointToIncidents(long judged)
    {
        const int LeastRepeats = 10;
        if (_anomalies.Count == 0)
        {
            return;
        }

        AnomalyRuns runs = new(_options.FalseAlarmRate);
        foreach (long index in _anomalies.Select(anomaly => anomaly.Index).Order())
        {
            runs.Add(index);
        }

        if (Alpha is null && Sigma is null && runs.IsTimeToWarn(judged))
        {
            WriteWarning(AnomalyRuns.Warning);
        }
        else if (
            _anomalies.Count >= LeastRepeats
            && 3 * _anomalies.DistinctBy(anomaly => WordsOf(anomaly.Reason)).Count() <= _anomalies.Count
        )
        {
            this.WriteNote(
                "Most of these anomalies repeat one another. Find-AceIncident folds repeats, and says what went wrong and when.",
                isScheduled: _state is not null
            );
        }

        static string WordsOf(string reason) => string.Concat(reason.Where(char.IsLetter));
    }

    private void DescribeFields(IReadOnlyList<Field> fields)
    {
        _judgedFields =
        [
            .. fields.Where(field => field is { IsUsed: true, Lag: 0 }).Select(field => field.SourceName).Distinct(),
        ];
        foreach (Field field in fields)
        {
            WriteVerbose($"{Wording.Printable(field.Name)}: {field.Kind}, {field.Reason}");
        }
    }

    private void SettleOptions()
    {
        IDetectorParameters parameters = this;
        _options = _runningDetector is null
            ? parameters.ToOptions()
            : parameters.AgreeWith(
                _runningDetector.Options,
                "The state keeps the settings that it was made with",
                "Leave them out, or use a new -StatePath."
            );
        if (_state is not null || _options.Forgets)
        {
            _runningDetector ??= parameters.NewDetector();
        }

        _runningDetector?.RequireLearner();

        // Making a twin is what settles the other detector's feature space.
        FeatureSpace? likeSpace = Like?.CreateTwin().SettledSpace;
        if (likeSpace is not null && _runningDetector is not null && likeSpace.Id != _runningDetector.SettledSpace?.Id)
        {
            throw new ArgumentException(
                "The state is no twin of the detector given as -Like. Leave that out, or use a new -StatePath."
            );
        }
    }

    /// <summary>
    /// No output would pass for a clean bill of health. A file says for itself that it is empty, but not with a state.
    /// </summary>
    private void WarnOfNoRecords()
    {
        if (!ReadsFiles && _state is null && _buffer.Count == 0)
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
        ReadsFiles ? OpenFiles(ResolveFiles(), _options.Culture) : new RecordList([.. _buffer.Records]);

    private IEnumerable<LogRecord> RecordsInOrder()
    {
        if (!ReadsFiles)
        {
            _offered = _buffer.Count;
            return _buffer.Records;
        }

        if (_state is null)
        {
            return Numbered(OpenFiles(ResolveFiles(), _options.Culture).Records());
        }

        NewRecords unread = new(_state.Bookmarks, OptionsWith(_options.Culture), Reporter);
        _state.Bookmarks = unread.Bookmarks;
        return Numbered(unread.Read([.. ResolveFiles().Where(file => !_state.Owns(file))]));
    }

    private IEnumerable<LogRecord> Numbered(IEnumerable<LogRecord> records)
    {
        foreach (LogRecord record in records)
        {
            record.Index = _offered++;
            yield return record;
        }
    }

    // The save stands only once the results have been dealt with, so a kill repeats them and never loses them.
    private void SaveAndWrite(IEnumerable<Judgement> matches)
    {
        bool allWereBad = _offered == _refused && _refused + Reporter.BadLineCount > 0;
        if (_state is not null && allWereBad)
        {
            WriteWarning(
                "No record could be used, so the state stays as it was and the next run will read them again. "
                    + "Check the parameters that say how to read them."
            );
        }
        else if (_state is not null && ShouldProcess(StatePath, "Save the state"))
        {
            _state.Save(_runningDetector!);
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

    private void Write(Judgement judgement)
    {
        _hasWritten = true;
        if (judgement.Verdict.IsAnomaly && _anomalies.Count < MostAnomaliesCompared)
        {
            _anomalies.Add((judgement.Record.Index, judgement.Verdict.Reason));
        }

        WriteObject(new AnomalyResult(judgement.Verdict, judgement.Record, Piped(judgement.Record), Shown));
    }

    private PSObject? Piped(LogRecord record) => ReadsFiles ? null : _buffer.ObjectAt((int)record.Index);
}
