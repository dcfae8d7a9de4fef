using Ace.Bench.Data;
using Ace.Incidents;
using Ace.Logs;

namespace Ace.Bench;

/// <summary>A month of scheduled runs, as -StatePath makes them: each loads the state, reads what is new, and saves it.</summary>
internal static class MonthBench
{
    private const int Day = 86400;
    private const int RunEvery = 300;

    public static void Run()
    {
        Report.Heading("A month with ten faults, checked every five minutes");
        foreach (int seed in Enumerable.Range(201, 3))
        {
            DirectoryInfo folder = Directory.CreateTempSubdirectory("ace");
            try
            {
                RunMonth(seed, Path.Combine(folder.FullName, "shop.log"));
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        }
    }

    private static void RunMonth(int seed, string log)
    {
        Planted[] faults = IncidentTrials.FaultsOfMonth(seed);
        ILookup<int, string> runs = new SeededLog(seed, 30 * Day, requestsPerSecond: 0.2)
            .Lines(faults)
            .ToLookup(line => line.Second / RunEvery, line => line.Text);
        byte[] state = Models.ToBytes(new IncidentMonitor(new()));
        List<(IncidentSummary Incident, int Second)> opened = [];
        List<int> dailySizes = [];
        foreach (IGrouping<int, string> run in runs)
        {
            int second = run.Key * RunEvery;
            if (second % Day == 0 && second > 0)
            {
                File.Move(log, $"{log}.1", overwrite: true);
                dailySizes.Add(state.Length);
            }

            File.AppendAllLines(log, run);
            (state, List<IncidentSummary> told) = Check(log, state);
            opened.AddRange(
                told.Where(incident => incident.State == IncidentState.New).Select(incident => (incident, second))
            );
        }

        int once = faults.Count(fault =>
            opened.Count(told => told.Incident.IsAbout(fault.Fault) && IsDuring(fault, told.Second)) == 1
        );
        int others = opened.Count - once;
        Report.Target(
            $"Seed {seed}",
            $"{once} of 10, {others} others",
            "each opened once, while it goes on",
            "10, at most 3 others",
            once == 10 && others <= 3
        );
        double growth = (double)dailySizes[^1] / dailySizes[6];
        Report.Target(
            "  state file, to that after a week",
            $"{growth:0.00} times",
            $"{dailySizes[^1] / 1024} KiB",
            "1.5",
            growth <= 1.5
        );
    }

    private static bool IsDuring(Planted fault, int run) =>
        run > fault.Start - RunEvery && run < fault.Start + fault.Seconds + RunEvery;

    private static (byte[] State, List<IncidentSummary> Told) Check(string log, byte[] state)
    {
        var monitor = (IncidentMonitor)Models.FromBytes(state);
        NewRecords unread = new(Bookmark.FromBytes(monitor.Attachment), new(), new());
        List<IncidentSummary> told = IncidentTrials.Stream(IncidentTrials.Events(unread.Read([log])), monitor);
        monitor.Attachment = Bookmark.ToBytes(unread.Bookmarks);
        return (Models.ToBytes(monitor), told);
    }
}
