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
}
