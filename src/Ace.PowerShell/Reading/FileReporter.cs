using System.Diagnostics;
using System.Management.Automation;
using Ace.Logs;

namespace Ace.PowerShell.Reading;

/// <summary>Passes on what happens while files are read: progress once it takes long, each warning once, and a flood of errors as one.</summary>
internal sealed class FileReporter(Cmdlet command, CancellationToken cancellation) : LogListener(cancellation)
{
    private const int ErrorsShownPerFile = 10;
    private const int ProgressId = 0xACE;

    private static readonly TimeSpan s_progressAfter = TimeSpan.FromSeconds(1),
        s_progressEvery = TimeSpan.FromSeconds(0.25),
        s_summaryEvery = TimeSpan.FromMinutes(1);

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly Dictionary<string, BadLines> _badLines = [];
    private readonly HashSet<(string, string)> _warned = [];
    private TimeSpan _nextProgress = s_progressAfter,
        _nextSummary;
    private bool _isShowingProgress,
        _isFollowing;

    /// <summary>The files that could not be read to their end.</summary>
    public long FailedFiles { get; private set; }

    public long BadLineCount { get; private set; }

    /// <summary>Runs whenever the followed files have nothing more for now.</summary>
    public Action WhenIdle { get; set; } = () => { };

    public override void OnFault(string path, LogException fault)
    {
        if (fault.Text is null)
        {
            FailedFiles++;
            command.WriteError(Errors.BadFile(path, fault));
        }
        else
        {
            OnBadLine(path, fault.Line, () => Errors.BadFile(path, fault));
        }
    }

    public void OnBadLine(string path, long line, Func<ErrorRecord> error)
    {
        BadLineCount++;
        BadLines bad = _badLines.TryGetValue(path, out BadLines? known) ? known : _badLines[path] = new();
        if (bad.Shown++ < ErrorsShownPerFile)
        {
            command.WriteError(error());
            return;
        }

        (bad.First, bad.Last) =
            bad.Hidden++ == 0 ? (line, line) : (Math.Min(bad.First, line), Math.Max(bad.Last, line));
        command.WriteVerbose(error().ToString());
    }

    public override void OnWarning(string path, string warning)
    {
        if (_warned.Add((path, warning)))
        {
            command.WriteWarning($"{Errors.Place(path, 0)}: {warning}");
        }
    }

    public override void OnProgress(string path, double share) => OnWork("Reading", share, path);

    /// <summary>Shows the progress of any long work, and ends it on Ctrl+C.</summary>
    public void OnWork(string activity, double share, string? path = null)
    {
        Cancellation.ThrowIfCancellationRequested();
        if (_clock.Elapsed >= _nextProgress && !_isFollowing)
        {
            (_nextProgress, _isShowingProgress) = (_clock.Elapsed + s_progressEvery, true);
            command.WriteProgress(
                new(ProgressId, activity, path is null ? $"{100 * share:0}%" : Errors.Place(Path.GetFileName(path), 0))
                {
                    PercentComplete = (int)(100 * Math.Min(share, 1)),
                }
            );
        }
    }

    // A followed file never ends, so its summaries come from time to time.
    public override void OnIdle()
    {
        _isFollowing = true;
        WhenIdle();
        if (_clock.Elapsed >= _nextSummary && (_isShowingProgress || _badLines.Count > 0))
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
            command.WriteError(Errors.MoreBadLines(path, bad.Hidden, bad.First, bad.Last));
        }

        _badLines.Clear();
    }

    private sealed class BadLines
    {
        public long Shown { get; set; }

        public long Hidden { get; set; }

        public long First { get; set; }

        public long Last { get; set; }
    }
}
