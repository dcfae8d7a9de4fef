using System.Globalization;
using Ace.Bench.Data;
using Ace.Common;
using Ace.Incidents;
using Ace.Records;
using static Ace.Bench.Data.IncidentTrials;
using static Ace.Tests.MadeUpLog;

namespace Ace.Tests;

/// <summary>Searches of logs in which the answer is planted.</summary>
public sealed class IncidentTests
{
    public static TheoryData<int, int> FaultsAndSeeds =>
        [.. from fault in Enumerable.Range(0, 5) from seed in Enumerable.Range(51, 2) select (fault, seed)];

    [Theory]
    [MemberData(nameof(FaultsAndSeeds))]
    public void A_planted_fault_comes_first(int fault, int seed)
    {
        Planted planted = Plant((Fault)fault, 5000);
        List<IncidentSummary> found = Search(
            Events(new SeededLog(seed, 3 * 3600).Lines(planted).Select(line => line.Text))
        );
        Assert.InRange(found.Count, 1, 2);
        Assert.True(found[0].Shows(planted), found[0].Title);
    }

    [Fact]
    public void Calm_logs_have_no_incidents() =>
        Assert.All(Enumerable.Range(61, 6), seed =>
            Assert.Empty(Search(Events(new SeededLog(seed, 3 * 3600).Lines().Select(line => line.Text))))
        );

    [Fact]
    public void Errors_that_begin_and_persist_are_one_incident_with_their_first_line_and_their_count()
    {
        IncidentSummary incident = Assert.Single(Search(Events(Log(3000, Outage))));
        Assert.Equal(
            (FindingKind.NewMessage, "Cannot renew lease for client <*>", 150, 2002, 2000, IncidentState.Ended),
            (
                incident.Lead.Kind,
                incident.Title,
                incident.Occurrences,
                incident.Lead.Lead.Record.Line,
                StartOf(incident),
                incident.State
            )
        );
    }

    [Fact]
    public void The_same_trouble_has_the_same_id_with_other_names_and_numbers()
    {
        Assert.Equal(
            IdOf("Login failed for user anna from 10.0.0.1"),
            IdOf("Login failed for user bruno from 192.168.7.7")
        );
        Assert.NotEqual(IdOf("Login failed for user anna"), IdOf("Backup failed for user anna"));

        static string IdOf(string error) =>
            Search(Events(Log(900, second => second > 850 ? $"ERROR {error}" : null)))[0].Id;
    }

    [Fact]
    public void A_log_that_pauses_is_one_silence_and_its_end_is_none()
    {
        List<string> lines = Log(3000, second => second % 10 == 0 ? "INFO Cluster: Heartbeat sent" : null);
        Assert.Empty(Search(Events(lines)));
        lines.RemoveRange(1100, 660);
        IncidentSummary silence = Assert.Single(Search(Events(lines)));
        Assert.StartsWith("Silence: no records at all", silence.Title, StringComparison.Ordinal);
        Assert.Equal(999, StartOf(silence));
    }

    [Fact]
    public void Quiet_nights_are_no_incident_and_do_not_excuse_a_quiet_noon()
    {
        IEnumerable<int> seconds = Enumerable
            .Range(0, 5 * 8640)
            .Select(step => 10 * step)
            .Where(second => second % 86400 is >= 8 * 3600 and < 18 * 3600);
        const int Noon = (4 * 86400) + (12 * 3600);
        Assert.Empty(Search(EventsAtSeconds(seconds)));
        IncidentSummary silence = Assert.Single(
            Search(EventsAtSeconds(seconds.Where(second => second is <= Noon or > Noon + 1800)))
        );
        Assert.Equal(Noon, StartOf(silence));

        static IEnumerable<LogEvent> EventsAtSeconds(IEnumerable<int> seconds) =>
            Events(seconds.Select(second => Line(second, "INFO Till: Sold")));
    }

    [Fact]
    public void A_nightly_message_that_does_not_come_is_a_missed_cycle()
    {
        IEnumerable<string> lines = Enumerable
            .Range(0, 8 * 1440)
            .Select(minute =>
                Line(
                    60 * minute,
                    minute % 1440 == 120 && minute / 1440 != 6 ? "INFO Jobs: Backup finished" : "INFO Web: Alive"
                )
            );
        Assert.Equal(FindingKind.MissedCycle, Assert.Single(Search(Events(lines))).Lead.Kind);
    }

