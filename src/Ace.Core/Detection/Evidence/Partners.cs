using System.Runtime.CompilerServices;
using Ace.Common;

namespace Ace.Detection;

/// <summary>
/// Finds, for each field, the other field that tells most about it. Among hundreds of fields a random table almost
/// never holds both of a related pair, so those pairs have to be looked for.
/// </summary>
internal static class Partners
{
    private const int Levels = 8;
    private const int MinRows = 64;
    private const int MaxFields = 1024;
    private const long ComparisonBudget = 40_000_000;

    /// <summary>The pairs whose dependence is far beyond chance, with their mutual information in nats.</summary>
    public static IEnumerable<(int Column, int Partner, double Information)> Find(
        float[][] columns,
        Func<int, bool> isNumeric
    )
    {
        int fields = Math.Min(columns.Length, MaxFields);
        int available = columns[0].Length;
        int rows = (int)Math.Min(available, 2 * ComparisonBudget / (fields * fields));
        if (rows < MinRows)
        {
            return [];
        }

        int slices = rows < 256 ? Levels / 2 : Levels;
        byte[][] levels = new byte[fields][];
        for (int column = 0; column < fields; column++)
        {
            levels[column] = ToLevels(EvenlySpaced(columns[column], rows), isNumeric(column), slices);
        }

        double[] entropyTerms =
        [
            .. Enumerable.Range(0, rows + 1).Select(count => count == 0 ? 0 : count * PortableMath.Log(count)),
        ];
        double[] ownTerms = [.. levels.Select(field => SumOfTerms(field, field, entropyTerms))];
        int[] freedom = [.. levels.Select(field => field.Distinct().Count() - 1)];
        var best = new (int Column, int Partner, double Information)[fields];
        for (int left = 0; left < fields; left++)
        {
            for (int right = 0; right < left && freedom[left] > 0; right++)
            {
                // Half the G statistic, which is chi-squared for unrelated fields.
                double evidence =
                    SumOfTerms(levels[left], levels[right], entropyTerms)
                    - ownTerms[left]
                    - ownTerms[right]
                    + entropyTerms[rows];
                int degrees = freedom[left] * freedom[right];
                double information = (evidence - (degrees / 2.0)) / rows;
                if (2 * evidence > degrees + 16 + (6 * Math.Sqrt(2 * degrees)))
                {
                    Offer(left, right, information);
                    Offer(right, left, information);
                }
            }
        }

        return best.Where(pair => pair.Information > 0);

        void Offer(int column, int partner, double information)
        {
            if (information > best[column].Information)
            {
                best[column] = (column, partner, information);
            }
        }
    }

    private static float[] EvenlySpaced(float[] values, int count) =>
        [.. Enumerable.Range(0, count).Select(row => values[row * values.Length / count])];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double SumOfTerms(byte[] left, byte[] right, double[] terms)
    {
        Span<int> counts = stackalloc int[Levels * Levels];
        for (int row = 0; row < left.Length; row++)
        {
            counts[(left[row] * Levels) + right[row]]++;
        }

        double sum = 0;
        foreach (int count in counts)
        {
            sum += terms[count];
        }

        return sum;
    }

    /// <summary>
    /// A number's place among equal slices of the sample; a category's rank by frequency, with the rare ones as one.
    /// </summary>
    private static byte[] ToLevels(float[] values, bool isNumeric, int slices)
    {
        if (!isNumeric)
        {
            float[] commonest =
            [
                .. values
                    .GroupBy(value => value)
                    .OrderByDescending(group => group.Count())
                    .Take(Levels - 1)
                    .Select(group => group.Key),
            ];
            return Array.ConvertAll(values, value => (byte)(Array.IndexOf(commonest, value) + 1));
        }

        float[] sorted = [.. values];
        int[] rows = [.. Enumerable.Range(0, values.Length)];
        Array.Sort(sorted, rows);
        byte[] result = new byte[values.Length];
        for (int rank = 1; rank < rows.Length; rank++)
        {
            bool isTied = sorted[rank] == sorted[rank - 1];
            result[rows[rank]] = isTied ? result[rows[rank - 1]] : (byte)(rank * slices / rows.Length);
        }

        return result;
    }
}
