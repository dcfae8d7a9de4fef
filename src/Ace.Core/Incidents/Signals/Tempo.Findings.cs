namespace Ace.Incidents;

// What an episode is worth, and how it is put into words. To look back is to use what came after it too.
internal sealed partial class Tempo
{
    private const int LeastOfStanding = 10;

    // A clump in one second is no rate.
    private const double ShortestForRate = 30;

    private double UsualPerSecond => Math.Max(_usual.PerSecond, 0.5 / Math.Max(context.Clock.Active, 1));

    /// <summary>Tells all that is still open or standing, at the end of a search.</summary>
    public void Conclude()
    {
        if (_episode is { } episode)
        {
            Report(episode, isOpen: true);
        }

        if (Standing() is { } standing)
        {
            context.Tell(standing);
        }
    }

    private void Report(Episode episode, bool isOpen)
    {
        // Putting every harmless newcomer into words would cost more than all the rest.
        bool mayMatter =
            episode.WasTold
            || topic.Gravity >= Gravity.Troubling
            || episode.Count >= CountToDismiss
            || context.WantsTrifles;
        if (mayMatter && !context.IsLearning)
        {
            episode.WasTold = true;
            context.Tell(Describe(episode, isOpen, looksBack: false));
        }
    }

    private Finding Describe(Episode episode, bool isOpen, bool looksBack)
    {
        Culprit? culprit = CulpritOf(episode);
        string pattern = topic.Pattern;
        string seen = episode.IsRare
            ? DescribeRare(episode)
            : Phrases.Rate(episode.Count, episode.When, _usual.PerSecond);
        return new()
        {
            Kind = episode.IsRare ? FindingKind.NewMessage : FindingKind.Burst,
            Trouble = topic.Trouble,
            Subject = topic.Key,
            Lead = episode.First,
            When = episode.When,
            Severity = SeverityOf(episode, looksBack),
            Title = Phrases.InGroup(episode.IsRare ? pattern : $"Burst: {pattern}", topic.Group),
            Reason = culprit is null ? seen : $"{seen}; {culprit.Phrase}",
            Pattern = pattern,
            Occurrences = episode.Count,
            Keys =
                topic.Group.Length > 0
                    ? [topic.Group, .. episode.Actors.Keys.Take(Actors.MaxKeys - 1)]
                    : episode.Actors.Keys,
            Caller = culprit is { IsCaller: true } ? culprit.Name : null,
            IsOpen = isOpen,
            IsSummary = topic.IsSummary,
            IsHeading = topic.Shape.IsHeading,
            InHindsight = () => Describe(episode, isOpen, looksBack: true),
        };
    }

    private static Culprit? CulpritOf(Episode episode) => episode.Actors.Dominant(episode.Ordinary);

    private string DescribeRare(Episode episode)
    {
        string times = Phrases.Times(episode.Count, episode.When);
        string before = (episode.Earlier, context.HasBaseline) switch
        {
            (0, true) => "never in the baseline",
            (0, false) when episode.Before.Records <= CountToDismiss => "as the log begins",
            (0, false) => $"never in the {Phrases.Counted(episode.Before.Records - 1, "record")} before",
            _ => $"and {Phrases.Times(episode.Earlier, default)} before",
        };
        return $"Seen {times}, {before}";
    }

    private double SeverityOf(Episode episode, bool looksBack)
    {
        bool provedCommon = episode.IsRare
            ? !IsRare && episode.Count < CountToDismiss
            : episode.Count < 2 * _peak.Value;
        if (episode.IsDismissed || (looksBack && provedCommon))
        {
            return episode.IsDismissed ? 0 : Math.Min(topic.Gravity, NotWorthTelling) / 2.0;
        }

        int precedents = _precedents.WeightAgainst(episode.Occasion);
        bool hasCaller = CulpritOf(episode) is { IsCaller: true };
        if (episode.IsRare)
        {
            // A harmless newcomer can still swamp the log.
            double ofWholeLog = episode.Before.Records / Math.Max(episode.Before.Active, 1);
            double asFlood =
                episode.Before.Records < 100
                    ? 0
                    : Severity.OfBurst(0, episode.Count, Excess(episode, ofWholeLog), hasCaller);
            precedents = Math.Max(precedents, Math.Min(_precedents.CountBeside(episode.Occasion), 2));
            return Math.Max(SeverityOfRare(episode, looksBack), asFlood) - (Severity.PerPrecedent * precedents);
        }

        double severity = Severity.OfBurst(topic.Gravity, episode.Count, ExcessOf(episode), hasCaller);
        severity -= Severity.PerPrecedent * precedents;
        bool isLikeJob =
            topic.Gravity < Gravity.Troubling
            && !hasCaller
            && episode.Seconds < 2 * EventClock.Slack
            && episode.Count < 1000;
        severity -= isLikeJob ? Severity.OffJob : 0;
        if (!topic.IsSummary)
        {
            return severity;
        }

        // A burst that is mostly of one message is that message's to tell.
        return Math.Min(
            severity - Severity.OffSummary,
            episode.IsVaried ? Severity.MostOfSummary : NotWorthTelling + 5
        );
    }

