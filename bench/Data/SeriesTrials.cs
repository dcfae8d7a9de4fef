using System.Globalization;
using Ace.Common;
using Ace.Incidents;
using Ace.Records;

namespace Ace.Bench.Data;

/// <summary>Made-up series, and the two scores for labelled ones.</summary>
internal static class SeriesTrials
{
    private const double Day = 86400;

    /// <summary>A Monday.</summary>
    public static DateTimeOffset Start { get; } = new(2026, 1, 5, 0, 0, 0, TimeSpan.Zero);

    /// <summary>Series with nothing wrong. Each gives the value at a second.</summary>
    public static Dictionary<string, Func<double, double>> Calm(int seed)
    {
        SeededRandom random = new(seed);
        double wander = 0;
        double total = 0;
        return new()
        {
            ["noise"] = _ => 100 + (5 * random.NextGaussian()),
            ["wandering"] = _ => 100 + (wander = (0.9 * wander) + (2 * random.NextGaussian())),
            ["daily"] = second => 100 + (40 * Wave(second, Day)) + (4 * random.NextGaussian()),
            ["weekly"] = second =>
                (100 + (50 * Wave(second, Day)))
                * (second / Day % 7 >= 5 ? 0.6 : 1)
                * (1 + (0.05 * random.NextGaussian())),
            ["seven hours"] = second => 100 + (30 * Wave(second, 7 * 3600)) + (2 * random.NextGaussian()),
            ["counts"] = second => random.Poisson(20 + (15 * Wave(second, Day))),
            ["mostly zero"] = _ => random.Poisson(0.05),
            ["skewed"] = _ => Math.Exp(0.5 * random.NextGaussian()),
            ["trend"] = second => 100 + (5 * second / Day) + (3 * random.NextGaussian()),
            ["flat"] = _ => 45,
            ["counter"] = _ => total = random.Next(3000) == 0 ? 0 : total + random.Poisson(30),
        };
    }

    public static double Wave(double second, double period) => Math.Sin(2 * Math.PI * second / period);

    public static int Poisson(this SeededRandom random, double mean)
    {
        int count = 0;
        for (double product = random.NextDouble(); product > Math.Exp(-mean); product *= random.NextDouble())
        {
            count++;
        }

        return count;
    }

    /// <summary>Rows of a time and a value.</summary>
    public static IEnumerable<LogRecord> Rows(int count, int step, Func<double, double> valueAt, string name = "Value")
    {
        LogRecord row = new(new("Time", name));
        for (long second = 0; second < (long)count * step; second += step)
        {
            row[0] = Start.AddSeconds(second);
            row[1] = valueAt(second);
            yield return row;
        }
    }

    /// <summary>What a stream told as new or worse.</summary>
    public static IncidentSummary[] Raised(IEnumerable<LogEvent> events) =>
        [.. IncidentTrials.Stream(events).Where(incident => incident.State != IncidentState.Ended)];
}

/// <summary>Adds up how alerts match labelled incidents, over several series.</summary>
internal sealed class AlertScore
{
    private const double FalseAlertCost = 0.11;

    private double _points;

    public int Incidents { get; private set; }

    public int Caught { get; private set; }

    public int False { get; private set; }

    /// <summary>NAB's standard profile (Lavin and Ahmad, 2015): 0 for silence, and 100 for every incident at its first row.</summary>
    public double Nab => 50 * (_points + Incidents) / Incidents;

    public double F1 => 2.0 * Caught / (Incidents + Caught + False);

    /// <summary>Widens each incident by some rows, and joins those that then touch.</summary>
    public static (int From, int To)[] Widen((int From, int To)[] incidents, int rows)
    {
        List<(int From, int To)> wide = [];
        foreach ((int from, int to) in incidents)
        {
            bool joins = wide.Count > 0 && from - rows <= wide[^1].To;
            wide.Add((joins ? wide[^1].From : from - rows, to + rows));
            if (joins)
            {
                wide.RemoveAt(wide.Count - 2);
            }
        }

        return [.. wide];
    }

    /// <param name="alerts">The rows of the alerts.</param>
    /// <param name="incidents">In order.</param>
    /// <param name="firstRow">What is before this does not count.</param>
    public void Add(IEnumerable<long> alerts, (int From, int To)[] incidents, int firstRow)
    {
        long[] rows = [.. alerts.Where(row => row >= firstRow).Distinct().Order()];
        (int From, int To)[] counted = [.. incidents.Where(incident => incident.To >= firstRow)];
        Incidents += counted.Length;
        foreach ((int from, int to) in counted)
        {
            long first = rows.FirstOrDefault(row => row >= from && row <= to, -1);
            Caught += first >= 0 ? 1 : 0;
            _points += first >= 0 ? Sigmoid((first - to - 1.0) / (to - from + 1)) / Sigmoid(-1) : -1;
        }

        foreach (
            long row in rows.Where(row =>
                !Array.Exists(counted, incident => row >= incident.From && row <= incident.To)
            )
        )
        {
            // An alert just after an incident costs less.
            (int from, int to) = counted.LastOrDefault(incident => incident.To < row);
            False++;
            _points += FalseAlertCost * (to == 0 ? -1 : Sigmoid((row - to) / (double)(to - from)));
        }
    }

    public override string ToString() =>
        string.Create(CultureInfo.InvariantCulture, $"{Caught} of {Incidents} caught, {False} false");

    private static double Sigmoid(double position) => position > 3 ? -1 : (2 / (1 + Math.Exp(5 * position))) - 1;
}