    [Fact]
    public void A_client_that_floods_a_busy_access_log_is_named()
    {
        SeededRandom random = new(1);
        IEnumerable<string> lines =
            from second in Enumerable.Range(0, 1800)
            from request in Enumerable.Range(0, second is >= 1200 and < 1500 ? 14 : 10)
            let client = request < 10 ? $"10.0.{random.Next(9)}.{random.Next(250)}" : "203.0.113.9"
            select string.Create(
                CultureInfo.InvariantCulture,
                $"{client} - - [{LogStart.AddSeconds(second):dd/MMM/yyyy:HH:mm:ss} +0000] \"GET / HTTP/1.1\" 200 512"
            );
        IncidentSummary flood = Assert.Single(Search(Events(lines)));
        Assert.Equal(("203.0.113.9", 1200), (flood.Keys[0], StartOf(flood)));
    }

    [Fact]
    public void A_fast_flood_in_a_fast_log_is_found_from_its_start()
    {
        SeededRandom random = new(1);
        IEnumerable<string> lines =
            from tenth in Enumerable.Range(0, 12_000)
            from text in new[]
            {
                "INFO Web: Served",
                random.Next(50) == 0 ? $"WARN Login: Token rejected from 10.0.0.{random.Next(250)}" : null,
                tenth is >= 8000 and < 9500 ? "WARN Login: Token rejected from 203.0.113.9" : null,
            }
            where text is not null
            select Line(tenth / 10.0, text);
        IncidentSummary flood = Assert.Single(Search(Events(lines)));
        Assert.InRange(StartOf(flood), 798, 801);
    }

    [Fact]
    public void Stray_errors_are_no_incident_among_routine_ones_but_one_is_in_a_clean_log()
    {
        string[] strays =
        [
            "Webhook delivery timed out",
            "Coupon signature invalid",
            "Geo lookup gave a malformed reply",
        ];
        Assert.Empty(
            Search(
                Events(
                    Log(4000, second => second % 1000 == 999 ? $"ERROR {strays[second / 1000 % 3]}" : Routine(second))
                )
            )
        );
        Assert.Single(Search(Events(Log(4000, second => second == 2000 ? $"ERROR {strays[0]}" : null))));

        static string Routine(int second) => second * 7 % 41 == 0 ? "ERROR Tax service is busy" : null;
    }

    [Fact]
    public void One_slow_page_is_found_among_many()
    {
        SeededRandom random = new(1);
        RecordLayout layout = new("Time", "Url", "Status", "DurationMs");
        IEnumerable<LogRecord> requests =
            from second in Enumerable.Range(0, 6000)
            let page = $"/{"ghijklmn"[random.Next(8)]}"
            let slowness = page == "/k" && second is >= 4000 and < 4400 ? 4 : 1
            select new LogRecord(layout)
            {
                [0] = SeriesTrials.Start.AddSeconds(second),
                [1] = page,
                [2] = 200,
                [3] = slowness * (40 + random.Next(30)),
            };
        Assert.Equal("Slow: /k", Assert.Single(Search(Events(requests))).Title);
    }

    [Theory]
    [InlineData("Upstream call returned 200", "Upstream call returned 503")]
    [InlineData("Query took 0 ms", "Query took 30000 ms")]
    [InlineData(
        "Read 1 rows, 2 bytes, 3 items, 4 files in 20 ms",
        "Read 1 rows, 2 bytes, 3 items, 4 files in 30000 ms"
    )]
    public void A_change_in_nothing_but_a_number_is_found(string usual, string changed)
    {
        IEnumerable<string> lines = Enumerable
            .Range(0, 2000)
            .Select(second => Line(second, $"INFO Db: {(second is >= 1500 and < 1600 ? changed : usual)}"));
        Assert.Equal(1500, StartOf(Assert.Single(Search(Events(lines)))));
    }

    [Fact]
    public void A_status_inside_a_message_is_told_from_the_good_ones()
    {
        IEnumerable<string> lines = Enumerable
            .Range(0, 2000)
            .Select(second =>
                Line(second, $"INFO Web: GET /cart returned {(second is >= 1500 and < 1540 ? 503 : 200)}")
            );
        IncidentSummary incident = Assert.Single(Search(Events(lines)));
        Assert.Equal(("GET /cart returned <*> (status 503)", 40), (incident.Lead.Title, incident.Occurrences));
    }

    [Fact]
    public void Beside_a_baseline_a_build_leads_with_the_line_that_says_what_failed()
    {
        string[] passed =
        [
            .. Enumerable.Range(0, 60).Select(i => $"Compiling part {i}"),
            "warning: could not find the cache",
            "BUILD OK",
        ];
        string[] failed =
        [
            .. passed[..^1],
            "BUILD FAILED",
            "cart.cs(8,3): error CS0103: The name 'total' does not exist",
            "Process completed with exit code 1",
        ];
        IncidentSummary incident = Assert.Single(Search(Events(failed), Events(passed)));
        Assert.Equal((63, 0), (incident.Lead.Lead.Record.Line, incident.StartTicks));
        Assert.Empty(Search(Events(passed), Events(passed)));
    }

