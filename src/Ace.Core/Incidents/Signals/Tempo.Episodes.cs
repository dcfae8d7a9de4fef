namespace Ace.Incidents;

// The life of an episode, from the record that opens it to what is learned when it ends.
internal sealed partial class Tempo
{
    private void Open(LogEvent seen, int start)
    {
        var now = Progress.Of(context);
        long count = CountFrom(start);
        Progress before =
            start == 0
                ? _beforeRun
                : now with
                {
                    Active = Math.Max(_beforeRun.Active, now.Active - (seen.At - _run[start].At)),
                };
        if (start > 0)
        {
            Learn(_runCount - count, before.Active);
        }

        Episode episode = new(_run[start], before)
        {
            IsRare = IsRare,
            Earlier = Total - count,
            Ordinary = _ordinary,
        };
        foreach (LogEvent kept in _run[start..^1])
        {
            episode.Extend(kept, now);
        }

        episode.Extend(seen, now, unseen: count - 1 - episode.Count);
        if (episode is { IsRare: true, Earlier: 0 } && topic.Gravity >= Gravity.Failing)
        {
            context.CountSurprise();
        }

        ClearRun();
        _episode = episode;
        _level = Math.Min(_level, FullLevel);
        Review(episode);
    }

    private void Continue(Episode episode, LogEvent seen, double gap)
    {
        _level = Math.Min(Math.Max(0, _level - (DrainIn(episode) * gap)) + 1, FullLevel);
        if (!episode.IsRare && _level < HotLevel)
        {
            episode.AddStraggler();
            return;
        }

        episode.Extend(seen, Progress.Of(context));
        if (episode.Seconds > EventClock.Day)
        {
            Close(episode, isNormal: true);
        }
        else if (episode.Count >= episode.NextReport)
        {
            Review(episode);
        }
        else
        {
            context.WakeAt(EndOf(episode));
        }
    }

    private void Review(Episode episode)
    {
        episode.NextReport = episode.Count + 1 + (episode.Count / 4);
        if (IsOrdinary(episode))
        {
            Close(episode, isNormal: true);
            return;
        }

        Report(episode, isOpen: true);
        context.WakeAt(EndOf(episode));
    }

    /// <summary>It need not be followed to its end, during which no real burst could be seen.</summary>
    private bool IsOrdinary(Episode episode)
    {
        if (episode.Count < CountToDismiss)
        {
            return false;
        }

        if (episode.IsRare ? !IsBorneOut(episode) : IsAtUsualPace(episode))
        {
            return true;
        }

        return episode.Count >= LongestHarmlessEpisode && SeverityOf(episode, looksBack: false) < NotWorthTelling;
    }

    /// <summary>At its pace it would have come before, and did not. One record never shows that, nor does a log's start.</summary>
    private bool IsBorneOut(Episode episode)
    {
        double byTime = _usual.EvidenceOfRise(episode.Count, episode.Seconds, episode.Before.Active - _learnedUntil);
        double byRecords =
            (double)episode.Count
            * episode.Before.Records
            / Math.Max(episode.After.Records - episode.Before.Records, 1);

        // Where the stamps are only dates, a whole log may have one time.
        return (context.Clock.Active > 0 ? Math.Min(byTime, byRecords) : byRecords) >= Suggestive;
    }

    private double DrainIn(Episode episode) =>
        Math.Max(2 * _usual.PerSecond, episode.Count / Math.Max(episode.Seconds, EventClock.Slack) / 3);

    private static double EndOf(Episode episode)
    {
        double meanGap = episode.Seconds / episode.Count;
        double forRare = episode.IsRare ? Math.Min(episode.Before.Active / 20, EventClock.Hour / 4) : 0;
        double patience = Math.Max(
            Math.Max(2 * EventClock.Slack, forRare),
            Math.Min(12 * meanGap, 6 * EventClock.Hour)
        );
        return episode.Last.At + patience;
    }

    /// <summary>What was worth telling is not learned, so that it is told again if it returns, until it is routine.</summary>
    private void Close(Episode episode, bool isNormal)
    {
        _episode = null;
        _level = 0;
        bool isBorneOut = IsBorneOut(episode);
        episode.IsDismissed =
            episode.Count >= CountToDismiss && (episode.IsRare ? !isBorneOut : IsAtUsualPace(episode));
        Report(episode, isOpen: false);
        isNormal |=
            !isBorneOut
            || SeverityOf(episode, looksBack: false) < NotWorthTelling
            || _precedents.WeightAgainst(episode.Occasion) >= Precedents.Routine;
        if (!episode.IsDismissed)
        {
            _precedents.Add(episode.Occasion);
        }

        if (!isNormal)
        {
            Learn(0, episode.Before.Active);
            _learnedUntil = episode.After.Active;
            Learn(episode.Stragglers, context.Clock.Active);
            return;
        }

        // A new pace that has lasted replaces the old one.
        if (episode.Seconds > EventClock.Day || (isBorneOut && episode is { Earlier: 0, Count: >= CountToDismiss }))
        {
            _usual = default;
            _learnedUntil = episode.Before.Active;
        }

        Learn(episode.Count + episode.Stragglers, context.Clock.Active);
        if (!episode.IsDismissed)
        {
            _peak.Add(episode.Count - (DrainFactor * _usual.PerSecond * episode.Seconds), context.Clock.Now);
        }

        _ordinary = episode.First;
    }
}
