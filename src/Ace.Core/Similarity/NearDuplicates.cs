using System.Runtime.CompilerServices;
using Ace.Common;

namespace Ace.Similarity;

/// <summary>Two inputs, by their places; <c>Left</c> came first.</summary>
internal readonly record struct NearPair(int Left, int Right, double Similarity);

/// <summary>Inputs that are each near the first, and the least of those similarities.</summary>
internal sealed record NearGroup(int[] Places, double Similarity);

/// <summary>Walks a <see cref="Corpus"/>'s buckets for the members that reach a threshold.</summary>
/// <param name="corpus">The members. Grouping uses it up.</param>
/// <param name="threshold">The least similarity.</param>
/// <param name="onProgress">
/// Hears the share that is done, on the calling thread. It may throw to stop the search.
/// </param>
internal sealed class NearDuplicates(Corpus corpus, double threshold, Action<double> onProgress)
{
    public const int MaxPairs = 5_000_000;

    private const int MembersPerStep = 1024;

    private readonly int _count = corpus.Copies.Length;

    // 17 of 20 must reach 0.85, however the division rounds.
    private readonly double _least = threshold - 1e-12;

    /// <summary>The most similar first, and then in input order.</summary>
    /// <exception cref="ArgumentException">There are too many to list.</exception>
    public NearPair[] Pairs()
    {
        List<NearPair> near = [];
        long total = corpus.Copies.Sum(copies => copies.Count * (copies.Count - 1L) / 2);
        for (int member = 0; member < _count; member++)
        {
            corpus.Crowd?.Add(member);
        }

        using ThreadLocal<int[]> visits = new(NewVisits);
        int first = 0;
        int step = 16;
        while (first < _count && total <= MaxPairs)
        {
            onProgress((double)first / _count);
            var found = new List<NearPair>?[Math.Min(step, _count - first)];
            Parallel.For(0, found.Length, (i, loop) =>
            {
                found[i] = Neighbours(first + i, visits.Value!);
                if (found[i] is { } pairs && Interlocked.Add(ref total, pairs.Sum(PairsOfCopies)) > MaxPairs)
                {
                    loop.Stop();
                }
            });
            near.AddRange(found.SelectMany(pairs => pairs ?? []));
            first += step;
            step = Math.Min(MembersPerStep, 2 * step);
        }

        if (total > MaxPairs)
        {
            throw new ArgumentException(
                $"There are over {Wording.Count(MaxPairs)} pairs. Add -Group to get each cluster once, "
                    + "or raise -Threshold."
            );
        }

        IEnumerable<NearPair> repeated = Enumerable
            .Range(0, _count)
            .Where(HasCopies)
            .Select(member => new NearPair(member, member, 1));
        IEnumerable<NearPair> all = near.Concat(repeated).SelectMany(Expand);
        return [.. all.OrderByDescending(pair => pair.Similarity).ThenBy(pair => pair.Left).ThenBy(pair => pair.Right)];
    }

    /// <summary>
    /// The largest first. Each member joins the nearest earlier representative, or becomes one, so a chain of small
    /// changes cannot join strangers. Only representatives are compared with, which keeps a huge cluster from costing
    /// the square of its size.
    /// </summary>
    public NearGroup[] Groups()
    {
        Dictionary<int, List<NearPair>> followers = [];
        bool[] isFollower = new bool[_count];
        int[] visits = NewVisits();
        for (int member = 0; member < _count; member++)
        {
            if (member % MembersPerStep == 0)
            {
                onProgress((double)member / _count);
            }

            foreach (int[] band in corpus.Earlier)
            {
                int earlier = band[member];
                if (earlier >= 0 && isFollower[earlier])
                {
                    band[member] = band[earlier];
                }
            }

            if (Neighbours(member, visits)?.MaxBy(pair => (pair.Similarity, -pair.Left)) is { } nearest)
            {
                isFollower[member] = true;
                if (!followers.TryGetValue(nearest.Left, out List<NearPair>? others))
                {
                    others = [];
                    followers[nearest.Left] = others;
                }

                others.Add(nearest);
            }
            else
            {
                corpus.Crowd?.Add(member);
            }
        }

        IEnumerable<NearGroup> groups = Enumerable
            .Range(0, _count)
            .Where(member => !isFollower[member] && (followers.ContainsKey(member) || HasCopies(member)))
            .Select(member => GroupOf(member, followers.GetValueOrDefault(member, [])));
        return [.. groups.OrderByDescending(group => group.Places.Length)];
    }

    private int[] NewVisits() => new int[_count];

    private bool HasCopies(int member) => corpus.Copies[member].Count > 1;

    private long PairsOfCopies(NearPair members) =>
        (long)corpus.Copies[members.Left].Count * corpus.Copies[members.Right].Count;

    private NearGroup GroupOf(int representative, List<NearPair> followers)
    {
        NearPair[] pairs = [.. followers, new(representative, representative, 1)];
        int[] places = [.. pairs.SelectMany(pair => corpus.Copies[pair.Right]).Order()];
        return new(places, pairs.Min(pair => pair.Similarity));
    }

    /// <summary>
    /// The earlier members that are near this one, or null. <paramref name="visits"/> keeps one that shares many bands
    /// from being compared again.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<NearPair>? Neighbours(int member, int[] visits)
    {
        List<NearPair>? near = null;
        foreach (int[] band in corpus.Earlier)
        {
            for (int other = band[member]; other >= 0; other = band[other])
            {
                Visit(other);
            }
        }

        foreach (List<int> others in corpus.Crowd?.Candidates(member) ?? [])
        {
            for (int i = 0; i < others.Count && others[i] < member; i++)
            {
                Visit(others[i]);
            }
        }

        return near;

        void Visit(int other)
        {
            if (visits[other] == member)
            {
                return;
            }

            visits[other] = member;
            double similarity = corpus.Similarity(other, member);
            if (similarity >= _least)
            {
                near ??= [];
                near.Add(new(other, member, similarity));
            }
        }
    }

    private IEnumerable<NearPair> Expand(NearPair members) =>
        from left in corpus.Copies[members.Left]
        from right in corpus.Copies[members.Right]
        where members.Left != members.Right || left < right
        select new NearPair(Math.Min(left, right), Math.Max(left, right), members.Similarity);
}
