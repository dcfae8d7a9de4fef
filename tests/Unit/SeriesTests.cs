using Ace.Bench.Data;
using Ace.Common;
using Ace.Incidents;
using Ace.Records;
using static Ace.Bench.Data.IncidentTrials;
using static Ace.Bench.Data.SeriesTrials;

namespace Ace.Tests;

/// <summary>Metrics in which the answer is planted.</summary>
public sealed partial class SeriesTests
{
    private const int Step = 300;
    private const int Day = 86400 / Step;
    private const int Onset = (23 * Day) + 120;

    private static readonly RecordLayout s_layout = new("Time", "Value");

    /// <summary>Four weeks of a calm series, changed from the onset on.</summary>
    private static IEnumerable<LogEvent> Changed(string calm, Func<int, double, double> change, int seed = 5)
    {
        Func<double, double> series = Calm(seed)[calm];
        return Events(
            Rows(28 * Day, Step, second =>
                second / Step < Onset ? series(second) : change((int)(second / Step) - Onset, series(second))
            )
        );
    }

    private static void AssertToldOnce(
        Func<IEnumerable<LogEvent>> events,
        FindingKind kind,
        int within,
        string title = ""
    )
    {
        IncidentSummary alert = Assert.Single(Raised(events()), alert => alert.RaisedIndex >= Onset - Day);
        Assert.InRange(alert.RaisedIndex!.Value, Onset, Onset + within);
        IncidentSummary found = Search(events())[0];
        Assert.Equal(kind, found.Lead.Kind);
        Assert.Contains(title, found.Title, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("noise")]
    [InlineData("daily")]
    [InlineData("weekly")]
    [InlineData("seven hours")]
    [InlineData("trend")]
    public void A_spike_a_dip_and_a_new_level_are_each_told_once(string calm)
    {
        AssertToldOnce(() => Changed(calm, (row, value) => value + (row == 0 ? 80 : 0)), FindingKind.Spike, within: 0);
        AssertToldOnce(() => Changed(calm, (row, value) => value - (row < 6 ? 60 : 0)), FindingKind.Dip, within: 1);
        AssertToldOnce(() => Changed(calm, (_, value) => value + 60), FindingKind.Shift, within: 1, "moved up");
    }

    [Theory]
    [InlineData("noise")]
    [InlineData("daily")]
    public void An_hour_s_plateau_is_one_spike_and_its_end_is_nothing(string calm) =>
        AssertToldOnce(() => Changed(calm, (row, value) => value + (row < 12 ? 150 : 0)), FindingKind.Spike, within: 0);

    [Fact]
    public void A_leak_is_told_once() =>
        AssertToldOnce(() => Changed("noise", (row, value) => value + (row / 4.0)), FindingKind.Shift, within: 100);

    [Fact]
    public void A_steady_small_number_that_falls_to_none_is_a_dip() =>
        AssertToldOnce(
            () => Events(Rows(28 * Day, Step, second => second / Step is >= Onset and < Onset + 12 ? 0 : 3)),
            FindingKind.Dip,
            within: 0
        );

    [Theory]
    [InlineData("user")]
    [InlineData("level")]
    [InlineData("error")]
    [InlineData("errors")]
    public void A_field_s_name_does_not_keep_its_numbers_from_being_judged(string name)
    {
        SeededRandom random = new(1);
        IncidentSummary incident = Assert.Single(
            Search(Events(Rows(900, 60, second => second < 700 * 60 ? 0 : 30 + random.Next(9), name)))
        );
        Assert.Equal((name, 700), (incident.Lead.Field, incident.Lead.Lead.Record.Index));
    }

    [Fact]
    public void A_level_unlike_the_baseline_s_is_a_shift_however_long_ago_that_was()
    {
        Func<double, double> noise = Calm(1)["noise"];
        IEnumerable<LogEvent> today = Events(
            Rows(200, Step, second => noise(second) + 50).Select(row => Row(row[0].Time.AddDays(90), row[1].Number))
        );
        Assert.Equal(FindingKind.Shift, Assert.Single(Search(today, Events(Rows(2000, Step, noise)))).Lead.Kind);
    }

    [Fact]
    public void A_series_that_starts_fast_learns_its_later_step()
    {
        IEnumerable<LogRecord> rows = Enumerable
            .Range(0, 900)
            .Select(row => Row(Start.AddSeconds(row < 8 ? row : 60 * row), row == 700 ? 38 : 20 + (row * row % 5)));
        Assert.Equal(700, Assert.Single(Raised(Events(rows))).RaisedIndex);
    }

    [Fact]
    public void A_small_new_level_is_found_by_its_lasting() =>
        AssertToldOnce(() => Changed("noise", (_, value) => value + 15), FindingKind.Shift, within: 30);

    [Fact]
    public void After_a_new_level_a_dip_from_it_is_news() =>
        Assert.Equal(
            [Onset, Onset + 600],
            Raised(Changed("noise", (row, value) => value + (row == 600 ? 10 : 70)))
                .Select(alert => (int)alert.RaisedIndex)
        );

    [Fact]
    public void More_variability_and_a_flat_line_are_shifts()
    {
        AssertToldOnce(
            () => Changed("noise", (_, value) => 100 + (5 * (value - 100))),
            FindingKind.Shift,
            within: 30,
            "varies more"
        );
        AssertToldOnce(() => Changed("noise", (_, _) => 101.5), FindingKind.Shift, within: 15, "stopped changing");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(12)]
    public void A_nightly_job_is_learned_and_then_missed(int rowsLong)
    {
        AssertToldOnce(Nights, FindingKind.MissedCycle, within: 14);
        Assert.DoesNotContain(Raised(Nights()), alert => alert.RaisedIndex is > 2 * Day and < Onset);

        IEnumerable<LogEvent> Nights()
        {
            SeededRandom random = new(1);
            return Events(
                Rows(28 * Day, Step, second => 10 + random.NextGaussian() + (Runs((int)(second / Step)) ? 60 : 0))
            );
        }

        bool Runs(int row) => row % Day >= 120 && row % Day < 120 + rowsLong && row / Day != Onset / Day;
    }

    [Fact]
    public void A_second_larger_event_makes_an_open_incident_worse()
    {
        IncidentSummary[] alerts = Raised(Changed("noise", (row, value) => value
                + row switch
                {
                    0 => 60,
                    7 => 200,
                    _ => 0,
                }));
        Assert.Equal(
            [(IncidentState.New, Onset), (IncidentState.Worse, Onset + 7)],
            alerts.Select(alert => (alert.State, (int)alert.RaisedIndex))
        );
    }

    [Fact]
    public void The_reason_gives_what_was_expected_on_that_day_of_the_week()
    {
        // The onset is a Wednesday at 10:00, when the series is at 125.
        IncidentSummary incident = Search(Changed("weekly", (row, value) => row == 0 ? 40 : value))[0];
        Assert.Matches(@"^Value 40, expected 1[01]\d to 1[34]\d on a Wednesday at 10:00$", incident.Reason);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Office_hours_stay_normal_through_daylight_saving(bool stampsAreUtc)
    {
        var berlin = TimeZoneInfo.FindSystemTimeZoneById("Europe/Berlin");
        SeededRandom random = new(1);
        DateTimeOffset[] times =
        [
            .. Enumerable
                .Range(0, 35 * 96)
                .Select(row => TimeZoneInfo.ConvertTime(Start.AddDays(56).AddMinutes(15 * row), berlin)),
        ];
        Assert.NotEqual(times[0].Offset, times[^1].Offset);
        IEnumerable<LogRecord> rows = times.Select(time =>
            Row(
                stampsAreUtc ? time.ToUniversalTime() : time,
                (time.Hour is >= 8 and < 17 ? 500 : 50) + (5 * random.NextGaussian())
            )
        );
        Assert.DoesNotContain(Raised(Events(rows, new() { TimeZone = stampsAreUtc ? berlin : null })), alert =>
            alert.RaisedIndex > 3 * 96
        );
    }

    [Fact]
    public void Gaps_uneven_steps_repeated_times_and_missing_values_raise_nothing()
    {
        SeededRandom random = new(1);
        Func<double, double> daily = Calm(1)["daily"];
        double second = 0;
        IEnumerable<LogRecord> rows = Enumerable
            .Range(0, 9000)
            .Select(row =>
            {
                second += row switch
                {
                    3000 => 7 * 3600,
                    6000 => 365.3 * 86400,
                    _ => random.Next(20) == 0 ? 0 : 100 + random.Next(400),
                };
                return Row(Start.AddSeconds(second), random.Next(50) == 0 ? double.NaN : daily(second));
            });
        Assert.Empty(Raised(Events(rows)));
    }

    [Fact]
    public void Long_rows_are_split_by_host_and_counter_and_what_moves_together_is_one_incident()
    {
        SeededRandom random = new(1);
        RecordLayout layout = new("Time", "Computer", "Counter", "Value");
        string[] hosts = ["web1", "web2", "db1"];
        string[] counters = ["Cpu", "Queue", "Memory"];
        IEnumerable<LogRecord> rows =
            from minute in Enumerable.Range(0, 900)
            from host in hosts
            from counter in counters
            let rise = minute is >= 700 and < 705 && host != "db1"
                ? counter switch
                {
                    "Cpu" => 20,
                    "Queue" => 60,
                    _ => 0,
                }
                : 0
            select new LogRecord(layout)
            {
                [0] = Start.AddMinutes(minute),
                [1] = host,
                [2] = counter,
                [3] = (100 * host.Length) + counter.Length + random.NextGaussian() + rise,
            };
        IncidentSummary incident = Assert.Single(Search(Events(rows)));
        Assert.Equal(["Queue", "Queue", "Cpu", "Cpu"], incident.Findings.Select(finding => finding.Field));
        Assert.Equal(["web1", "web2"], incident.Keys.Order());
    }

    [Fact]
    public void Half_the_usual_traffic_in_a_log_is_a_dip()
    {
        SeededRandom random = new(1);
        IEnumerable<string> lines =
            from second in Enumerable.Range(0, 14 * 3600)
            from _ in Enumerable.Range(0, random.Poisson(second is >= 12 * 3600 and < 13 * 3600 ? 0.3 : 1))
            select MadeUpLog.Line(second, "INFO Web: Served a page");
        IncidentSummary dip = Assert.Single(Search(Events(lines)));
        Assert.Equal(FindingKind.Dip, dip.Lead.Kind);
        Assert.Equal(12, new DateTime(dip.StartTicks).Hour);
    }

    [Fact]
    public void Too_short_a_series_and_too_many_are_warned_of()
    {
        List<string> warnings = [];
        Search(Events(Rows(30, Step, Calm(1)["noise"])), warnings: warnings);
        Assert.Contains("none could be judged", Assert.Single(warnings), StringComparison.Ordinal);

        RecordLayout layout = new("Time", "Host", "Cpu");
        Search(
            Events(
                Enumerable
                    .Range(0, MetricRows.Capacity + 1)
                    .Select(host => new LogRecord(layout)
                    {
                        [0] = Start,
                        [1] = $"web{host}",
                        [2] = 1,
                    })
            ),
            warnings: warnings
        );
        Assert.Contains("over 4,096 series", warnings[1], StringComparison.Ordinal);
    }

    [Fact]
    public void Cutting_a_stream_short_changes_no_earlier_alert_and_saving_changes_no_later_one()
    {
        List<IncidentSummary> whole = Stream(Spiky());
        Assert.True(whole.Count >= 6);
        Assert.All([Onset + 1, Onset + 305, Onset + 900], cut =>
            Assert.Equal(
                MonitorTests.Words(whole.Where(told => told.RaisedIndex < cut)),
                MonitorTests.Words(Stream(Spiky().Take(cut)))
            )
        );
        Assert.Equal(
            MonitorTests.Words(whole),
            MonitorTests.Words(MonitorTests.InRuns(Spiky(), seed: 1, longestRun: 150))
        );

        static IEnumerable<LogEvent> Spiky() =>
            Changed("weekly", (row, value) => value + (row % 300 < 9 ? row + 90 : 0));
    }

    [Fact]
    public void Calm_series_have_under_one_false_incident_in_ten_thousand_points()
    {
        Dictionary<string, Func<double, double>> calm = Calm(seed: 77);
        int incidents = calm.Values.Sum(series => Raised(Events(Rows(10_000, Step, series))).Length);
        Assert.InRange(incidents, 0, calm.Count - 1);
    }

    private static LogRecord Row(DateTimeOffset time, double value) => new(s_layout) { [0] = time, [1] = value };

    [Fact]
    public void A_level_that_was_never_reached_is_told_though_such_swings_are_usual()
    {
        SeededRandom random = new(1);
        double level = 100;
        IEnumerable<LogRecord> rows = Rows(3030, Step, second =>
        {
            bool isFalling = second >= 3000 * Step;
            level = !isFalling && random.Next(60) == 0 ? 60 + random.Next(41) : level;
            level -= isFalling ? 2 : 0;
            return level + random.NextGaussian();
        });

        Assert.Contains(Raised(Events(rows)), alert => alert.RaisedIndex >= 3000);
    }
}
