using System.Diagnostics;
using System.Management.Automation;
using Ace.Common;
using Ace.Logs;

namespace Ace.PowerShell.Reading;

/// <summary>
/// Passes on what happens while files are read: progress once it takes long, each warning once, and a flood of errors
/// as one.
/// </summary>
internal sealed class FileReporter(Cmdlet command, CancellationToken cancellation) : LogListener(cancellation)
{
    private const int ErrorsShownPerFile = 10;
    private const int NamesShown = 3;
    private const int ProgressId = 0xACE;

    private static readonly TimeSpan s_progressAfter = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan s_progressEvery = TimeSpan.FromSeconds(0.25);
    private static readonly TimeSpan s_summaryEvery = TimeSpan.FromMinutes(1);

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly Dictionary<string, BadLines> _badLines = [];
    private readonly HashSet<(string, string)> _warned = [];
    private readonly HashSet<(string Path, long Line)> _told = [];
    private readonly HashSet<(string Path, long Line)> _toldBefore = [];
    private readonly HashSet<string> _passedOver = [];
    private readonly List<string> _untoldNames = [];
    private TimeSpan _nextProgress = s_progressAfter;
    private TimeSpan _nextSummary;
    private bool _isShowingProgress;
    private bool _isFollowing;

    /// <summary>The files that could not be read to their end.</summary>
    public long FailedFiles { get; private set; }

    public long BadLineCount { get; private set; }

    /// <summary>Runs whenever the followed files have nothing more for now.</summary>
    public Action WhenIdle { get; set; } = () => { };

    public override void OnFault(string path, LogException fault)
    {
        if (fault.Text is null)
        {
            if (!_toldBefore.Contains((path, 0)))
            {
                FailedFiles++;
                _told.Add((path, 0));
                command.WriteError(Errors.BadFile(path, fault));
            }
        }
        else
        {
            OnBadLine(path, fault.Line, () => Errors.BadFile(path, fault));
        }
    }

    public void OnBadLine(string path, long line, Func<ErrorRecord> error)
    {
        BadLineCount++;
        if (!_badLines.TryGetValue(path, out BadLines? bad))
        {
            bad = new();
            _badLines[path] = bad;
        }

        if (bad.Shown < ErrorsShownPerFile)
        {
            bad.Shown++;
            _told.Add((path, line));
            if (!_toldBefore.Contains((path, line)))
            {
                command.WriteError(error());
            }

            return;
        }

        bad.Hide(line);
        command.WriteVerbose(error().ToString());
    }

    /// <summary>The files are about to be read from their start again. An error is not told twice.</summary>
    public void StartAgain()
    {
        _toldBefore.UnionWith(_told);
        _badLines.Clear();
        BadLineCount = 0;
    }

    /// <summary>A file that cannot be read is tried again and again, and that is told once.</summary>
    public void RememberFailedFiles() => _toldBefore.UnionWith(_told.Where(error => error.Line == 0));

    public override void OnWarning(string path, string warning)
    {
        if (_warned.Add((path, warning)))
        {
            command.WriteWarning($"{Errors.Place(path, 0)}: {warning}");
        }
    }

    public override void OnPassedOver(string path)
    {
        if (_passedOver.Add(path))
        {
            _untoldNames.Add(Path.GetFileName(path));
            command.WriteVerbose($"{Errors.Place(path, 0)}: Passed over, because it is no log.");
        }
    }

    public override void OnProgress(string path, double share) => OnWork("Reading", share, path);

    /// <summary>Shows the progress of any long work, and ends it on Ctrl+C.</summary>
    public void OnWork(string activity, double share, string? path = null)
    {
        Cancellation.ThrowIfCancellationRequested();
        if (_clock.Elapsed >= _nextProgress && !_isFollowing)
        {
            _nextProgress = _clock.Elapsed + s_progressEvery;
            _isShowingProgress = true;
            string status = path is null ? $"{100 * share:0}%" : Errors.Place(Path.GetFileName(path), 0);
            int percent = (int)(100 * Math.Min(share, 1));
            command.WriteProgress(new(ProgressId, activity, status) { PercentComplete = percent });
        }
    }

    // A followed file never ends, so its summaries come from time to time.
    public override void OnIdle()
    {
        _isFollowing = true;
        WhenIdle();
        if (_clock.Elapsed >= _nextSummary && (_isShowingProgress || _badLines.Count + _untoldNames.Count > 0))
        {
            _nextSummary = _clock.Elapsed + s_summaryEvery;
            Finish();
        }
    }

    public void Finish()
    {
        if (_isShowingProgress)
        {
            _isShowingProgress = false;
            command.WriteProgress(new(ProgressId, "Reading", "Done") { RecordType = ProgressRecordType.Completed });
        }

        foreach ((string path, BadLines bad) in _badLines.Where(file => file.Value.Hidden > 0))
        {
            command.WriteError(Errors.MoreBadLines(path, bad.Hidden, bad.FirstHidden, bad.LastHidden));
        }

        _badLines.Clear();
        _told.Clear();
        WarnOfPassedOver();
    }

    private void WarnOfPassedOver()
    {
        if (_untoldNames.Count == 0)
        {
            return;
        }

        string names = string.Join(", ", _untoldNames.Take(NamesShown).Select(name => Wording.Printable(name)));
        int others = _untoldNames.Count - NamesShown;
        string rest = others > 0 ? $" and {Wording.Count(others)} more, which -Verbose lists" : "";
        _untoldNames.Clear();
        command.WriteWarning($"Passed over what is no log: {names}{rest}.");
    }

    private sealed class BadLines
    {
        public long Shown { get; set; }

        public long Hidden { get; private set; }

        public long FirstHidden { get; private set; } = long.MaxValue;

        public long LastHidden { get; private set; } = long.MinValue;

        public void Hide(long line)
        {
            Hidden++;
            FirstHidden = Math.Min(FirstHidden, line);
            LastHidden = Math.Max(LastHidden, line);
        }
    }
}
