using System.Numerics;
using Ace.Common;
using Ace.Records;

namespace Ace.Detection;

/// <summary>
/// Finds the long silences in one count per interval. A detector judges each interval by itself, and takes many empty
/// ones for normal, so these are told as warnings.
/// </summary>
/// <param name="subject">What is counted, for the warning: "events", or "events with Service=web".</param>
/// <param name="interval">The length of an interval.</param>
internal sealed class Silences(string subject, TimeSpan interval)
{
    private const int MinBusyIntervals = 10;

    // More silences than this of about one length are a habit, such as nights and weekends.
    private const int MaxAlike = 3;
    private const double Chance = 1e-6;

    // Entry k is for the runs of 2^k to 2^(k+1) - 1 empty intervals.
    private readonly long[] _runsByMagnitude = new long[64];
    private readonly long[] _intervalsByMagnitude = new long[64];
    private readonly List<Run> _longest = [];
    private Run? _current;
    private long _busyIntervals;
    private long _events;
    private long _least = long.MaxValue;

    /// <summary>Before the present run, few intervals were empty.</summary>
    public bool IsUsuallyBusy => _busyIntervals >= MinBusyIntervals && _intervalsByMagnitude.Sum() < _busyIntervals / 4;

    public void Add(DateTimeOffset start, long count)
    {
        if (count > 0)
        {
            EndRun();
            _busyIntervals++;
            _events += count;
            _least = Math.Min(_least, count);
        }
        else if (_busyIntervals > 0)
        {
            _current ??= new(start);
            _current.Length++;
        }
    }

    /// <summary>For a stream: a warning about the silence that is going on, once it is too long for chance.</summary>
    public string? TakeOngoing()
    {
        if (_current is not { IsTold: false } run || !IsBeyondChance(run, alikeAllowed: MaxAlike - 1))
        {
            return null;
        }

        run.IsTold = true;
        return $"There have been no {subject} since {(FieldValue)run.Start}. {Usual()}";
    }

    /// <summary>At the end: a warning about each silence that was too long for chance, and has not been told.</summary>
    public IEnumerable<string> TakeAll()
    {
        EndRun();
        return _longest
            .Where(run => !run.IsTold && IsBeyondChance(run, MaxAlike))
            .OrderBy(run => run.Start)
            .Select(Describe);
    }

    private string Describe(Run run)
    {
        string duration = Wording.Duration(run.Length * interval.TotalSeconds);
        return $"There were no {subject} for {duration} from {(FieldValue)run.Start}. {Usual()}";
    }

    private string Usual() =>
        $"Otherwise an interval has about {Wording.Count(_events / _busyIntervals)}. "
        + "A detector may take so many empty intervals for normal.";

    private bool IsBeyondChance(Run run, int alikeAllowed)
    {
        int alikeFrom = Math.Max(0, BitOperations.Log2((ulong)run.Length) - 1);
        if (run.Length < 2 || _busyIntervals < MinBusyIntervals || _runsByMagnitude[alikeFrom..].Sum() > alikeAllowed)
        {
            return false;
        }

        // Where no interval is otherwise empty, the least count bounds the chance of an empty one, as for random
        // arrivals.
        long shortEmpties = _intervalsByMagnitude[..alikeFrom].Sum();
        double shareEmpty = (shortEmpties + 1.0) / (shortEmpties + _busyIntervals + 2);
        double chanceEmpty = shortEmpties == 0 ? Math.Min(shareEmpty, Math.Exp(-_least)) : shareEmpty;

        // Real events come in bursts, so shorter silences must not come close either.
        bool standsAlone = alikeFrom == 0 || _runsByMagnitude[alikeFrom - 1] <= 1 || shareEmpty < 0.05;
        return standsAlone && _busyIntervals * Math.Pow(chanceEmpty, run.Length) < Chance;
    }

    private void EndRun()
    {
        if (_current is null)
        {
            return;
        }

        int magnitude = BitOperations.Log2((ulong)_current.Length);
        _runsByMagnitude[magnitude]++;
        _intervalsByMagnitude[magnitude] += _current.Length;
        _longest.Add(_current);
        if (_longest.Count > MaxAlike)
        {
            _longest.Remove(_longest.MinBy(run => run.Length)!);
        }

        _current = null;
    }

    private sealed class Run(DateTimeOffset start)
    {
        public DateTimeOffset Start => start;

        public long Length { get; set; }

        public bool IsTold { get; set; }
    }
}
