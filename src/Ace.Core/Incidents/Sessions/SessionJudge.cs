using Ace.Common;
using Ace.Storage;

namespace Ace.Incidents;

/// <summary>
/// Judges a session by its oddest fact: a step that it has and few others do, or that it lacks and nearly all have.
/// Sessions with the same oddest fact are one finding.
/// </summary>
internal sealed class SessionJudge(SignalContext context)
{
    private const int MaxSteps = 4096;
    private const int SessionsToJudge = 20;

    // A step that speaks of trouble may be this common and still be odd. A harmless one must be far rarer.
    private const double MostWithTrouble = 0.05;
    private const double MostWithHarmless = 0.01;
    private const double MostLacking = 0.08;

    private const double QuietToEnd = EventClock.Hour;

    private static readonly Section s_section = new("SJDG", Version: 1);

    private readonly Dictionary<ulong, StepCounts> _steps = [];
    private readonly SortedDictionary<ulong, OddSessions> _odd = [];
    private long _records;

    // Kept to save a search for each session. Null when the counts have changed.
    private KeyValuePair<ulong, StepCounts>[]? _usualSteps;

    public long Sessions { get; private set; }

    /// <summary>About the longest that a normal session takes to have all its usual steps.</summary>
    public double Patience => 10 * UsualSteps.Select(step => step.Value.MeanDelay).DefaultIfEmpty().Max();

    private KeyValuePair<ulong, StepCounts>[] UsualSteps =>
        _usualSteps ??= [
            .. _steps.Where(step => step.Value.Sessions >= (1 - MostLacking) * Sessions).OrderBy(step => step.Key),
        ];

    /// <summary>Counts a record. True if it may turn out to be the odd step of its session.</summary>
    public bool Note(MessageWatch message)
    {
        _records++;
        if (!_steps.TryGetValue(message.Key, out StepCounts? step) && _steps.Count < MaxSteps)
        {
            step = new(message.Topic);
            _steps[message.Key] = step;
        }

        return step is not null && (++step.Records < 100 || step.Records < _records / 100);
    }

    public void Learn(Session session)
    {
        Sessions++;
        _usualSteps = null;
        for (int i = 0; i < session.Steps.Count; i++)
        {
            _steps
                .GetValueOrDefault(session.Steps[i].Key)
                ?.Add(session.Steps[i].Delay, isEnding: i == session.Steps.Count - 1);
        }
    }

    /// <param name="session">One that has been learned.</param>
    /// <param name="logStart">A session near it may have begun before the log did.</param>
    /// <param name="now">The present, which in a quiet log is later than its last record.</param>
    public void Judge(Session session, double logStart, double now)
    {
        if (Sessions < SessionsToJudge || context.IsLearning)
        {
            return;
        }

        (ulong Step, LogEvent Lead, bool Lacks)? fact = OddStep(session) ?? MissingStep(session, logStart, now);
        if (fact is not (ulong step, LogEvent lead, bool lacks))
        {
            return;
        }

        if (!_odd.TryGetValue(step, out OddSessions? odd) || odd.LacksStep != lacks)
        {
            odd = new(lead, lacks);
            _odd[step] = odd;
        }

        odd.Add(session.Key, lead.At, now);
        if (long.IsPow2(odd.Count))
        {
            Tell(step, odd, isOpen: true);
        }

        context.WakeAt(now + QuietToEnd);
    }

    /// <summary>Forgets the sessions so far, which have turned out to have been cut short.</summary>
    public void StartAgain()
    {
        foreach ((ulong step, OddSessions odd) in _odd)
        {
            Tell(step, odd, isOpen: false);
        }

        foreach ((ulong key, StepCounts step) in _steps.ToArray())
        {
            _steps[key] = new(step.Topic) { Records = step.Records };
        }

        _odd.Clear();
        _usualSteps = null;
        Sessions = 0;
    }

    public void Sweep(double now)
    {
        foreach ((ulong step, OddSessions odd) in _odd.ToArray())
        {
            if (now < odd.JudgedAt + QuietToEnd)
            {
                context.WakeAt(odd.JudgedAt + QuietToEnd);
                continue;
            }

            Tell(step, odd, isOpen: false);
            _odd.Remove(step);
        }
    }

    public void Conclude()
    {
        foreach ((ulong step, OddSessions odd) in _odd)
        {
            Tell(step, odd, isOpen: context.Clock.Now - odd.LastAt < Math.Max(Patience, EventClock.Slack));
        }
    }

