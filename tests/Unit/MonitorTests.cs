using Ace.Bench.Data;
using Ace.Common;
using Ace.Incidents;
using Ace.Storage;
using static Ace.Bench.Data.IncidentTrials;

namespace Ace.Tests;

/// <summary>Streams: told once, the same however they are cut, and quiet about what is ignored.</summary>
public sealed class MonitorTests
{
    private static readonly Planted[] s_faults =
    [
        .. Enumerable.Range(0, 5).Select(i => Plant((Fault)i, 3000 + (3000 * i))),
    ];

    private static IEnumerable<LogEvent> Shop(int seed) =>
        Events(new SeededLog(seed, 5 * 3600, requestsPerSecond: 0.5).Lines(s_faults).Select(line => line.Text));

    internal static string[] Words(IEnumerable<IncidentSummary> told) =>
        [
            .. told.Select(one =>
                $"{one.RaisedIndex} {one.State} {one.Id} {one.Severity} {one.StartTicks} {one.EndTicks} {one.Occurrences} {one.Title} {one.Reason} {string.Join(' ', one.Keys)}"
            ),
        ];

    /// <summary>Saves and loads at each of some seeded cuts.</summary>
    internal static List<IncidentSummary> InRuns(
        IEnumerable<LogEvent> events,
        int seed,
        int longestRun,
        MonitorOptions options = null
    )
    {
        SeededRandom random = new(seed);
        IncidentMonitor monitor = new(options ?? new());
        List<IncidentSummary> told = [];
        LogEvent[] all = [.. events];
        for (int start = 0, length; start < all.Length; start += length)
        {
            length = 1 + random.Next(random.Next(4) == 0 ? 5 : longestRun);
            told.AddRange(Stream(all.Skip(start).Take(length), monitor));
            byte[] saved = Models.ToBytes(monitor);
            monitor = (IncidentMonitor)Models.FromBytes(saved);
            Assert.Equal(saved, Models.ToBytes(monitor));
        }

        return told;
    }

