using System.Globalization;
using Ace.Common;

namespace Ace.Bench.Data;

internal enum Fault
{
    Crash,
    Flood,
    StoppedHeartbeat,
    Slowdown,
    MoreOfKnownError,
}

/// <summary>A fault that is put into a log, from a second on.</summary>
internal sealed record Planted(Fault Fault, int Start, int Seconds);

/// <summary>
/// A web shop's log. A calm one has all that could pass for trouble: start-up warnings, routine errors, clumps, rare
/// messages, an hourly job, a nightly one, and traffic that follows the day. The seed chooses its pace and its spreads.
/// </summary>
internal sealed class SeededLog(int seed, int seconds, double? requestsPerSecond = null)
{
    public const string Attacker = "203.0.113.9";

    private static readonly string[] s_pages = ["/cart", "/search", "/item", "/checkout", "/account"];
    private static readonly string[] s_chores =
    [
        "Cache was trimmed",
        "Certificate is valid for another year",
        "Feature flags were reloaded",
        "Search index was merged",
        "Connection pool grew",
        "Tax rates were refreshed",
    ];

    private readonly SeededRandom _random = new(seed);

    public static DateTime Start { get; } = new(2026, 3, 2, 6, 0, 0, DateTimeKind.Utc);

    /// <summary>The lines, each with its second.</summary>
    public IEnumerable<(int Second, string Text)> Lines(params Planted[] faults)
    {
        double pace = requestsPerSecond ?? 0.3 + (3 * _random.NextDouble());
        double errorShare = 0.002 + (0.02 * _random.NextDouble());
        double spread = 0.2 + (0.6 * _random.NextDouble());
        int heartbeat = 10 * (1 + _random.Next(6));
        for (int second = 0; second < seconds; second++)
        {
            Planted? fault = Array.Find(faults, fault => second >= fault.Start && second < fault.Start + fault.Seconds);
            double traffic = pace * (1 - (0.7 * Math.Cos(2 * Math.PI * (second + (3 * 3600)) / 86400)));
            IEnumerable<string> texts =
                fault?.Fault == Fault.Crash
                    ? Crash(second - fault.Start, fault.Seconds)
                    : Chores(second, heartbeat, fault?.Fault)
                        .Concat(Traffic(traffic, errorShare, spread, fault?.Fault));
            int millisecond = 0;
            foreach (string text in second == 0 ? StartUp() : texts)
            {
                millisecond = Math.Min(999, millisecond + _random.Next(40));
                DateTime time = Start.AddSeconds(second).AddMilliseconds(millisecond);
                yield return (
                    second,
                    string.Create(CultureInfo.InvariantCulture, $"{time:yyyy-MM-dd HH:mm:ss.fff} {text}")
                );
            }
        }
    }

    private static string[] StartUp() =>
        [
            "INFO Shop.Host: Starting version 4.2.1",
            "WARN Shop.Host: The setting UseLegacyCart is deprecated",
            "WARN Shop.Host: No mail server is configured, so receipts are kept on disk",
            "INFO Shop.Host: Listening on port 8080",
        ];

    private static string[] Crash(int second, int length)
    {
        if (second == 0)
        {
            return
            [
                "FATAL Shop.Host: Unhandled exception in the order worker\n"
                    + "System.InvalidOperationException: Sequence contains no elements\n   at Shop.Orders.Worker.Run()",
            ];
        }

        return second == length - 1 ? StartUp() : [];
    }

    private IEnumerable<string> Chores(int second, int heartbeat, Fault? fault)
    {
        if (second % heartbeat == 1 && fault != Fault.StoppedHeartbeat)
        {
            yield return "INFO Shop.Cluster: Heartbeat sent";
        }

        int exported = (second % 86400, second % 3600) switch
        {
            (>= 72000 and < 72060, _) => 6,
            (_, >= 1800 and < 1805) => 8,
            _ => 0,
        };
        for (int i = 0; i < exported; i++)
        {
            yield return $"INFO Shop.Jobs: Exported order {_random.Next(99999)}";
        }

        if (_random.Next(900) == 0)
        {
            yield return $"INFO Shop.Host: {s_chores[_random.Next(s_chores.Length)]}";
        }

        for (int retry = _random.Next(1200) == 0 ? 1 + _random.Next(4) : 0; retry > 0; retry--)
        {
            yield return $"WARN Shop.Stock: Could not lock item {_random.Next(999)}, retrying";
        }
    }

    private IEnumerable<string> Traffic(double perSecond, double errorShare, double spread, Fault? fault)
    {
        for (int i = _random.Poisson(perSecond); i > 0; i--)
        {
            double milliseconds = 40 * Math.Exp(spread * _random.NextGaussian()) * (fault == Fault.Slowdown ? 6 : 1);
            string page = s_pages[_random.Next(s_pages.Length)];
            yield return string.Create(
                CultureInfo.InvariantCulture,
                $"INFO Shop.Web: Served {page} to {Client()} in {milliseconds:0} ms"
            );
        }

        for (int i = _random.Poisson(perSecond / 8); i > 0; i--)
        {
            yield return $"INFO Shop.Users: User {Name()} signed in from {Client()}";
        }

        for (int i = _random.Poisson(perSecond / 60); i > 0; i--)
        {
            yield return $"WARN Shop.Users: Wrong password for user {Name()} from {Client()}";
        }

        for (int i = fault == Fault.Flood ? _random.Poisson(2) : 0; i > 0; i--)
        {
            yield return $"WARN Shop.Users: Wrong password for user {Name()} from {Attacker}";
        }

        double errors = perSecond * errorShare;
        for (
            int i = _random.Poisson(fault == Fault.MoreOfKnownError ? Math.Max(12 * errors, 0.06) : errors);
            i > 0;
            i--
        )
        {
            yield return $"ERROR Shop.Pay: Payment {_random.Next(99999)} timed out";
        }
    }

    private string Client() => $"10.0.{_random.Next(4)}.{_random.Next(250)}";

    private string Name() => $"{"klmnprst"[_random.Next(8)]}{"aeiou"[_random.Next(5)]}ri";
}