    public void Read(ModelReader reader)
    {
        using ModelReader.SectionScope section = reader.Enter(s_section);
        Sessions = reader.Count();
        _records = reader.Count();
        reader.List(() => _steps[reader.Hash()] = StepCounts.Read(reader), MaxSteps);
        reader.List(() => _odd[reader.Hash()] = OddSessions.Read(reader), MaxSteps);
        ModelReader.Require(_odd.Keys.All(_steps.ContainsKey));
    }

    public void Write(ModelWriter writer)
    {
        using ModelWriter.SectionScope section = writer.Begin(s_section);
        writer.Integers([Sessions, _records]);
        writer.List(_steps.OrderBy(step => step.Key), step =>
        {
            writer.Hash(step.Key);
            step.Value.Write(writer);
        });
        writer.List(_odd, odd =>
        {
            writer.Hash(odd.Key);
            odd.Value.Write(writer);
        });
    }

    private (ulong, LogEvent, bool)? OddStep(Session session)
    {
        (ulong, LogEvent, bool)? oddest = null;
        (bool IsTroubling, long Others) best = (false, long.MinValue);
        foreach (SessionStep taken in session.Steps)
        {
            if (!_steps.TryGetValue(taken.Key, out StepCounts? step))
            {
                continue;
            }

            bool isTroubling = step.Topic.Gravity >= Gravity.Troubling;
            double most = isTroubling ? Math.Max(MostWithTrouble * Sessions, 1) : MostWithHarmless * Sessions;
            (bool, long) rank = (isTroubling, Sessions - step.Sessions);
            if (step.Sessions <= most && rank.CompareTo(best) > 0)
            {
                best = rank;
                oddest = (taken.Key, taken.Record ?? session.Last, false);
            }
        }

        return oddest;
    }

    /// <summary>The earliest usual step that it lacks, unless the log's start or end may have cut that off.</summary>
    private (ulong, LogEvent, bool)? MissingStep(Session session, double logStart, double now)
    {
        KeyValuePair<ulong, StepCounts>[] missing =
        [
            .. UsualSteps.Where(step => !session.Has(step.Key)).OrderBy(step => step.Value.MeanDelay),
        ];
        if (missing is not [var earliest, ..])
        {
            return null;
        }

        double reach = (Patience / 2) + 1;
        bool lacksOpening = UsualSteps.All(step => step.Value.MeanDelay >= earliest.Value.MeanDelay);
        bool isCutAtStart = lacksOpening && session.Start - logStart < reach;
        bool isCutAtEnd = now - session.Start < reach;
        return isCutAtStart || isCutAtEnd ? null : (earliest.Key, session.Last, true);
    }

    private void Tell(ulong key, OddSessions odd, bool isOpen)
    {
        StepCounts step = _steps[key];
        string pattern = step.Topic.Pattern;
        string sessions = Phrases.Counted(odd.Count, "session");
        string title = (odd.LacksStep, IsEnding: 2 * step.Endings > step.Sessions) switch
        {
            (true, true) => $"{sessions} never ended with '{pattern}'",
            (true, false) => $"{sessions} without '{pattern}'",
            _ => $"{sessions} with '{pattern}'",
        };
        double start = step switch
        {
            _ when odd.LacksStep => 56,
            { Topic.Gravity: >= Gravity.Troubling } => Math.Max(step.Topic.Gravity + 6, 54),
            _ when step.Sessions <= MostWithHarmless * Sessions / 3 => 50,
            _ => 46,
        };
        context.Tell(
            new()
            {
                Kind = FindingKind.OddSession,
                Trouble = odd.LacksStep ? Finding.TroubleOf("lack", step.Topic.Trouble) : step.Topic.Trouble,
                Subject = TextHash.Combine(key, 1),
                Lead = odd.Lead,
                When = Stretch.Of(odd.Lead).Until(odd.LastAt),
                Severity = start + (2 * Severity.Doublings(odd.Count, most: 8)),
                Title = title,
                Reason =
                    $"{Wording.Count(step.Sessions)} of {Phrases.Counted(Sessions, "session")} have this step. "
                    + $"The first odd one is {Wording.Printable(odd.Keys[0])}",
                Pattern = pattern,
                Occurrences = odd.Count,
                Keys = [.. odd.Keys],
                IsOpen = isOpen,
            }
        );
    }
}
