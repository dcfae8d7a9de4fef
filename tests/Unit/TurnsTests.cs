using Ace.Common;

namespace Ace.Tests;

/// <summary>Jobs that threads share out among themselves come back in order, and so do their faults.</summary>
public sealed class TurnsTests
{
    private static readonly TimeSpan s_patience = TimeSpan.FromMinutes(1);

    [Theory]
    [InlineData(1000, 1)]
    [InlineData(1000, 3)]
    [InlineData(2, 8)]
    [InlineData(0, 2)]
    public void Each_job_is_done_once_and_its_result_comes_in_order(int jobs, int threads)
    {
        IEnumerable<int> results = Turns.Take(jobs, Team(threads, numbers => numbers.Select(number => 2 * number)));

        Assert.Equal(Enumerable.Range(0, jobs).Select(number => 2 * number), results);
    }

    [Fact]
    public void A_thread_that_is_held_up_leaves_the_jobs_to_the_other()
    {
        using ManualResetEventSlim isFastDone = new();

        List<string> results = [.. Turns.Take<string>(100, [Slow, Fast])];

        Assert.Equal(Enumerable.Repeat("fast", 100), results);

        IEnumerable<string> Slow(IEnumerable<int> numbers)
        {
            isFastDone.Wait(s_patience);
            return numbers.Select(_ => "slow");
        }

        IEnumerable<string> Fast(IEnumerable<int> numbers)
        {
            foreach (int _ in numbers)
            {
                yield return "fast";
            }

            isFastDone.Set();
        }
    }

    [Fact]
    public void The_last_worker_is_the_caller_and_its_fault_waits_for_the_results_before_it()
    {
        using ManualResetEventSlim hasHelperBegun = new();
        using ManualResetEventSlim hasCallerFailed = new();
        int caller = Environment.CurrentManagedThreadId;
        int helpersJob = -1;
        List<int> taken = [];

        Assert.Throws<IOException>(() => taken.AddRange(Turns.Take<int>(100, [Helper, Caller])));

        Assert.Equal([0, 1], taken);
        Assert.Equal(0, helpersJob);

        IEnumerable<int> Helper(IEnumerable<int> numbers)
        {
            helpersJob = numbers.First();
            hasHelperBegun.Set();
            hasCallerFailed.Wait(s_patience);
            yield return helpersJob;
        }

        IEnumerable<int> Caller(IEnumerable<int> numbers)
        {
            Assert.Equal(caller, Environment.CurrentManagedThreadId);
            hasHelperBegun.Wait(s_patience);
            yield return numbers.First();
            _ = numbers.First();
            hasCallerFailed.Set();
            throw new IOException();
        }
    }

    [Fact]
    public void A_caller_that_stops_early_closes_every_worker()
    {
        using Barrier allHaveBegun = new(3);
        int closed = 0;

        Assert.Equal(Enumerable.Range(0, 500), Turns.Take(int.MaxValue, Team(3, Count)).Take(500));

        Assert.Equal(3, closed);

        IEnumerable<int> Count(IEnumerable<int> numbers)
        {
            allHaveBegun.SignalAndWait(s_patience);
            try
            {
                foreach (int number in numbers)
                {
                    yield return number;
                }
            }
            finally
            {
                Interlocked.Increment(ref closed);
            }
        }
    }

    [Fact]
    public void A_job_that_fails_does_so_in_its_turn_and_stops_the_other_threads()
    {
        List<int> taken = [];
        Turns.Worker<int>[] team = Team(3, numbers => numbers.Select(number => 6 / (3 - number)));

        Assert.Throws<DivideByZeroException>(() => taken.AddRange(Turns.Take(int.MaxValue, team)));
        Assert.Equal([2, 3, 6], taken);
    }

    [Fact]
    public void A_fault_after_the_last_job_comes_after_every_result()
    {
        List<int> taken = [];

        Assert.Throws<IOException>(() => taken.AddRange(Turns.Take(50, Team(3, FailAtTheEnd))));
        Assert.Equal(Enumerable.Range(0, 50), taken);

        static IEnumerable<int> FailAtTheEnd(IEnumerable<int> numbers)
        {
            foreach (int number in numbers)
            {
                yield return number;
            }

            throw new IOException();
        }
    }

    [Fact]
    public void Threads_that_fail_before_any_job_are_not_waited_for()
    {
        Turns.Worker<int>[] team = Team(2, _ => throw new IOException());

        Assert.Throws<IOException>(() => Turns.Take(10, team).ToList());
    }

    private static Turns.Worker<int>[] Team(int threads, Turns.Worker<int> worker) =>
        [.. Enumerable.Repeat(worker, threads)];
}
