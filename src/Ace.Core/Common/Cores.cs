using System.Runtime.ExceptionServices;

namespace Ace.Common;

/// <summary>Shares work among the cores.</summary>
internal static class Cores
{
    /// <summary>So few records are not worth another thread.</summary>
    public const int FewRecords = 1000;

    /// <summary>
    /// A thread for each core: by default the pool adds its own to the caller's. Only the benchmark changes it.
    /// </summary>
    public static ParallelOptions All { get; } = new() { MaxDegreeOfParallelism = Environment.ProcessorCount };

    /// <summary>For work beside a reader, which keeps one core busy. More threads would only take turns with it.</summary>
    public static ParallelOptions AllButOne { get; } =
        new() { MaxDegreeOfParallelism = Math.Max(1, Environment.ProcessorCount - 1) };

    /// <summary>For a small job. In a new process it takes longer to start the thread pool.</summary>
    public static ParallelOptions One { get; } = new() { MaxDegreeOfParallelism = 1 };

    /// <summary><see cref="All"/>, or <see cref="One"/> for <see cref="FewRecords"/>.</summary>
    public static ParallelOptions UnlessFew(int records) => records <= FewRecords ? One : All;

    /// <summary>Does the work for each number from the first up to the end.</summary>
    public static void For(int first, int end, ParallelOptions cores, Action<int> work)
    {
        if (cores.MaxDegreeOfParallelism > 1)
        {
            Parallel.For(first, end, cores, work);
            return;
        }

        for (int number = first; number < end; number++)
        {
            work(number);
        }
    }

    /// <summary>Does the work for each number from 0 up. Each thread makes its own room to work in.</summary>
    public static void ForEach<TRoom>(int count, ParallelOptions cores, Func<TRoom> newRoom, Action<int, TRoom> work)
    {
        if (cores.MaxDegreeOfParallelism > 1)
        {
            Parallel.For(0, count, cores, newRoom, WorkIn, _ => { });
            return;
        }

        TRoom only = newRoom();
        For(0, count, cores, number => work(number, only));

        TRoom WorkIn(int number, ParallelLoopState _, TRoom room)
        {
            work(number, room);
            return room;
        }
    }

    /// <summary>The result for each number from 0 up, in order.</summary>
    /// <param name="count">The results wanted.</param>
    /// <param name="valuesEach">About how many values one result is made from. A small job stays on this thread.</param>
    /// <param name="make">Runs on any thread.</param>
    public static T[] Map<T>(int count, int valuesEach, Func<int, T> make)
    {
        const long ValuesWorthSharing = 16_000;
        var results = new T[count];
        if ((long)count * valuesEach < ValuesWorthSharing)
        {
            for (int i = 0; i < count; i++)
            {
                results[i] = make(i);
            }

            return results;
        }

        try
        {
            Parallel.For(0, count, All, i => results[i] = make(i));
        }
        catch (AggregateException faults)
        {
            ExceptionDispatchInfo.Throw(faults.InnerExceptions[0]);
        }

        return results;
    }
}