    [Fact]
    public void Each_fault_is_opened_once_and_ended_once_under_one_id()
    {
        List<IncidentSummary> told = Stream(Shop(7));
        IncidentSummary[] opened = [.. told.Where(incident => incident.State == IncidentState.New)];
        Assert.Equal(s_faults.Length, opened.Length);
        Assert.All(opened.Zip(s_faults), pair => Assert.True(pair.First.Shows(pair.Second), pair.First.Title));
        Assert.Equal(
            opened.Select(incident => incident.Id),
            told.Where(incident => incident.State == IncidentState.Ended).Select(incident => incident.Id)
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Any_cutting_into_runs_gives_the_incidents_of_one_stream(int seed)
    {
        string[] whole = Words(Stream(Shop(seed)));
        Assert.True(whole.Length >= 2 * s_faults.Length);
        Assert.Equal(whole, Words(InRuns(Shop(seed), seed, longestRun: 200)));
    }

    [Fact]
    public void The_same_holds_with_sessions_and_metrics()
    {
        MonitorOptions options = new() { Session = @"job-\d+" };
        string[] whole = Words(Stream(FixtureTests.MixedEvents(), new(options)));
        Assert.Contains(whole, told => told.Contains("session never ended", StringComparison.Ordinal));
        Assert.Contains(whole, told => told.Contains("Spike", StringComparison.Ordinal));
        Assert.Equal(whole, Words(InRuns(FixtureTests.MixedEvents(), seed: 1, longestRun: 150, options)));
    }

    [Fact]
    public void An_incident_that_grows_a_lot_is_worse_once()
    {
        List<string> lines = MadeUpLog.Log(5000, second =>
            second is >= 2000 and < 2003 or (>= 2100 and < 2200) ? "ERROR Db: Deadlock in the order table" : null
        );
        Assert.Equal(
            [IncidentState.New, IncidentState.Worse, IncidentState.Ended],
            Stream(Events(lines)).Select(incident => incident.State)
        );
    }

    [Fact]
    public void What_goes_on_for_ever_becomes_normal()
    {
        IEnumerable<string> lines = Enumerable
            .Range(0, 4 * 4320)
            .Select(step =>
                MadeUpLog.Line(
                    20 * step,
                    step > 2000 && step % 2 == 0 ? "ERROR Mail: Cannot reach the relay" : "INFO Web: Alive"
                )
            );
        List<IncidentSummary> told = Stream(Events(lines));
        Assert.Single(told, incident => incident.State == IncidentState.New);
        Assert.Equal(IncidentState.Ended, told[^1].State);
    }

    [Fact]
    public void The_clock_raises_the_silence_of_a_current_log_once_and_not_that_of_an_old_one()
    {
        DateTime end = SeriesTrials.Start.UtcDateTime.AddSeconds(600);
        Assert.Equal("Silence: no records at all, usually every 1 s", Assert.Single(AfterWaiting(end)).Title);
        Assert.Empty(AfterWaiting(end.AddDays(30)));

        static List<IncidentSummary> AfterWaiting(DateTime now)
        {
            IncidentMonitor monitor = new(new());
            MonitorRun run = new(new(), _ => { });
            Stream(Events(MadeUpLog.Log(600)), monitor);
            monitor.Pause(run, now, hasRead: true);
            foreach (int seconds in new[] { 2, 100, 200, 300 })
            {
                monitor.Pause(run, now.AddSeconds(seconds), hasRead: false);
            }

            return run.Told;
        }
    }

    [Fact]
    public void A_state_is_level_in_size_after_its_first_week()
    {
        IncidentMonitor monitor = new(new());
        List<int> sizes = [];
        ILookup<int, string> weeks = new SeededLog(3, 28 * 86400, requestsPerSecond: 0.03)
            .Lines()
            .ToLookup(line => line.Second / (7 * 86400), line => line.Text);
        foreach (IEnumerable<string> week in weeks)
        {
            Stream(Events(week), monitor);
            ModelWriter writer = new();
            monitor.Write(writer);
            sizes.Add(writer.Written.Length);
        }

        Assert.InRange(sizes[^1], 0.8 * sizes[0], 1.2 * sizes[0]);
    }

    [Fact]
    public void Several_threads_lose_no_record_and_tell_an_incident_once()
    {
        IncidentMonitor monitor = new(new());
        Stream(Events(MadeUpLog.Log(600)), monitor);
        List<IncidentSummary>[] told = new List<IncidentSummary>[4];
        Parallel.For(0, told.Length, thread =>
            told[thread] = Stream(
                Events(Enumerable.Repeat(MadeUpLog.Line(600, "FATAL Host: Out of memory"), 5000)),
                monitor
            )
        );
        Assert.Equal(20_600, monitor.RecordCount);
        Assert.Single(told.SelectMany(some => some), incident => incident.State == IncidentState.New);
    }

    [Theory]
    [InlineData("\"*lease*\" # x", true)]
    [InlineData("\"*lease*\" until 2026-01-05 # x", true)]
    [InlineData("\"*lease*\" until 2026-01-04 # x", false)]
    [InlineData("* from 2026-01-05 00:30 until 2026-01-05 00:40 # x", true)]
    [InlineData("* from 2026-01-05 00:30 until 2026-01-05 00:35 # It outlasts this", false)]
    [InlineData("* during Sun 23:00-01:00 # x", true)]
    [InlineData("* during Tue-Sat 23:00-01:00 # x", false)]
    [InlineData("'Cannot renew lease, and 2 other findings' # A title, pasted", true)]
    [InlineData("* during 00:00-00:45 # x", true)]
    [InlineData("'*[lease]*' # Brackets are not special", false)]
    public void A_rule_holds_for_what_it_names_and_only_in_its_time(string line, bool isIgnored)
    {
        // From 00:33:20 to 00:38:20 on a Monday.
        List<string> lines = MadeUpLog.Log(4000, second =>
            second is >= 2000 and < 2300 ? "ERROR Db: Cannot renew lease" : null
        );
        IncidentMonitor monitor = new(new());
        MonitorRun run = new(new() { Ignored = new(IgnoreFile.Parse("ignore.txt", [line])) }, _ => { });
        IncidentSearch search = new(new(), _ => { }, sorts: false);
        Events(lines).ToList().ForEach(next => monitor.Add(next, run));
        Events(lines).ToList().ForEach(search.Add);
        Assert.Equal(isIgnored, run.Told.Count == 0);
        Assert.Equal(isIgnored, search.Finish(run.Query, TestContext.Current.CancellationToken).Count == 0);
    }

    [Fact]
    public void An_ignored_incident_does_not_hide_one_that_comes_while_it_goes_on()
    {
        List<string> lines = MadeUpLog.Log(4000, second => second == 2150 ? "FATAL Host: Worker died"
            : second is >= 2000 and < 2300 ? "ERROR Db: Cannot renew lease"
            : null);
        IncidentSearch search = new(new(), _ => { }, sorts: false);
        Events(lines).ToList().ForEach(search.Add);
        Assert.Equal(
            "Worker died",
            Assert
                .Single(search.Finish(new() { Ignored = new([new("*lease*")]) }, TestContext.Current.CancellationToken))
                .Title
        );
    }

    [Theory]
    [InlineData("a3fa9c21", "then # and a reason")]
    [InlineData("a3fa9c2 # x", "is no id")]
    [InlineData("*disk full* # x", "needs quotes")]
    [InlineData("* until 2027-02-30 # x", "is no date")]
    [InlineData("* until 31/01/2027 # x", "is not understood")]
    [InlineData("* during Sonntag 02:00-04:00 # x", "no day of the week")]
    [InlineData("* during 25:00-04:00 # x", "no time of day")]
    [InlineData("* from 2027-02-02 until 2027-01-01 # x", "ends before it begins")]
    public void A_mistake_in_an_ignore_file_names_its_line(string line, string cause)
    {
        string message = Assert
            .Throws<FormatException>(() => IgnoreFile.Parse("ignore.txt", ["# A comment", "", line]))
            .Message;
        Assert.StartsWith("ignore.txt, line 3: ", message, StringComparison.Ordinal);
        Assert.Contains(cause, message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_damaged_monitor_is_refused_or_goes_on_without_crashing()
    {
        IncidentMonitor monitor = new(new() { Session = @"job-\d+" });
        LogEvent[] events = FixtureTests.MixedEvents();
        Stream(events[2900..3320], monitor);
        ModelWriter writer = new();
        monitor.Write(writer);
        SeededRandom random = new(1);
        int refused = 0;
        for (int round = 0; round < 300; round++)
        {
            byte[] body = [.. writer.Written.Span, 0];
            body[random.Next(body.Length)] = (byte)random.Next(256);
            try
            {
                Stream(events[3320..3400], (IncidentMonitor)Models.FromBytes(Envelope.Seal(ModelKind.Monitor, body)));
            }
            catch (ModelException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, 30, 299);
    }
}
