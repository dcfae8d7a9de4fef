using Ace.Common;
using Ace.Incidents;
using Ace.Records;

namespace Ace.PowerShell.Commands;

// A search: it reads all the input, and then gives the incidents, worst first.
public sealed partial class FindAceIncidentCommand
{
    private IncidentSearch? _search;

    private void BeginSearch(bool sorts)
    {
        _doubts.Clear();
        _search = this.CheckSettings(() => new IncidentSearch(_settings, doubt => _doubts.Add(doubt), sorts));
        if (Baseline.Length > 0)
        {
            this.CheckSettings(() => _search.LearnBaseline(BaselineEvents()));
        }
    }

    private void EndSearch()
    {
        if (HasFiles)
        {
            SearchFiles(ListFiles());
        }

        Reporter.Finish();
        List<IncidentSummary> incidents = _search!.Finish(_query, Cancellation);
        WriteWarnings(_doubts);
        if (Since is not null && _search is { HasTimes: false, Records: > 0 })
        {
            WriteWarning("The records have no times, so -Since leaves nothing out.");
        }

        incidents.ForEach(incident => WriteObject(new IncidentResult(incident)));
        if (incidents.Count == 0)
        {
            ExplainEmptySearch();
        }

        if (_search.SuggestedSession is { } session)
        {
            this.WriteNote($"The records seem to belong to sessions. To find the odd ones, add: -Session '{session}'");
        }
    }

    /// <summary>Sorting costs time and memory, so files are read again with it only once they prove to need it.</summary>
    private void SearchFiles(List<string> files)
    {
        if (!TrySearch(files, needsOrder: ReadsFiles))
        {
            Reporter.StartAgain();
            BeginSearch(sorts: true);
            TrySearch(files, needsOrder: false);
        }
    }

    /// <summary>False if it stopped because the records are out of order.</summary>
    private bool TrySearch(List<string> files, bool needsOrder)
    {
        IncidentSearch search = _search!;
        (LogEvent Event, RecordException Fault)? refused = null;
        _input.Relay(files, Take);
        if (refused is (var seen, var fault))
        {
            ThrowTerminatingError(Errors.BadRecord(fault, Errors.Place(seen.Record.Path!, seen.Record.Line), null));
        }

        return !(needsOrder && search.IsOutOfOrder);

        bool Take(LogEvent next)
        {
            try
            {
                search.Add(next);
                return !(needsOrder && search.IsOutOfOrder);
            }
            catch (RecordException slow)
            {
                refused = (next, slow);
                return false;
            }
        }
    }

    /// <summary>No output would pass for a clean bill of health.</summary>
    private void ExplainEmptySearch()
    {
        if (_search!.Records == 0)
        {
            if (!HasFiles && _input.Refused == 0)
            {
                WriteWarning("There were no records to search.");
            }

            return;
        }

        long ignored = _query.Ignored.Counts.Values.Sum();
        string others = ignored > 0 ? $" but {Wording.Count(ignored)} ignored" : "";
        bool hasOnlyRoutineFailures = _search.Failures > 0 && ignored == 0 && Since is null && MinSeverity is null;
        string failures = hasOnlyRoutineFailures
            ? $" {Wording.Count(_search.Failures)} of them speak of a failure, but none stands out."
            : "";
        string since =
            _search.LatestTicks < _query.SinceTicks && _search.HasTimes ? " All of them are from before -Since." : "";
        string advice = Top is null ? " -Top 5 shows the nearest." : "";
        string times = _search.HasTimes ? "" : " They have no times, so silences could not be found.";
        this.WriteNote(
            $"No incidents{others}: {Wording.RecordsWere(_search.Records)} read.{failures}{times}{since}{advice}"
        );
    }
}
