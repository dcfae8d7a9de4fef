using System.Globalization;
using Ace.Bench.Data;
using Ace.Incidents;
using static Ace.Bench.Data.IncidentTrials;

namespace Ace.Bench;

/// <summary>Whether Find-AceIncident, with its defaults, leads with what went wrong.</summary>
internal static class IncidentBench
{
    private const int Hours = 6 * 3600;

    public static void RunSeeded()
    {
        const int Seeds = 20;
        Report.Heading("Incidents in seeded logs of six hours");
        foreach (Fault fault in Enum.GetValues<Fault>())
        {
            int right = Enumerable.Range(1, Seeds).Count(seed => ComesFirst(fault, seed));
            Report.Target(
                $"{fault}",
                $"{right} of {Seeds}",
                "first, with at most one other",
                $"{Seeds}",
                right == Seeds
            );
        }

        int inCalm = Enumerable.Range(101, Seeds).Sum(seed => Search(EventsOf(new(seed, Hours))).Count);
        Report.Target("Twenty calm logs", $"{inCalm} incidents", "", "at most 2", inCalm <= 2);
    }

    public static void RunReal()
    {
        Report.Heading("Incidents in real logs");
        RunBuilds();
        RunOutages();
        RunSessions();
        foreach (string log in new[] { "logs/auth.log", "loghub/OpenSSH.log" })
        {
            string title = Search(EventsAt(DataFolder.PathOf(log)))[0].Title;
            bool isGuessing =
                title.Contains("Failed password", StringComparison.Ordinal)
                || title.Contains("authentication failure", StringComparison.Ordinal);
            Report.Target(log, $"{title[..20]}...", "", "password guessing first", isGuessing);
        }

        string[] logs =
        [
            .. Directory.GetFiles(DataFolder.PathOf("loghub"), "*.log"),
            .. Rows("formats/expected.csv").Select(row => DataFolder.PathOf($"formats/{row[0]}")),
        ];
        int[] counts = [.. logs.Select(log => Search(EventsAt(log)).Count).Order()];
        int median = counts[counts.Length / 2];
        Report.Target(
            $"Incidents in {logs.Length} logs",
            $"median {median}, most {counts[^1]}",
            "",
            "median at most 6",
            median <= 6
        );
    }

    private static IEnumerable<LogEvent> EventsOf(SeededLog log, params Planted[] faults) =>
        Events(log.Lines(faults).Select(line => line.Text));

    private static bool ComesFirst(Fault fault, int seed)
    {
        Planted planted = Plant(fault, (Hours / 3) + (seed * 577));
        List<IncidentSummary> incidents = Search(EventsOf(new(seed, Hours), planted));
        return incidents is [var first, ..] && first.Shows(planted) && incidents.Count <= 2;
    }

    private static void RunBuilds()
    {
        string[][] builds = [.. Rows("builds/labels.csv")];
        int first = 0;
        int inThree = 0;
        foreach (string[] build in builds)
        {
            string path = DataFolder.PathOf($"builds/{build[0]}");
            (int From, int To)[] ranges = Ranges(build[1]);
            int place = Search(EventsAt($"{path}.fail.log.gz"), EventsAt($"{path}.pass.log.gz"))
                .Select(incident => incident.Lead.Lead.Record.Line)
                .ToList()
                .FindIndex(line => Array.Exists(ranges, range => line >= range.From && line <= range.To));
            first += place == 0 ? 1 : 0;
            inThree += place is >= 0 and < 3 ? 1 : 0;
        }

        Report.Target(
            "Failed builds: the error is first",
            $"{first} of {builds.Length}",
            "grep's first 'error': 4 of 18",
            "15",
            first >= 15
        );
        Report.Target(
            "Failed builds: it is in the first three",
            $"{inThree} of {builds.Length}",
            "",
            "all",
            inThree == builds.Length
        );
    }

    private static void RunOutages()
    {
        foreach (string[] run in Rows("outages/labels.csv"))
        {
            string path = DataFolder.PathOf($"outages/{run[0]}");
            List<IncidentSummary> incidents = Search(EventsAt($"{path}/today"), EventsAt($"{path}/baseline"));
            if (!bool.Parse(run[1]))
            {
                Report.Target(
                    $"Healthy run {run[0]}",
                    $"{incidents.Count} incidents",
                    "",
                    "at most 3",
                    incidents.Count <= 3
                );
                continue;
            }

            var fault = DateTime.Parse(run[2], CultureInfo.InvariantCulture);
            double delay = incidents is [var worst, ..]
                ? (new DateTime(worst.StartTicks) - fault).TotalSeconds
                : double.NaN;
            Report.Target(
                $"Failed run {run[0]}",
                $"{incidents.Count} incidents",
                $"the first starts {delay:0.0} s after the fault",
                "at most 5, within 10 s",
                incidents.Count <= 5 && Math.Abs(delay) <= 10
            );
        }
    }

    private static void RunSessions()
    {
        List<IncidentSummary> incidents = Search(
            EventsAt(DataFolder.PathOf("sessions/hdfs.log.gz")),
            options: new() { Session = @"blk_-?\d+" }
        );
        HashSet<string> failed = [.. File.ReadLines(DataFolder.PathOf("sessions/failed-blocks.txt"))];
        HashSet<string> named =
        [
            .. incidents
                .SelectMany(incident => incident.Keys)
                .Where(key => key.StartsWith("blk_", StringComparison.Ordinal)),
        ];
        double f1 = 2.0 * named.Count(failed.Contains) / (named.Count + failed.Count);
        Report.Target(
            "Failed HDFS blocks",
            $"F1 {f1:0.000}, {incidents.Count} incidents",
            "IsolationForest on counts 0.65",
            "0.92, at most 30",
            f1 >= 0.92 && incidents.Count <= 30
        );
    }

    public static IEnumerable<string[]> Rows(string file) =>
        File.ReadLines(DataFolder.PathOf(file)).Skip(1).Select(line => line.Split(','));

    public static (int From, int To)[] Ranges(string text) =>
        [
            .. text.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(range => Array.ConvertAll(range.Split('-'), int.Parse))
                .Select(ends => (ends[0], ends[^1])),
        ];
}
