using System.Diagnostics;
using Ace.Common;
using Ace.Incidents;
using Ace.Logs;

namespace Ace.PowerShell.Commands;

// A stream: a monitor takes the records in turn, and incidents are given as they happen.
public sealed partial class FindAceIncidentCommand
{
    private static readonly TimeSpan s_pause = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan s_saveEvery = TimeSpan.FromSeconds(30);

    private readonly WatchState _watch = new();
    private IncidentMonitor _monitor = null!;
    private MonitorRun _run = null!;
    private SearchState<IncidentMonitor>? _state;
    private IReadOnlyList<Bookmark> _bookmarks = [];
    private bool _isFirstRun;
    private long _taken;

    // Null while there is no state file yet.
    private long? _takenAtSave;

    private protected override bool Follows => Wait;

    /// <summary>With a state, results wait for the save. In a first run they wait to be told from the past.</summary>
    private bool HoldsResults => _state is not null || (Wait && _isFirstRun);

    private protected override void Release()
    {
        _watch.IsOpen = false;
        _state?.Dispose();
    }

    private protected override bool Owns(string file) => _state?.Owns(file) == true;

    private void OpenMonitor()
    {
        this.CheckSettings(RefuseMixedModes);
        _state = StatePath is null ? null : new(this, ResolveTarget(StatePath, endsScript: true));
        IncidentMonitor? known = Monitor ?? _state?.Open(Cancellation);
        _bookmarks = _state?.Bookmarks ?? [];
        _isFirstRun = known is null;
        _takenAtSave = _isFirstRun ? null : 0;
        _monitor = known ?? this.CheckSettings(() => new IncidentMonitor(_settings));
        this.CheckSettings(RequireSameSettings);
        if (Monitor is null)
        {
            _monitor.Options = _monitor.Options with { MinSeverity = _settings.MinSeverity };
        }

        _settings = _monitor.Options;
    }

    private void RefuseMixedModes()
    {
        if (Top is not null)
        {
            throw new ArgumentException(
                "A stream gives incidents as they happen, so it has no -Top. Use -MinSeverity."
            );
        }

        if (Monitor is not null && (StatePath is not null || Baseline.Length > 0 || MinSeverity is not null))
        {
            throw new ArgumentException(
                "-Monitor brings its own history and settings, so it takes no -StatePath, -Baseline or -MinSeverity. "
                    + "Give the last two to New-AceMonitor."
            );
        }
    }

    private void RequireSameSettings()
    {
        foreach (((string name, string given), (_, string kept)) in _settings.Fixed.Zip(_monitor.Options.Fixed))
        {
            if (given.Length > 0 && given != kept)
            {
                throw new ArgumentException(
                    $"The monitor keeps the settings that it was made with, and its {name} is '{Wording.Printable(kept)}'. "
                        + $"Leave -{name} out, or start with a new monitor or -StatePath."
                );
            }
        }
    }

    private void BeginStream()
    {
        _run = new(_query, doubt => _doubts.Add(doubt));
        if (_isFirstRun && Baseline.Length > 0)
        {
            this.CheckSettings(() => _monitor.LearnBaseline(BaselineEvents(), _run));
        }
    }

    private void AddToStream(LogEvent next)
    {
        _taken++;
        _monitor.Add(next, _run);
        if (_doubts.Count > 0)
        {
            WriteDoubts();
        }

        if (_run.Told.Count > 0 && !HoldsResults)
        {
            WriteTold();
        }
    }

    private void EndStream()
    {
        List<string> files = HasFiles ? ListFiles() : [];
        if (Wait)
        {
            Watch(files);
            return;
        }

        TakeAll(_state is null || !HasFiles ? _input.OfFiles(files) : NewEvents(files));
        Reporter.Finish();
        Pause(hasRead: _taken > 0);
        bool hasNews = _run.Told.Count > 0;
        SaveAndTell();
        if (!hasNews && _state is not null)
        {
            this.WriteNote(
                $"No news: {Wording.RecordsWere(_taken)} read, and {Phrases.Counted(_monitor.OpenIncidents, "incident")} still open.",
                isScheduled: true
            );
        }
    }

    private void Watch(List<string> files)
    {
        _watch.IsOpen = true;
        var sinceSave = Stopwatch.StartNew();
        while (true)
        {
            long before = _taken;
            TakeAll(NewEvents([.. files.Union(ListWatchedFiles()).Where(File.Exists)]));
            bool wasFirstRun = _isFirstRun;
            Pause(hasRead: _taken > before || wasFirstRun);
            if (_run.Told.Count > 0 || wasFirstRun || sinceSave.Elapsed >= s_saveEvery)
            {
                SaveAndTell();
                _state?.Confirm();
                sinceSave.Restart();
            }

            Reporter.RememberFailedFiles();
            Reporter.OnIdle();
            Cancellation.WaitHandle.WaitOne(s_pause);
            Cancellation.ThrowIfCancellationRequested();
        }
    }

    private IEnumerable<LogEvent> NewEvents(List<string> files)
    {
        NewRecords unread = new(_bookmarks, OptionsWith(Culture), Reporter);
        _bookmarks = unread.Bookmarks;
        return _input.OfNewRecords(unread, [.. files.Where(file => !Owns(file))]);
    }

    private void Pause(bool hasRead)
    {
        _monitor.Pause(_run, DateTime.UtcNow, hasRead, isWatching: Wait);
        WriteDoubts();
        int past = _isFirstRun && HoldsResults ? Backlog.DropOld(_run.Told, _monitor.LatestTime) : 0;
        _isFirstRun = false;
        if (past > 0)
        {
            this.WriteNote(
                $"The log's past has been learned. It had {Phrases.Counted(past, "incident")}, now over, "
                    + "which a search without -StatePath or -Wait shows.",
                isScheduled: true
            );
        }
    }

    // The save stands only once the results have been dealt with, so a kill repeats them and never loses them.
    private void SaveAndTell()
    {
        if (_state is not null && _taken == 0 && _input.Refused + Reporter.BadLineCount > 0 && !Wait)
        {
            WriteWarning(
                "No record could be used, so the state stays as it was and the next run will read them again. "
                    + "Check the parameters that say how to read them."
            );
        }
        else if (_state is not null && HasUnsavedChanges() && ShouldProcess(StatePath, "Save the state"))
        {
            _state.Bookmarks = _bookmarks;
            _state.Save(_monitor);
            _takenAtSave = _taken;
        }

        try
        {
            WriteTold();
        }
        catch (Exception stop) when (Downstream.HasFailed(this, stop) || _run.Told.Count > 0)
        {
            // Select-Object -First has not failed, but it would lose the incidents that it did not wait for.
            _state?.Abandon();
            throw;
        }
    }

    /// <summary>What the clock alone did to the monitor, it does again in the next run.</summary>
    private bool HasUnsavedChanges() =>
        _taken != _takenAtSave
        || _run.Told.Count > 0
        || !Bookmark.ToBytes(_bookmarks).AsSpan().SequenceEqual(Bookmark.ToBytes(_state!.Bookmarks));

    private void WriteTold()
    {
        while (_run.Told is [var incident, ..])
        {
            _run.Told.RemoveAt(0);
            WriteObject(new IncidentResult(incident) { Watch = _watch });
        }
    }

    private void WriteDoubts()
    {
        foreach (string doubt in _doubts)
        {
            _input.Warn(doubt);
        }

        _doubts.Clear();
    }
}
