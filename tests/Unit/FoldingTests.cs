using System.Globalization;
using Ace.Bench.Data;
using Ace.Incidents;
using static Ace.Bench.Data.IncidentTrials;
using static Ace.Tests.MadeUpLog;

namespace Ace.Tests;

/// <summary>Which findings make one incident, and what it then says of its start and its size.</summary>
public sealed class FoldingTests
{
    [Fact]
    public void Spells_that_are_far_apart_are_counted()
    {
        List<string> lines = Log(20_000, second =>
            second is (>= 3000 and < 3200) or (>= 15_000 and < 15_100) ? "ERROR Db: Cannot renew lease" : null
        );

        IncidentSummary incident = Assert.Single(Search(Events(lines)));

        Assert.Equal((2, 300), (incident.Spells, incident.Occurrences));
        Assert.EndsWith("This is the worst of 2 spells in 3.4 h", incident.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void Two_troubles_of_one_caller_with_a_calm_between_are_two_incidents()
    {
        List<string> lines = Log(6000, second => second switch
            {
                >= 2000 and < 2600 => "ERROR Web: Sent data on a closed socket, client: 203.0.113.9",
                >= 4000 and < 4090 => "FATAL Net: Cannot set the option, client: 203.0.113.9",
                _ => null,
            });

        List<IncidentSummary> found = Search(Events(lines));

        Assert.Equal([(2000, 600), (4000, 90)], found.Select(one => (StartOf(one), one.Occurrences)).Order());
    }

    [Fact]
    public void A_milder_trouble_that_ended_before_the_lead_gives_the_start_of_what_is_counted()
    {
        List<string> lines = Log(6000, second => second switch
            {
                >= 2000 and < 2600 when second % 20 == 0 =>
                    "ERROR Web: Sent data on a closed socket, client: 203.0.113.9",
                >= 2700 and < 3000 => "FATAL Net: Cannot set the option, client: 203.0.113.9",
                _ => null,
            });

        IncidentSummary incident = Assert.Single(Search(Events(lines)));

        Assert.StartsWith("Cannot set the option", incident.Title, StringComparison.Ordinal);
        Assert.Equal((2000, 330), (StartOf(incident), incident.Occurrences));
    }

    [Fact]
    public void A_milder_trouble_that_was_going_on_already_gives_neither_start_nor_records()
    {
        List<string> lines = Log(6000, second => second switch
            {
                >= 2000 and < 3000 when second % 20 == 0 =>
                    "ERROR Web: Sent data on a closed socket, client: 203.0.113.9",
                >= 2700 and < 3000 => "FATAL Net: Cannot set the option, client: 203.0.113.9",
                _ => null,
            });

        IncidentSummary incident = Assert.Single(Search(Events(lines)));

        Assert.Equal((2701, 285), (StartOf(incident), incident.Occurrences));
    }

    [Theory]
    [InlineData(60, 1)]
    [InlineData(1, 2)]
    public void New_errors_that_overlap_are_one_incident_if_few_records_came_between(int secondsApart, int incidents)
    {
        IEnumerable<string> lines =
            from second in Enumerable.Range(0, 30_000)
            let text = second switch
            {
                >= 20_000 and < 22_000 when second % 120 == 10 => "FATAL Kernel: Machine check interrupt",
                >= 20_600 and < 22_000 when second % 120 == 70 => "FATAL Disk: Cannot write the journal",
                _ => "INFO Web: Served a page",
            }
            where second % secondsApart == 0 || text.StartsWith("FATAL", StringComparison.Ordinal)
            select Line(second, text);

        Assert.Equal(incidents, Search(Events(lines)).Count);
    }

    [Fact]
    public void A_number_that_the_format_calls_an_id_is_not_watched()
    {
        IEnumerable<string> lines = Enumerable
            .Range(0, 3000)
            .Select(second =>
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{LogStart.AddSeconds(second):yyyy/MM/dd HH:mm:ss} [notice] 7#0: *{(second < 2500 ? 10 : 90_000) + (second % 7)} closed"
                )
            );

        Assert.DoesNotContain(Search(Events(lines), options: new() { MinSeverity = 0 }), found =>
            found.Lead.Kind == FindingKind.OddValue
        );
    }

    [Theory]
    [InlineData("formats/nginx-error.log")]
    [InlineData("loghub/BGL.log")]
    [InlineData("loghub/OpenSSH.log")]
    [InlineData("logs/auth.log")]
    public void No_incident_counts_more_records_than_its_span_holds(string name)
    {
        Assert.SkipUnless(DataFolder.Exists, DataFolder.Absent);
        long[] times = [.. EventsAt(DataFolder.PathOf(name)).Select(seen => seen.Ticks)];

        List<IncidentSummary> found = Search(EventsAt(DataFolder.PathOf(name)));

        Assert.NotEmpty(found);
        Assert.All(found, one =>
            Assert.InRange(one.Occurrences, 0, times.Count(time => time >= one.StartTicks && time <= one.EndTicks))
        );
    }
}