    [Fact]
    public void A_baseline_of_another_program_is_warned_of()
    {
        List<string> warnings = [];
        Search(Events(Log(100)), Events(["Compiling part 1", "BUILD OK"]), warnings: warnings);
        Assert.Contains("hardly any of this log's messages", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Among_more_messages_than_fit_a_failure_is_still_found()
    {
        SeededRandom random = new(1);
        List<string> warnings = [];
        IEnumerable<string> lines = Enumerable
            .Range(0, 4 * MessageCatalog.Capacity)
            .Select(second =>
                Line(second, second is >= 9000 and < 9050 ? "ERROR Disk is full" : $"INFO {Word()} {Word()} {Word()}")
            );
        Assert.Equal("Disk is full", Assert.Single(Search(Events(lines), warnings: warnings)).Title);
        Assert.Contains("different messages", warnings[0], StringComparison.Ordinal);

        string Word() => string.Concat(Enumerable.Range(0, 7).Select(_ => (char)('h' + random.Next(18))));
    }

    [Fact]
    public void A_second_client_that_floods_during_the_first_is_named_too()
    {
        SeededRandom random = new(1);
        IEnumerable<string> lines =
            from second in Enumerable.Range(0, 3000)
            from request in Enumerable.Range(
                0,
                second switch
                {
                    >= 2000 and < 2200 => 18,
                    >= 1200 => 14,
                    _ => 10,
                }
            )
            let client = request switch
            {
                < 10 => $"10.0.{random.Next(9)}.{random.Next(250)}",
                < 14 => "203.0.113.9",
                _ => "198.51.100.7",
            }
            select string.Create(
                CultureInfo.InvariantCulture,
                $"{client} - - [{LogStart.AddSeconds(second):dd/MMM/yyyy:HH:mm:ss} +0000] \"GET / HTTP/1.1\" 200 512"
            );

        Assert.Equal(["198.51.100.7", "203.0.113.9"], Search(Events(lines)).Select(flood => flood.Keys[0]).Order());
    }

    [Fact]
    public void A_failure_at_the_end_of_a_long_line_is_found()
    {
        string opening = string.Join(' ', Enumerable.Range(0, 60).Select(word => $"k{(char)('g' + (word % 19))}"));
        IEnumerable<string> lines = Enumerable
            .Range(0, 3000)
            .Select(second => Line(second, $"{opening} {(second is >= 2000 and < 2100 ? "fatal" : "fine")}"));

        Assert.Equal(2000, StartOf(Search(Events(lines))[0]));
    }

    [Fact]
    public void A_window_covers_the_silence_of_a_heartbeat_that_last_came_just_before_it()
    {
        const int Window = 26 * 3600;
        List<string> lines = Log(Window + 7200, second =>
            second % 300 == 120 && second is not (>= Window and < Window + 3600) ? "INFO Agent: Heartbeat sent" : null
        );

        Finding silence = Assert.Single(Search(Events(lines))).Lead;

        Assert.True(new IgnoreRule("*") { Opens = 120, Lasts = 120 }.Covers(silence));
        Assert.False(new IgnoreRule("*") { Opens = 130, Lasts = 120 }.Covers(silence));
    }

    [Fact]
    public void Beside_strong_headings_a_mildly_worded_cause_leads_and_progress_is_no_finding()
    {
        string[] passed = [.. Enumerable.Range(1, 100).Select(i => $"Unpacking: {i}% ({i}/100)")];
        string[] failed = [.. passed, "ERROR: Build failed", "Task :lint FAILED", "Unable to open rules.xml"];

        IncidentSummary incident = Assert.Single(Search(Events(failed), Events(passed[..5])));

        Assert.Equal("Unable to open rules.xml", incident.Lead.Title);
        Assert.DoesNotContain(incident.Findings, finding => finding.Kind == FindingKind.OddValue);
    }

    [Fact]
    public void A_share_that_is_no_progress_is_watched()
    {
        List<string> lines = Log(3000, second =>
            $"INFO Pool: Pool usage {(second < 2500 ? 10 + (second % 3) : 98)}% ({second % 7}/100)"
        );

        Assert.Contains(Search(Events(lines), options: new() { MinSeverity = 0 }), found =>
            found.Lead.Kind == FindingKind.OddValue
        );
    }
}
