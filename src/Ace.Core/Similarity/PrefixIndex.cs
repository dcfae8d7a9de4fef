using System.Runtime.InteropServices;

namespace Ace.Similarity;

/// <summary>
/// Candidates among sets that crowd one bucket, as the lines of one template do: all alike, yet not alike enough. Sets
/// that reach the threshold must share one of their rarest few items (Bayardo, Ma and Srikant, 2007), so this misses no
/// pair.
/// </summary>
internal sealed class PrefixIndex
{
    // The smaller set of a pair needs a shorter prefix than the larger, which is what keeps the template's own words
    // out of the lists.
    private readonly Dictionary<ulong, List<int>> _asSmaller = [];
    private readonly Dictionary<ulong, List<int>> _asLarger = [];
    private readonly (ulong[] Items, int ShortLength)[] _prefixes;

    public PrefixIndex(ulong[][] sets, bool[] isCrowded, double threshold, ParallelOptions parallel)
    {
        Dictionary<ulong, int> uses = [];
        foreach (ulong item in sets.Where((_, member) => isCrowded[member]).SelectMany(set => set))
        {
            CollectionsMarshal.GetValueRefOrAddDefault(uses, item, out _)++;
        }

        _prefixes = new (ulong[], int)[sets.Length];
        Parallel.For(0, sets.Length, parallel, member =>
        {
            ulong[] set = isCrowded[member] ? sets[member] : [];
            ulong[] rarest = [.. set.OrderBy(item => uses[item]).Take(PrefixLength(set.Length, threshold))];
            int alone = rarest.Count(item => uses[item] == 1);
            _prefixes[member] = (rarest[alone..], PrefixLength(set.Length, 2 * threshold / (1 + threshold)) - alone);
        });
    }

    /// <summary>Makes a member a candidate for later ones. Members must come in order.</summary>
    public void Add(int member)
    {
        (ulong[] items, int shortLength) = _prefixes[member];
        for (int place = 0; place < items.Length; place++)
        {
            Dictionary<ulong, List<int>> index = place < shortLength ? _asSmaller : _asLarger;
            ref List<int>? members = ref CollectionsMarshal.GetValueRefOrAddDefault(index, items[place], out _);
            members ??= [];
            members.Add(member);
        }
    }

    /// <summary>Lists, each in order, that between them hold every added member that may be near this one.</summary>
    public IEnumerable<List<int>> Candidates(int member)
    {
        (ulong[] items, int shortLength) = _prefixes[member];
        return items.Length == 0
            ? []
            : items
                .Select(_asSmaller.GetValueOrDefault)
                .Concat(items.Take(shortLength).Select(_asLarger.GetValueOrDefault))
                .OfType<List<int>>();
    }

    private static int PrefixLength(int size, double shared) => size - (int)Math.Ceiling((shared * size) - 1e-9) + 1;
}
