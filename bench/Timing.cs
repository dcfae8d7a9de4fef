using System.Diagnostics;

namespace Ace.Bench;

internal static class Timing
{
    /// <summary>Each job's median seconds, after one run that is not counted.</summary>
    public static double[] Medians(int rounds, params Action[] jobs)
    {
        Array.ForEach(jobs, job => job());
        return InTurns(rounds, [.. jobs.Select(Func<double> (job) => () => Seconds(job))]);
    }

    /// <summary>The same in processor time, which other work on the machine changes little.</summary>
    public static double[] ProcessorMedians(int rounds, params Action[] jobs)
    {
        Array.ForEach(jobs, job => job());
        return InTurns(rounds, [.. jobs.Select(Func<double> (job) => () => ProcessorSeconds(job))]);
    }

    /// <summary>The median of the seconds that each job gives. The jobs take turns, so that a busy spell slows them all alike.</summary>
    public static double[] InTurns(int rounds, params Func<double>[] jobs)
    {
        double[][] turns = [.. Enumerable.Range(0, rounds).Select(_ => Array.ConvertAll(jobs, job => job()))];
        return [.. jobs.Select((_, job) => turns.Select(turn => turn[job]).Order().ElementAt(rounds / 2))];
    }

    private static double ProcessorSeconds(Action job)
    {
        TimeSpan start = Environment.CpuUsage.TotalTime;
        job();
        return (Environment.CpuUsage.TotalTime - start).TotalSeconds;
    }

    private static double Seconds(Action job)
    {
        long start = Stopwatch.GetTimestamp();
        job();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}