    /// <summary>A fast burst is young when it is first looked at, so this goes by its own pace and not by half a minute.</summary>
    private bool IsAtUsualPace(Episode episode) => ExcessOf(episode, leastSeconds: 1) < LeastExcess;

    private double ExcessOf(Episode episode, double leastSeconds = ShortestForRate)
    {
        double excess = Excess(episode, UsualPerSecond, leastSeconds);
        return CulpritOf(episode) is { IsCaller: true } ? excess : Math.Min(excess, ExcessOverTraffic(episode));
    }

    private double SeverityOfRare(Episode episode, bool looksBack)
    {
        // Repeats add to it only if they come faster than the message ever did.
        long count = looksBack || IsBorneOut(episode) ? episode.Count : 1;
        double severity = Severity.OfNewMessage(topic.Gravity, count, topic.Novelty);
        if (context.HasBaseline)
        {
            // A job that went on for long after a failure did not die of it.
            double rest =
                (double)(context.Clock.Records - episode.After.Records)
                / (context.Clock.Records - context.BaselineRecords);
            return looksBack && !episode.First.HasTime ? severity - (Severity.OffSurvived * rest) : severity;
        }

        bool isAtStart = episode.Before.Records < 30 || episode.Before.Active < 5;
        double doubt = isAtStart ? Severity.OffStartUp : 0;
        if (!looksBack)
        {
            // Every routine error comes a first time, and most do so in the first day.
            double youth = Math.Max(0, 1 - (episode.Before.Active / EventClock.Day));
            bool hasOtherFailures = context.Failures > episode.Count + episode.Earlier && context.Surprises > 1;
            bool mayBeRoutine = hasOtherFailures || episode.Earlier > 0 || episode.Before.Records < 500;
            doubt += youth * (mayBeRoutine ? Severity.OffYoungLog : Severity.OffYoungLog / 2);
        }

        bool hasRoutineFailures = context.Failures - Total >= LeastOfStanding;
        return severity - doubt - Severity.OffNoisyLog(topic.Gravity, count, context.Surprises, hasRoutineFailures);
    }

    private static double Excess(Episode episode, double perSecond, double leastSeconds = ShortestForRate) =>
        episode.Count / (perSecond * Math.Max(episode.Seconds, leastSeconds));

    /// <summary>A few errors in a hundred requests are no burst just because requests are many.</summary>
    private double ExcessOverTraffic(Episode episode)
    {
        double share = (double)episode.Earlier / Math.Max(episode.Before.CalmRecords, 1);
        long traffic = episode.After.CalmRecords - episode.Before.CalmRecords;
        bool isSmallPart = topic.Gravity >= Gravity.Troubling && share < 0.1;
        return isSmallPart ? episode.Count / Math.Max(share * traffic, 1e-9) : double.MaxValue;
    }

    /// <summary>A failure that is too steady to be an episode, and yet fills the log, or began or ended within it.</summary>
    private Finding? Standing()
    {
        if (
            topic.IsSummary
            || topic.Gravity < Gravity.Failing
            || _isKnown
            || _usual.Count < LeastOfStanding
            || _first is null
        )
        {
            return null;
        }

        EventClock clock = context.Clock;
        Stretch life = Stretch.Of(_first).Until(_last!);

        // What was in an episode has been told as that.
        double steady = Math.Min(Total, _usual.Count + _runCount);
        double share = steady / (clock.Records - context.BaselineRecords);
        double expectedBefore = _usual.Count * _beforeFirst.Active / Math.Max(clock.Active - _beforeFirst.Active, 1);
        bool began = expectedBefore >= Significant && _beforeFirst.Records >= 30;
        double shareWhileAlive = steady / (Math.Abs(_last!.Record.Index - _first.Record.Index) + 1);
        bool ended = 4 * life.Seconds < clock.Active && Total >= 2 * LeastOfStanding && shareWhileAlive >= 0.1;
        if (!began && !ended && share < 0.1)
        {
            return null;
        }

        string times = Phrases.Times(Total, life);
        string reason = began
            ? $"Seen {times}, never in the {Phrases.Counted(_beforeFirst.Records - 1, "record")} before"
            : $"Seen {times}, {Math.Ceiling(100.0 * Total / clock.Records)}% of the log, from its start";
        return new()
        {
            Kind = began ? FindingKind.NewMessage : FindingKind.Burst,
            Trouble = topic.Trouble,
            Subject = ~topic.Key,
            Lead = _first,
            When = life,
            Severity = Severity.OfStanding(topic.Gravity, Total, share),
            Title = Phrases.InGroup(topic.Pattern, topic.Group),
            Reason = reason,
            Pattern = topic.Pattern,
            Occurrences = Total,
            IsOpen = clock.Now - LastAt <= 12 * life.Seconds / Total,
            IsStanding = true,
        };
    }
}
