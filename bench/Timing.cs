using System.Diagnostics;

namespace Ace.Bench;

internal static class Timing
{
    /// <summary>Each job's median seconds. The jobs take turns, so that a busy spell slows them all alike.</summary>
    public static double[] Medians(int rounds, params Action[] jobs)
    {
        double[][] seconds = [.. jobs.Select(_ => new double[rounds])];
        for (int round = -1; round < rounds; round++)
        {
            for (int job = 0; job < jobs.Length; job++)
            {
                long start = Stopwatch.GetTimestamp();
                jobs[job]();
                seconds[job][Math.Max(round, 0)] = Stopwatch.GetElapsedTime(start).TotalSeconds;
            }
        }

        return [.. seconds.Select(times => times.Order().ElementAt(rounds / 2))];
    }
}
