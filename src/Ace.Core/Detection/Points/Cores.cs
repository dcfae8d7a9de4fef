namespace Ace.Detection;

/// <summary>How many threads share a batch of points.</summary>
internal static class Cores
{
    /// <summary>
    /// A thread for each core: by default the pool adds its own to the caller's. Only the benchmark changes it.
    /// </summary>
    public static ParallelOptions All { get; } = new() { MaxDegreeOfParallelism = Environment.ProcessorCount };

    /// <summary>For work beside a reader, which keeps one core busy. More threads would only take turns with it.</summary>
    public static ParallelOptions AllButOne { get; } =
        new() { MaxDegreeOfParallelism = Math.Max(1, Environment.ProcessorCount - 1) };
}
