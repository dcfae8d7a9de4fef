using Ace.Incidents;
using Ace.Records;
using static Ace.Bench.Data.IncidentTrials;
using static Ace.Tests.MadeUpLog;

namespace Ace.Tests;

/// <summary>Sessions that lack a step, have an odd one or never end.</summary>
public sealed class SessionTests
{
    [Fact]
    public void Sessions_that_are_odd_in_one_way_are_one_incident_and_the_log_s_ends_blame_none()
    {
        string[] steps = ["was opened", "was paid", "was packed", "was shipped"];
        IEnumerable<string> lines =
            from second in Enumerable.Range(0, 1000)
            from step in Enumerable.Range(0, 4)
            let order = 1000 + second - (3 * step)
            where !(order is 1300 or 1600 && step == 3) && !(order == 1450 && step == 1)
            select Line(
                second,
                order == 1700 && step == 2
                    ? $"WARN Shop: Order ord-{order} fell off the belt"
                    : $"INFO Shop: Order ord-{order} {steps[step]}"
            );
        List<IncidentSummary> found = Search(Events(lines), options: new() { Session = @"ord-\d+" });
        Assert.Equal(
            [
                "1 session with 'Order <*> fell off the belt': ord-1700",
                "1 session without 'Order <*> was paid': ord-1450",
                "2 sessions never ended with 'Order <*> was shipped': ord-1300 ord-1600",
            ],
            found
                .Select(incident => $"{incident.Title}: {string.Join(' ', incident.Keys)}")
                .Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public void More_sessions_than_fit_raise_nothing_by_themselves()
    {
        IEnumerable<string> lines = Enumerable
            .Range(0, 3 * SessionWatch.Capacity)
            .Select(i => Line(i / 10.0, $"INFO Job job-{i / 2} {(i % 2 == 0 ? "started" : "finished")}"));
        Assert.Empty(Search(Events(lines), options: new() { Session = @"job-\d+" }));
    }

    [Fact]
    public void A_stream_learns_to_wait_for_sessions_that_take_long()
    {
        IEnumerable<string> lines =
            from minute in Enumerable.Range(0, 1500)
            from text in new[] { $"job-{1000 + minute} started", $"job-{990 + minute} finished" }
            where text != "job-1900 finished"
            select Line(60 * minute, $"INFO Jobs: {text}");

        IncidentSummary[] told =
        [
            .. Stream(Events(lines), new(new() { Session = @"job-\d+" })).Where(one => one.State == IncidentState.New),
        ];

        Assert.Equal(["job-1900"], Assert.Single(told).Keys);
    }

    [Fact]
    public void A_session_that_hangs_as_the_log_goes_quiet_is_told()
    {
        List<Finding> told = [];
        LogSignals signals = new(new() { Session = @"job-\d+" }, new(told.Add, _ => { }), isSearch: false);
        IEnumerable<string> lines = Enumerable
            .Range(0, 201)
            .Select(i => Line(10 * i, $"INFO Jobs: job-{1000 + (i / 2)} {(i % 2 == 0 ? "started" : "finished")}"));
        Events(lines).ToList().ForEach(signals.Add);

        signals.Sweep(idle: 600);

        Assert.Equal(["job-1100"], Assert.Single(told, finding => finding.Kind == FindingKind.OddSession).Keys);
    }

    [Fact]
    public void The_field_of_the_session_is_kept_when_others_are_chosen()
    {
        EventOptions options = new MonitorOptions { Session = "job" }.ForEvents with
        {
            Selection = new(["Message"], []),
        };
        LogRecord record = new(new("Message", "Job", "Secret"))
        {
            [0] = "started",
            [1] = "j7",
            [2] = "hunter2",
        };

        LogEvent seen = new EventReader(options, _ => { }).Read(record);

        Assert.Equal(("j7", ""), (seen[1].ToString(), seen[2].ToString()));
    }
}
