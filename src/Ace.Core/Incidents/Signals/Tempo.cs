using System.Runtime.CompilerServices;

namespace Ace.Incidents;

/// <summary>
/// Watches how often one topic comes. Each record pours one unit into a bucket that drains faster than the usual rate,
/// so the bucket fills only in a burst, of whatever length, and the burst began when it was last empty. A topic with no
/// usual rate yet makes an episode of every appearance.
/// </summary>
internal sealed partial class Tempo(Topic topic, SignalContext context)
{
    private const double DrainFactor = 2.5;
    private const double LowestBurst = 5;
    private const double HotLevel = 2.5;
    private const double FullLevel = 10;

    // The log-likelihood ratio that steady random arrivals pass less than once in a million records.
    private const double Significant = 16;

    private const double Suggestive = 7;
    private const double LeastExcess = 2;

    private const int KeptOfRun = 16;
    private const int CountForRate = 5;
    private const int CountToDismiss = 8;
    private const int LongestHarmlessEpisode = 200;
    private const double NotWorthTelling = 35;

    private readonly Precedents _precedents = new();
    private readonly List<LogEvent> _run = [];
    private UsualRate _usual;
    private Peak _peak;
    private Progress _beforeRun;
    private long _runCount;
    private double _runHeight;
    private double _level;
    private double _learnedUntil;
    private bool _isKnown = topic.IsSummary;
    private Episode? _episode;

    // Its whole life, which only a search looks back on.
    private LogEvent? _first;
    private Progress _beforeFirst;
    private LogEvent? _last;

    // A record from a calm time.
    private LogEvent? _ordinary;

    public long Total { get; private set; }

    public double LastAt => _last?.At ?? 0;

    public bool IsInEpisode => _episode is not null;

    /// <summary>It was in the baseline, or is known to have come before.</summary>
    public bool IsKnown => _isKnown;

    private bool IsRare => !_isKnown && (_usual.Count < CountForRate || IsSeldomAndDire);

    private bool IsSeldomAndDire => topic.Gravity >= Gravity.Dire && _usual.PerSecond < 2 / EventClock.Day;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(LogEvent seen)
    {
        double gap = seen.At - LastAt;
        _last = seen;
        _isKnown |= context.IsLearning;
        if (Total++ == 0)
        {
            _first = seen;
            _beforeFirst = Progress.Of(context);
        }

        if (_episode is { } episode)
        {
            Continue(episode, seen, gap);
        }
        else
        {
            Pour(seen, gap);
        }
    }

    /// <summary>It has come before, though nothing is remembered of that.</summary>
    public void TakeAsKnown() => _isKnown = true;

    /// <summary>Ends an episode that has been quiet for long enough.</summary>
    public void Sweep(double now)
    {
        if (_episode is not { } episode)
        {
            return;
        }

        if (now >= EndOf(episode))
        {
            Close(episode, isNormal: false);
        }
        else
        {
            context.WakeAt(EndOf(episode));
        }
    }

    /// <summary>Takes all that a baseline did as normal.</summary>
    public void Settle()
    {
        if (_episode is { } episode)
        {
            Close(episode, isNormal: true);
        }

        LearnRun();
        _level = 0;
    }

    /// <summary>Ends its episode now, because the topic is being forgotten.</summary>
    public void Drop()
    {
        if (_episode is { } episode)
        {
            Close(episode, isNormal: false);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pour(LogEvent seen, double gap)
    {
        _level -= DrainFactor * _usual.PerSecond * gap;
        if (_level <= 0 || _runCount == 0)
        {
            LearnRun();
            _level = 0;
            _beforeRun = Progress.Of(context);
        }

        _level++;
        _runHeight = _level > _runHeight ? _level : _runHeight;
        if (_runCount++ >= KeptOfRun)
        {
            _run.RemoveAt(1);
        }

        _run.Add(seen);

        if (IsRare)
        {
            Open(seen, start: 0);
        }
        else if (_level >= LowestBurst && _level >= 2 * _peak.Value)
        {
            TestRun(seen);
        }
    }

    private void TestRun(LogEvent seen)
    {
        if (context.IsLearning || _beforeRun is not { Active: >= EventClock.Slack, Records: >= 30 })
        {
            LearnRun();
            return;
        }

        // Stray records may have come a little before the burst did.
        int start = 0;
        double best = 0;
        for (int i = 0; i < _run.Count; i++)
        {
            double evidence = _usual.EvidenceOfRise(
                CountFrom(i),
                seen.At - _run[i].At,
                _beforeRun.Active - _learnedUntil
            );
            if (evidence > best)
            {
                best = evidence;
                start = i;
            }
        }

        if (best >= Significant)
        {
            Open(seen, PastStrays(start));
        }
        else if (_runCount > _usual.Count + KeptOfRun)
        {
            // The run is most of what is known, so it is the usual rate that was wrong.
            _runHeight = 0;
            _level = 0;
            LearnRun();
        }
    }

    /// <summary>A stray adds to the evidence if it is near enough, but gaps far longer than the later ones give it away.</summary>
    private int PastStrays(int start)
    {
        const double StrayGap = 4;
        for (int next = _run.Count - (int)LowestBurst; next > start; next--)
        {
            double meanGap = Math.Max(_run[^1].At - _run[next].At, 1) / (CountFrom(next) - 1);
            double meanGapBefore = (_run[next].At - _run[start].At) / (CountFrom(start) - CountFrom(next));
            double gap = _run[next].At - _run[next - 1].At;
            if (meanGapBefore > StrayGap * meanGap && gap > Math.Max(2 * meanGap, 0.03 / UsualPerSecond))
            {
                return next;
            }
        }

        return start;
    }

    /// <summary>The run's first record is kept, and its latest ones.</summary>
    private long CountFrom(int kept) => kept == 0 ? _runCount : _run.Count - kept;

    private void LearnRun()
    {
        if (_runCount > 0)
        {
            Learn(_runCount, context.Clock.Active);
            _peak.Add(_runHeight, context.Clock.Now);

            // The records just before a burst may be its first ones, and a run of one is the least likely to be.
            _ordinary = _runCount == 1 || _ordinary is null ? _run[0] : _ordinary;
            ClearRun();
        }
    }

    private void Learn(long count, double until)
    {
        _usual.Add(count, Math.Max(0, until - _learnedUntil));
        _learnedUntil = until;
    }

    private void ClearRun()
    {
        _run.Clear();
        _runCount = 0;
        _runHeight = 0;
    }
}
