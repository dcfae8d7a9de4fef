using Ace.Bench.Data;
using Ace.Common;
using Ace.Incidents;
using Ace.Records;
using static Ace.Bench.Data.IncidentTrials;
using static Ace.Bench.Data.SeriesTrials;

namespace Ace.Tests;

// Totals that only grow, and counts that look like them.
public sealed partial class SeriesTests
{
    [Fact]
    public void A_counter_is_judged_by_its_increase_through_resets()
    {
        SeededRandom random = new(1);
        double total = 0;
        IncidentSummary alert = Assert.Single(
            Raised(
                Events(
                    Rows(
                        3000,
                        Step,
                        second =>
                            total =
                                second % (700 * Step) == 0
                                    ? 0
                                    : total + random.Poisson(30) + (second == 2500 * Step ? 400 : 0),
                        "Served"
                    )
                )
            )
        );
        Assert.Equal(2500, alert.RaisedIndex);
        Assert.StartsWith("Served rose by 4", alert.Reason, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("HealthyHostCount", 0, "HealthyHostCount 0, expected 10")]
    [InlineData("HealthyHostCount", 4, "HealthyHostCount 4, expected 10")]
    [InlineData("HealthyHostCount", 9, "HealthyHostCount 9, expected 10")]
    [InlineData("errors_total", 0, "")]
    public void A_steady_count_that_falls_is_judged_by_its_value_and_a_total_has_been_reset(
        string name,
        int later,
        string reason
    )
    {
        IncidentSummary[] alerts = Raised(Events(Rows(300, Step, second => second < 200 * Step ? 10 : later, name)));

        Assert.Equal(reason.Length == 0 ? [] : [reason], alerts.Select(alert => alert.Reason));
    }

    [Fact]
    public void A_counter_s_increase_is_told_for_its_usual_step_and_not_its_first()
    {
        IEnumerable<LogRecord> rows = Enumerable
            .Range(0, 300)
            .Select(row => new LogRecord(new("Time", "bytes_total"))
            {
                [0] = Start.AddSeconds(row == 0 ? 59 : 60 * row),
                [1] = (600 * row) + (row >= 200 ? 5400 : 0),
            });

        Assert.StartsWith("bytes_total rose by 6,000", Raised(Events(rows))[0].Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void A_count_that_falls_is_judged_by_where_it_last_stood()
    {
        IncidentSummary[] alerts = Raised(
            Events(Rows(300, Step, second => second / Step is >= 10 and < 210 ? 10 : 5, "HealthyHostCount"))
        );

        Assert.Equal("HealthyHostCount 5, expected 10", Assert.Single(alerts).Reason);
    }
}
