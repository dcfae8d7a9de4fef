using System.Runtime.CompilerServices;

namespace Ace.Similarity;

/// <summary>
/// Sets are candidates when they agree in all the rows of minimum hashes of any one band, which has chance 1 - (1 -
/// J^rows)^bands.
/// </summary>
internal readonly record struct Banding(int Bands, int Rows)
{
    private const double MissedAtThreshold = 0.001;
    private const int MaxBands = 48;
    private const int MaxRows = 64;
    private const int MaxBucket = 64;

    /// <summary>As many rows as the hashes allow, since each one more shuts out more strangers.</summary>
    public static Banding For(double threshold, int slots)
    {
        Banding best = WithRows(1, threshold);
        while (best.Rows < MaxRows)
        {
            Banding stricter = WithRows(best.Rows + 1, threshold);
            if (stricter.Bands > MaxBands || stricter.Bands * stricter.Rows > slots)
            {
                break;
            }

            best = stricter;
        }

        return best;
    }

    /// <summary>
    /// Replaces each member's key with the last earlier member that has the same, or -1. The members of a crowded
    /// bucket are marked and not linked.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void KeysToLinks(int[] band, bool[] isCrowded)
    {
        long[] sorted = new long[band.Length];
        for (int member = 0; member < band.Length; member++)
        {
            sorted[member] = ((long)band[member] << 32) + member;
        }

        Array.Sort(sorted);
        Array.Fill(band, -1);
        int start = 0;
        for (int end = 1; end <= sorted.Length; end++)
        {
            if (end < sorted.Length && sorted[end] >> 32 == sorted[start] >> 32)
            {
                continue;
            }

            for (int i = start; i < end; i++)
            {
                if (end - start > MaxBucket)
                {
                    isCrowded[(int)sorted[i]] = true;
                }
                else if (i > start)
                {
                    band[(int)sorted[i]] = (int)sorted[i - 1];
                }
            }

            start = end;
        }
    }

    // The hashes are scrambled already, so their sum is as good a key as any.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteKeys(ReadOnlySpan<uint> minHashes, int[][] bands, int member)
    {
        for (int band = 0; band < Bands; band++)
        {
            uint key = 0;
            foreach (uint hash in minHashes.Slice(band * Rows, Rows))
            {
                key += hash;
            }

            bands[band][member] = (int)key;
        }
    }

    /// <summary>As many bands as it takes to find nearly every pair at the threshold.</summary>
    private static Banding WithRows(int rows, double threshold)
    {
        double missedByOneBand = 1 - Math.Pow(threshold, rows);
        double bands = Math.Ceiling(Math.Log(MissedAtThreshold) / Math.Log(missedByOneBand));
        return new((int)Math.Clamp(bands, 1, 1 << 16), rows);
    }
}
