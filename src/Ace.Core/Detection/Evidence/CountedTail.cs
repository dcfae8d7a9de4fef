namespace Ace.Detection;

/// <summary>
/// Fits a <see cref="Tail"/> to a histogram. Its bins are coarse, but it has counted every record, so it knows a tail
/// better than a sample that was cut down to save memory.
/// </summary>
internal static class CountedTail
{
    // No more is asked of the counts than of a full sample, so outliers beyond a gap are left out in the same way.
    private const int MaxSize = 4096;

    /// <param name="counts">The bins, from the tail's end inwards.</param>
    /// <param name="valueAt">The value at a place among those bins: 0.5 is the middle of the first.</param>
    /// <param name="minStep">The least distance between depths.</param>
    public static Tail Fit(ReadOnlySpan<long> counts, Func<double, double> valueAt, double minStep)
    {
        long total = 0;
        foreach (long count in counts)
        {
            total += Math.Max(0, count);
        }

        int size = (int)Math.Min(total, MaxSize);
        float[] atDepths = new float[Tail.DepthsIn(size)];
        int depth = atDepths.Length - 1;
        long further = 0;
        for (int bin = 0; bin < counts.Length; bin++)
        {
            if (counts[bin] <= 0)
            {
                continue;
            }

            long through = further + counts[bin];
            while (depth >= 0 && total >> depth <= through)
            {
                atDepths[depth] = (float)valueAt(bin + ShareOfBin(further, total >> depth, through));
                depth--;
            }

            further = through;
        }

        return new(atDepths, size, minStep, mayBeHeavy: true, freeStep: 0);
    }

    /// <summary>How far into its bin a rank lies. Within a bin a tail thins out by a steady ratio.</summary>
    private static double ShareOfBin(long further, long rank, long through) =>
        Math.Log((rank + 0.5) / (further + 0.5)) / Math.Log((through + 0.5) / (further + 0.5));
}
