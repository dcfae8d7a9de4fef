using System.Globalization;
using Ace.Bench.Data;
using Ace.Common;
using Ace.Incidents;
using Ace.Records;
using static Ace.Bench.Data.IncidentTrials;
using static Ace.Tests.MadeUpLog;

namespace Ace.Tests;

/// <summary>Searches of logs whose times are odd.</summary>
public sealed class IncidentClockTests
{
    [Fact]
    public void Records_in_any_order_give_the_same_incident()
    {
        string[] shuffled = [.. Log(3000, Outage)];
        new SeededRandom(1).Shuffle<string>(shuffled);
        Assert.All([shuffled, [.. Enumerable.Reverse(Log(3000, Outage))]], lines =>
        {
            IncidentSummary incident = Assert.Single(Search(Events(lines)));
            Assert.Equal((2000, 150), (StartOf(incident), incident.Occurrences));
        });
    }

    [Theory]
    [InlineData(0, -1e9)]
    [InlineData(0, 1e9)]
    [InlineData(1000, 1e9)]
    [InlineData(1000, 3 * 3600)]
    [InlineData(1000, -1e9)]
    [InlineData(3149, 1e9)]
    public void One_wild_stamp_changes_nothing(int place, double second)
    {
        List<string> lines = Log(3000, Outage);
        lines[place] = Line(second, "INFO Web: Served request 1 in 20 ms");
        Assert.Equal(2000, StartOf(Assert.Single(Search(Events(lines)))));
        Assert.Equal([2000], Stream(Events(lines)).Select(StartOf).Distinct());
    }

    [Fact]
    public void One_record_with_a_time_does_not_stop_the_clock_for_those_with_none()
    {
        RecordLayout layout = new("Time", "Message");
        IEnumerable<LogRecord> records = Enumerable
            .Range(0, 1000)
            .Select(index => new LogRecord(layout)
            {
                [0] = index == 0 ? SeriesTrials.Start : default(FieldValue),
                [1] = index is >= 700 and < 750 ? "fatal crash now" : "served",
            });
        Assert.Equal(50, Assert.Single(Search(Events(records))).Occurrences);
    }

    [Theory]
    [InlineData("2026-03-08 02:00", true)]
    [InlineData("2026-03-29 01:00", true)]
    [InlineData("2026-10-04 02:00", true)]
    [InlineData("2026-10-11 02:00", false)]
    [InlineData("2026-03-22 02:00", false)]
    [InlineData("2026-03-08 02:05", false)]
    public void An_empty_hour_is_a_silence_unless_summer_time_begins_with_it(string start, bool isSummerTime)
    {
        double gap = (DateTime.Parse(start, CultureInfo.InvariantCulture) - LogStart).TotalSeconds;
        IEnumerable<string> lines = Enumerable
            .Range(-1000, 1200)
            .Select(beat => Line(gap + (10 * beat) + (beat < 0 ? 0 : 3600), "INFO Web: Served a page"));

        Assert.Equal(isSummerTime ? [] : [FindingKind.Silence], Search(Events(lines)).Select(found => found.Lead.Kind));
    }

    [Theory]
    [InlineData("Date,Time", "yyyy-MM-dd','HH:mm:ss", 10_000)]
    [InlineData("Log Time,Day", "h:mm:ss tt','yyyy-MM-dd", 10_000)]
    [InlineData("Date", "yyyy-MM-dd", 0)]
    public void A_table_with_its_date_apart_has_its_incident(string names, string stamp, int start)
    {
        IEnumerable<string> rows =
            from row in Enumerable.Range(0, 3000)
            let text = row is >= 2000 and < 2100 ? "Error,Login failed" : "Info,Traffic was allowed"
            select $"{LogStart.AddSeconds(5 * row).ToString(stamp, CultureInfo.InvariantCulture)},{text}";

        IncidentSummary incident = Assert.Single(Search(Events(rows.Prepend($"{names},Level,Message"))));

        Assert.Equal(("Login failed", start), (incident.Lead.Title, StartOf(incident)));
    }
}
