using System.Runtime.CompilerServices;

namespace Ace.Detection;

/// <summary>
/// Exact counts for a row of bins, of which few are used. A wide detector has thousands of these, so only the span of
/// bins in use is held, in 32 bits each, and whatever outgrows that is kept aside.
/// </summary>
internal sealed class Histogram(int length)
{
    // The span grows by this many bins at a time.
    private const int Page = 8;

    private int[] _counts = [];
    private int _first;
    private long[]? _overflow;

    public int Length => length;

    public long SizeInBytes => 48 + (4L * _counts.Length) + (8L * (_overflow?.Length ?? 0));

    public long this[int bin]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            int place = bin - _first;
            long count = (uint)place < (uint)_counts.Length ? _counts[place] : 0;
            return count + (_overflow?[bin] ?? 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int bin, long change)
    {
        int[] counts = _counts;
        int place = bin - _first;
        if ((uint)place < (uint)counts.Length)
        {
            long count = counts[place] + change;
            if (count == (int)count)
            {
                counts[place] = (int)count;
                return;
            }
        }

        AddWithCare(bin, change);
    }

    public void Add(ReadOnlySpan<long> counts)
    {
        for (int bin = 0; bin < counts.Length; bin++)
        {
            if (counts[bin] != 0)
            {
                Add(bin, counts[bin]);
            }
        }
    }

    /// <summary>The total of the bins from <paramref name="start"/> up to but not including <paramref name="end"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Sum(int start, int end)
    {
        int from = Math.Clamp(start - _first, 0, _counts.Length);
        int to = Math.Clamp(end - _first, 0, _counts.Length);
        long sum = 0;
        foreach (int count in _counts.AsSpan(from, to - from))
        {
            sum += count;
        }

        for (int bin = start; _overflow is not null && bin < end; bin++)
        {
            sum += _overflow[bin];
        }

        return sum;
    }

    public void Clear()
    {
        Array.Clear(_counts);
        _overflow = null;
    }

    public void CopyTo(Span<long> counts)
    {
        counts.Clear();
        _overflow?.CopyTo(counts);
        for (int place = 0; place < _counts.Length; place++)
        {
            counts[_first + place] += _counts[place];
        }
    }

    public long[] ToArray()
    {
        long[] counts = new long[length];
        CopyTo(counts);
        return counts;
    }

    /// <summary>The bins take the fading's draws from <paramref name="firstDraw"/> on.</summary>
    public void Fade(in Fading fading, int firstDraw)
    {
        Span<long> counts = stackalloc long[length];
        CopyTo(counts);
        fading.Apply(counts, firstDraw);
        Clear();
        Add(counts);
    }

    private void AddWithCare(int bin, long change)
    {
        Cover(bin);
        long count = _counts[bin - _first] + change;
        if (count != (int)count)
        {
            _overflow ??= new long[length];
            _overflow[bin] += count;
            count = 0;
        }

        _counts[bin - _first] = (int)count;
    }

    private void Cover(int bin)
    {
        int page = bin / Page * Page;
        if (_counts.Length == 0)
        {
            _first = page;
        }

        int first = Math.Min(_first, page);
        int end = Math.Min(length, Math.Max(_first + _counts.Length, page + Page));
        if (end - first > _counts.Length)
        {
            int[] wider = new int[end - first];
            _counts.CopyTo(wider, _first - first);
            _counts = wider;
            _first = first;
        }
    }
}
