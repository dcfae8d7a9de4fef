using System.Runtime.CompilerServices;

namespace Ace.Common;

/// <summary>Sets that are kept as sorted hashes.</summary>
internal static class SortedSets
{
    /// <summary>The share of their items that both have. Two empty sets are alike.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Jaccard(ReadOnlySpan<ulong> left, ReadOnlySpan<ulong> right)
    {
        int shared = 0;
        int i = 0;
        int j = 0;
        while (i < left.Length && j < right.Length)
        {
            ulong mine = left[i];
            ulong theirs = right[j];
            shared += mine == theirs ? 1 : 0;
            i += mine <= theirs ? 1 : 0;
            j += mine >= theirs ? 1 : 0;
        }

        int all = left.Length + right.Length - shared;
        return all == 0 ? 1 : (double)shared / all;
    }
}
