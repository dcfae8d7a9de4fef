using Ace.Incidents;
using Ace.Logs;
using Ace.Records;

namespace Ace.Bench.Data;

/// <summary>Searches and streams with the defaults, as Find-AceIncident runs them.</summary>
internal static class IncidentTrials
{
    public static IEnumerable<LogEvent> Events(IEnumerable<string> lines, MonitorOptions? options = null)
    {
        LineFeed feed = new(new(), new());
        return Events(lines.SelectMany(line => feed.Add(line)).Concat(feed.Finish()), options);
    }

    public static IEnumerable<LogEvent> Events(IEnumerable<LogRecord> records, MonitorOptions? options = null) =>
        records.Select(new EventReader((options ?? new()).ForEvents, _ => { }).Read);

    /// <summary>Of a file, or of the files in a folder.</summary>
    public static IEnumerable<LogEvent> EventsAt(string path)
    {
        string[] files = Directory.Exists(path) ? [.. Directory.GetFiles(path).Order(StringComparer.Ordinal)] : [path];
        return new EventFiles(new(), new(), new EventReader(new MonitorOptions().ForEvents, _ => { }).Read).Of(files);
    }

    public static List<IncidentSummary> Search(
        IEnumerable<LogEvent> events,
        IEnumerable<LogEvent>? baseline = null,
        MonitorOptions? options = null,
        List<string>? warnings = null
    )
    {
        IncidentSearch search = new(options ?? new(), warning => warnings?.Add(warning), sorts: true);
        if (baseline is not null)
        {
            search.LearnBaseline(baseline);
        }

        foreach (LogEvent next in events)
        {
            search.Add(next);
        }

        return search.Finish(new());
    }

    public static List<IncidentSummary> Stream(IEnumerable<LogEvent> events, IncidentMonitor? monitor = null)
    {
        monitor ??= new(new());
        MonitorRun run = new(new(), _ => { });
        foreach (LogEvent next in events)
        {
            monitor.Add(next, run);
        }

        monitor.Pause(run, DateTime.UtcNow, hasRead: true);
        return run.Told;
    }

    /// <summary>True if the incident is about the planted fault, and starts within two minutes of it.</summary>
    public static bool Shows(this IncidentSummary incident, Planted planted)
    {
        double offBy = (new DateTime(incident.StartTicks) - SeededLog.Start).TotalSeconds - planted.Start;
        return incident.IsAbout(planted.Fault) && Math.Abs(offBy) <= 120;
    }

    public static bool IsAbout(this IncidentSummary incident, Fault fault)
    {
        string expected = fault switch
        {
            Fault.Crash => "Unhandled exception",
            Fault.Flood => $"from {SeededLog.Attacker}",
            Fault.StoppedHeartbeat => "Silence: 'Heartbeat sent'",
            Fault.Slowdown => "Slow: Served",
            _ => "Payment <*> timed out",
        };
        return $"{incident.Title} {incident.Reason}".Contains(expected, StringComparison.Ordinal);
    }

    /// <summary>Ten faults, two of each sort, spread over a month after its first two days.</summary>
    public static Planted[] FaultsOfMonth(int seed)
    {
        Common.SeededRandom random = new(seed);
        return
        [
            .. Enumerable
                .Range(0, 10)
                .Select(i => Plant((Fault)(i % 5), (2 * 86400) + (i * 235_000) + random.Next(150_000))),
        ];
    }

    public static Planted Plant(Fault fault, int start) => new(fault, start, fault == Fault.Crash ? 45 : 900);
}
