using Ace.Incidents;
using static Ace.Bench.Data.IncidentTrials;
using static Ace.Tests.MadeUpLog;

namespace Ace.Tests;

public sealed class EventRelayTests
{
    [Fact]
    public void A_relay_keeps_the_order_stops_when_told_and_passes_on_a_fault()
    {
        LogEvent[] events = [.. Events(Log(9000))];
        List<LogEvent> taken = [];
        EventRelay.Run(events, next =>
        {
            taken.Add(next);
            return taken.Count < 7000;
        });
        Assert.Equal(events[..7000], taken);
        Assert.Throws<InvalidDataException>(() =>
            EventRelay.Run(events, next => next != events[5000] ? true : throw new InvalidDataException())
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Files_give_the_same_events_on_two_threads_as_on_one(int files)
    {
        using LogFolder folder = new();
        byte[] log = System.Text.Encoding.UTF8.GetBytes(string.Join('\n', Log(6000, Outage)));
        string[] paths = [.. Enumerable.Range(0, files).Select(file => folder.Write(log, $"{file}.log"))];
        List<LogEvent> relayed = [];

        Files()
            .Relay(paths, next =>
            {
                relayed.Add(next);
                return true;
            });

        Assert.Equal(6150 * files, relayed.Count);
        Assert.Equal(Files().Of(paths).Select(Show), relayed.Select(Show));

        EventFiles Files() => new(new(), folder, new EventReader(new MonitorOptions().ForEvents, _ => { }).Read);
        static string Show(LogEvent seen) =>
            $"{seen.Record.Path} {seen.Record.Line} {seen.Ticks} {seen.Level} {LogFolder.Show(seen.Record)}";
    }
}
